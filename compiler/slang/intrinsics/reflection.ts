/**
 * The intrinsics that work on names and source text. They are implemented in `embed/slang/`, beside
 * the compiler. `analysis/directives.ts` has the uses that are settled at compile time.
 */
import type { Declarations } from './declaration.ts';

export const REFLECTION: Declarations = {
  eval: 'evaluateString(string, string?): stack',
  evalfile: 'evaluateFile(string, string?): stack',
  require: 'requireFeature(string, any?, string?): stack',
  provide: 'provideFeature(string, any?): void',
  _featurep: 'hasFeature(string, any?): flag',
  autoload: 'autoload(string, string): void',
  import: 'importModule(string, string?): void',
  byte_compile_file: 'byteCompileFile(string, int): void',
  get_slang_load_path: 'getLoadPath(): string?',
  set_slang_load_path: 'setLoadPath(string): void',
  append_to_slang_load_path: 'appendToLoadPath(any): void',
  prepend_to_slang_load_path: 'prependToLoadPath(any): void',
  set_verbose_loading: 'setVerboseLoading(int): int',
  implements: 'implementNamespace(string): void',
  use_namespace: 'useNamespace(string): void',
  current_namespace: 'currentNamespace(): string',
  _get_namespaces: 'namespaceNames(): string[]',
  is_defined: 'definitionKind(string): int',
  __get_reference: 'referenceNamed(string): any',
  __get_defined_symbols: 'pushDefinedSymbols(): stack',
  _apropos: 'apropos(any, any, any?): stack',
  new_exception: 'newException(string, int, string): void',
  _$: { special: 'function' },
  _auto_declare: 'variable getAutoDeclare(): int = setAutoDeclare',
};

/** A program that mentions one of these keeps a record of each call, with its variables. */
export const DEBUGGING: Declarations = {
  _boseos_info: 'variable getStatementHooks(): int = setStatementHooks',
  _bofeof_info: 'variable getFunctionHooks(): int = setFunctionHooks',
  _set_bos_handler: 'setBeginStatementHandler(any): any',
  _set_eos_handler: 'setEndStatementHandler(any): any',
  _set_bof_handler: 'setBeginFunctionHandler(any): any',
  _set_eof_handler: 'setEndFunctionHandler(any): any',
  _set_bos_compile_hook: 'setStatementCompileHook(any): any',
  _set_bof_compile_hook: 'setFunctionCompileHook(any): any',
  _set_debug_hook: 'setDebugHook(any): any',
  _slangtrace: 'variable getTraceLevel(): int = setTraceLevel',
  _trace_function: 'traceFunction(string): void',
  _get_frame_depth: 'frameDepth(): int',
  _get_frame_info: 'frameInfo(int): struct',
  _get_frame_variable: 'getFrameVariable(int, string): any',
  _set_frame_variable: 'setFrameVariable(int, string, any): void',
  _use_frame_namespace: 'useFrameNamespace(int): void',
};
