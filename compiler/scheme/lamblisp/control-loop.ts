/** What `--lang lamblisp` adds to the end of a program: the step that each cycle takes. */
import type { Expander } from '../expander.ts';
import { readLibraryText } from '../reading.ts';
import { resolve, type Scope } from '../scope.ts';
import * as S from '../syntax.ts';
import type { Syntax } from '../syntax.ts';
import { LAMBLISP } from './names.ts';

/** The names of the program that the step reads. Every other name is the library's. */
const PROGRAM_NAMES = ['loop', 'loop-deadline-ms'];

const step = (loop: string, deadline: string): string => `
  (%set-step!
   (lambda ()
     (%set-deadline! ${deadline})
     (let ((step ${loop}))
       (and (procedure? step) (begin (step) #t)))))`;

/** Where the program can define names as it runs, they are looked up anew in each cycle. */
const LOOKED_UP = step(
  `(let ((entry (dict-ref? (top-level-frames #f) 'loop))) (and entry (cdr entry)))`,
  `(dict-ref (top-level-frames #f) 'loop-deadline-ms)`,
);

/** The program's definitions must have been scanned. */
export function controlStep(expander: Expander, topLevel: Scope): Syntax {
  const { world } = expander;
  const library = world.library(expander, LAMBLISP)!.scope;
  const hasLoop = resolve(topLevel, 'loop').kind === 'variable';
  const text = world.escapes.macro ? LOOKED_UP : step(hasLoop ? 'loop' : '#f', 'loop-deadline-ms');
  const aliases = new Map<S.Key, S.Key>(PROGRAM_NAMES.map((name) => [name, name]));
  const renamed = (syntax: Syntax): Syntax => {
    if (syntax.kind === 'list') return S.list(syntax.items.map(renamed));
    if (syntax.kind !== 'identifier') return syntax;
    if (!aliases.has(syntax.key)) aliases.set(syntax.key, new S.Alias(syntax.key, library));
    return S.identifier(aliases.get(syntax.key)!);
  };
  return renamed(readLibraryText(text)[0]);
}
