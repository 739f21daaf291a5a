import '../languages/scheme.ts';
import { scheme } from '../../compiler/scheme/index.ts';
import { installEvaluator } from '../../embed/scheme-evaluator.ts';
import { defineCompiler } from '../compiler.ts';

export const compiler = defineCompiler(scheme, () => ({ installEvaluator }));
