/** What running a statement does to the meaning of later text. Code that is compiled ahead of time has no other trace of it. */
import type { Bookmark } from '../syntax/lexer.ts';
import type { Definition, Global, UserFunction } from './bindings.ts';
import type { Namespace } from './scope.ts';

export type Change =
  | { kind: 'name'; home: Namespace; binding: Global | UserFunction }
  /** `start` and `answers` are what it takes to parse the function again. */
  | {
      kind: 'definition';
      binding: UserFunction;
      definition: Definition;
      start: Bookmark;
      answers: [offset: number, answer: boolean][];
    }
  | { kind: 'autoload'; binding: UserFunction; file: string; namespace: string }
  | { kind: 'library'; name: string; namespace: string }
  | { kind: 'module'; specifier: string; namespace: string }
  | { kind: 'feature'; key: string }
  | { kind: 'namespace'; name: string; owner: string | undefined }
  /** The new load path, in which `OLD_LOAD_PATH` stands for what it was. */
  | { kind: 'load-path'; directories: string[] }
  | { kind: 'auto-declare'; setting: number };

/** No string that a program makes has this in it. */
export const OLD_LOAD_PATH = '\0';
