import * as runtime from '../../runtime/slang/index.ts';
import { defineLanguage } from '../language.ts';
import { libraryCodeIn } from '../libraries.ts';

type Opener = (ahead: runtime.CompiledAhead) => runtime.Evaluator;

export const language = defineLanguage(
  'slang',
  ({ bundles }, evaluator) => ({
    __proto__: runtime,
    libraryCode: libraryCodeIn(bundles),
    // A program imports this in case it comes to an `eval`, which it may never do.
    openEvaluator: (ahead: runtime.CompiledAhead) => (evaluator().openEvaluator as Opener)(ahead),
  }),
  () => ({ isUtf8: runtime.isUtf8Mode() }),
);
