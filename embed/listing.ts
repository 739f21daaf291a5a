/** What a page shows beside a source: its ahead-of-time code. Each language loads when it is first asked for. */
import { compileWith } from '../compiler/compilation.ts';
import type { Language } from '../compiler/language.ts';
import type { CompileOptions } from '../compiler/options.ts';
import type { Diagnostic } from '../compiler/source/diagnostics.ts';
import { positionAt } from '../compiler/source/file.ts';
import { languageOf, type SourceLanguage } from '../compiler/source/languages.ts';

/** A line of the code, and a line of source that it came from. */
export interface LineOrigin {
  generated: number;
  file: string;
  line: number;
}

export interface Listing {
  /** Undefined if a diagnostic is an error. */
  code: string | undefined;
  diagnostics: Diagnostic[];
  origins: LineOrigin[];
}

const DESCRIPTORS: Record<SourceLanguage, () => Promise<Language>> = {
  scheme: async () => (await import('../compiler/scheme/index.ts')).scheme,
  slang: async () => (await import('../compiler/slang/index.ts')).slang,
  boron: async () => (await import('../compiler/boron/index.ts')).boron,
};

/** It refuses what `cellc build` does. */
export async function listingOf(
  text: string,
  options: CompileOptions & { filename: string },
): Promise<Listing> {
  const language = await DESCRIPTORS[languageOf(options.filename)]();
  const { output, diagnostics } = compileWith(language, text, options);
  const origins = (output?.marks ?? []).flatMap(({ line: generated, origin }) => {
    if (!origin) return [];
    const { file, start } = origin.span;
    return { generated, file: file.name, line: positionAt(file, start).line };
  });
  return { code: output?.code, diagnostics, origins };
}
