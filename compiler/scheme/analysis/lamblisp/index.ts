/** LambLisp, as the rest of the expander sees it: a `DialectState`, and the forms of its library. */
import type { DialectState } from '../dialect.ts';
import { Assumptions } from './assumptions.ts';
import { LambLisp } from './dialect.ts';
import { LAMBLISP } from './names.ts';

export { lambLispForms } from './forms.ts';

/** With `isRunning`, it is for code that is compiled while the program runs. */
export function newLambLisp(isRunning: boolean): DialectState {
  const assumptions = new Assumptions(isRunning);
  return {
    library: LAMBLISP,
    isImported: false,
    get expandsLate() {
      return assumptions.macroEscapes;
    },
    get deferredAfter() {
      return assumptions.deferredAfter;
    },
    open: (expander) => new LambLisp(expander, assumptions),
    // Evaluated code can make a macro, and reach any that the program has.
    noteEvaluation: () => assumptions.noteEscape('macro'),
    takeNews: () => assumptions.takeNews(),
  };
}
