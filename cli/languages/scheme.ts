import { compileScheme } from '../../compiler/scheme/pipeline.ts';
import { installEvaluator } from '../../embed/scheme-evaluator.ts';
import * as runtime from '../../runtime/index.ts';
import { defineLanguage } from '../language.ts';

export const language = defineLanguage(compileScheme, () => ({
  __proto__: runtime,
  installEvaluator,
}));
