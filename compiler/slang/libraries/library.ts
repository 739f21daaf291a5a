import type { Declarations } from '../intrinsics/declaration.ts';

/** What `require` or `import` can load without a file. Its code is `libraries/slang/NAME/index.ts`. */
export interface Library {
  /** As for intrinsics, but the names in a signature are those that the library's code exports. */
  declarations: Declarations;
  /** More names, in namespaces of their own. */
  namespaces?: Record<string, Declarations>;
  /** Functions whose one result is dropped where the call is a whole statement. */
  optionalResults?: string[];
  /**
   * Functions that may run their argument as S-Lang, through `state.evaluateText`. A program gets the
   * compiler if the test holds for what can be seen of the argument, with `?` for the rest.
   */
  evaluators?: Record<string, (text: string) => boolean>;
  /** Signatures with a known type of result, which serve for calls that have just their arguments. */
  shortForms?: Record<string, string>;
  /** Libraries that are loaded first, into the same namespace. */
  requires?: string[];
  /** Its code needs nothing of an engine's library that is newer than ES5. */
  runsOnEs5?: boolean;
}
