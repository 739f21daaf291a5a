/** The tail of every compilation: metering, the calling convention, cloning of recursion, and emission. */
import type { GeneratedCode } from '../runtime/core/traceback.ts';
import type { GeneratedText } from './emit/generator.ts';
import { emitModule, type Linkage } from './emit/module.ts';
import type { ParsedTemplates } from './emit/module-scope.ts';
import { generatedCode } from './emit/positions.ts';
import type { Module } from './ir/nodes.ts';
import type { Convention, Metering } from './passes/conventions.ts';
import { addTwins } from './passes/twins.ts';

export interface LoweredCode {
  module: Module;
  convention: Convention;
}

export interface BackEndOptions {
  optimize: boolean;
  /** Size matters more than speed. */
  compact: boolean;
  metering?: Metering | undefined;
}

export function generateCode(
  { module, convention }: LoweredCode,
  linkage: Linkage,
  { optimize, compact, metering }: BackEndOptions,
  templates?: ParsedTemplates,
): GeneratedText {
  if (metering) convention.meter(module, metering);
  convention.apply(module, optimize, compact);
  if (optimize && !compact) addTwins(module);
  return emitModule(module, linkage, templates);
}

/** What a host has kept from earlier runs, of code that is compiled while a program runs. */
export interface CodeStore {
  /** Gives what `generate` would. If it does not call that, the module is left as it is. */
  textOf(
    lowered: LoweredCode,
    options: BackEndOptions,
    generate: () => GeneratedText,
  ): GeneratedText;
  /** Gives what `new Function(parameters, body)` would. */
  functionOf(parameters: string, body: string): (...operands: unknown[]) => unknown;
}

declare module '../runtime/core/state.ts' {
  interface ProgramState {
    /** `cellc run` sets it, for whoever calls `linkInProcess` to pass on. */
    codeStore?: CodeStore | undefined;
  }
}

export interface InProcessOptions {
  /** What stack traces are to call the code. */
  name: string;
  /** All that the code may import. */
  runtime: object;
  /** The values that the code finds as `literals[0]` and so on. */
  literals: unknown[];
  optimize: boolean;
  metering?: Metering | undefined;
  store?: CodeStore | undefined;
  templates?: ParsedTemplates;
}

export interface LinkedCode {
  /** The module's top level. */
  main: (...operands: never[]) => unknown;
  code(): GeneratedCode;
}

/** `new Function` puts two lines in front of the body, and the directive is a third. */
const LINES_BEFORE = 3;
const PARAMETERS = 'runtime, literals';

/** Turns a module into a function of this process. Someone waits for it, so it is kept compact. */
export function linkInProcess(lowered: LoweredCode, options: InProcessOptions): LinkedCode {
  const { optimize, metering, store, templates } = options;
  const settings = { optimize, metering, compact: true };
  const generate = (): GeneratedText =>
    generateCode(lowered, { kind: 'function' }, settings, templates);
  const text = store ? store.textOf(lowered, settings, generate) : generate();
  const body = `'use strict';\n${text.code}//# sourceURL=${options.name}`;
  const link = store ? store.functionOf(PARAMETERS, body) : new Function(PARAMETERS, body);
  let code: GeneratedCode | undefined;
  return {
    main: link(options.runtime, options.literals),
    code: () => (code ??= generatedCode(text, LINES_BEFORE)),
  };
}
