import '../languages/slang.ts';
import { slang } from '../../compiler/slang/index.ts';
import { openEvaluator, runSource } from '../../embed/slang/index.ts';
import type { CompiledAhead } from '../../runtime/slang/index.ts';
import { defineCompiler } from '../compiler.ts';
import { libraryCodeIn } from '../libraries.ts';

export const compiler = defineCompiler(slang, ({ bundles }) => ({
  runSource: (script: string, modules: [string, unknown][]) =>
    runSource(script, modules, libraryCodeIn(bundles)),
  openEvaluator: (ahead: CompiledAhead) => openEvaluator(ahead, libraryCodeIn(bundles)),
}));
