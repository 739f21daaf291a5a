import { compileSLang } from '../../compiler/slang/pipeline.ts';
import { runSource } from '../../embed/slang/index.ts';
import * as runtime from '../../runtime/slang/index.ts';
import { defineLanguage } from '../language.ts';
import { libraryCode } from '../libraries.ts';

export const language = defineLanguage(
  compileSLang,
  () => ({
    __proto__: runtime,
    libraryCode,
    runSource: (script: string, modules: [string, unknown][]) =>
      runSource(script, modules, libraryCode),
  }),
  () => ({ isUtf8: runtime.isUtf8Mode() }),
);
