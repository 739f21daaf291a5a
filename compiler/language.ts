/** What the rest of cellc knows of a source language. Each has its descriptor in its `index.ts`. */
import type { Report } from './analysis.ts';
import type { LoweredCode } from './backend.ts';
import type { ExportDescription } from './emit/declarations.ts';
import type { Linkage } from './emit/module.ts';
import type { ResolvedOptions } from './options.ts';
import type { SourceFile, Span } from './source/file.ts';

export interface LoweredProgram extends LoweredCode {
  /** Names the runtime, and says how the top level is started. */
  linkage: Linkage;
  /** What JavaScript sees of it. Undefined if it is a program that can export nothing. */
  exports: ExportDescription[] | undefined;
  /** The JavaScript modules that the code imports, and where each is asked for. */
  javaScriptImports: Map<string, Span>;
}

/** `Program` is what analysis hands to lowering. Only the language looks inside it. */
export interface Language<Program = unknown> {
  /** A source file that is not UTF-8 is read a byte at a time, and is not refused. */
  readonly allowsAnyBytes: boolean;
  /** Reads one file, and resolves no names. */
  checkSyntax(file: SourceFile, options: ResolvedOptions, report: Report): void;
  /** Reads and resolves the file and those that it asks for. It may give nothing once it has reported an error. */
  analyze(file: SourceFile, options: ResolvedOptions, report: Report): Program | undefined;
  /** Makes IR in which every operation has its JavaScript. */
  lower(program: Program, options: ResolvedOptions): LoweredProgram;
}
