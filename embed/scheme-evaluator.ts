/** `eval`, `load` and run-time environments: the compiler, linked into a running program. */
import {
  readWithEngine,
  RunningCompiler,
  type RunningHost,
  type RunningOptions,
} from '../compiler/scheme/index.ts';
import { decodeSource, type Contents } from '../compiler/source/decoding.ts';
import { CompileError } from '../compiler/source/diagnostics.ts';
import type { SourceFile } from '../compiler/source/file.ts';
import { directoryOf, joinPath } from '../compiler/source/paths.ts';
import { readIfThere, readWholeFile } from '../runtime/core/files.ts';
import { state } from '../runtime/core/state.ts';
import { codeRegistry } from '../runtime/core/traceback.ts';
import { Condition, failureOf } from '../runtime/scheme/control/errors.ts';
import type { Evaluator, VariableCell } from '../runtime/scheme/control/evaluation.ts';
import { onFile } from '../runtime/scheme/io/files.ts';
import type { LambLispEvaluator } from '../runtime/scheme/lamblisp/environments.ts';
import { string, type SchemeString } from '../runtime/scheme/data/strings.ts';
import type { Procedure, Value } from '../runtime/scheme/values.ts';
import { CodeNames } from './code-names.ts';

/** Turns an error in the source into one that the program can catch. */
function guard<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const { code, file, line, column, message, hint } = error.diagnostic;
    const place = file ? `${file}:${line}:${column}` : 'eval';
    const text = string(`${place}: ${message}${hint ? ` (${hint})` : ''}`);
    const thrown = failureOf(new Condition(code === 'bad-syntax' ? 'read' : 'error', text, []));
    throw Object.assign(thrown, { diagnostic: file ? error.diagnostic : undefined });
  }
}

export class SchemeEvaluator implements Evaluator {
  readonly compiler: RunningCompiler;
  readonly codeNames: CodeNames;

  /** The `searchPath` of the options grows as files are loaded. */
  constructor(
    private readonly options: RunningOptions,
    host: Omit<RunningHost, 'guard'> & { codeNames: CodeNames },
    parent?: SchemeEvaluator,
  ) {
    this.codeNames = host.codeNames;
    this.compiler = new RunningCompiler(options, { ...host, guard }, parent?.compiler);
  }

  compile(form: Value, environment: Value): Procedure {
    return this.compiler.compile(form, environment);
  }

  environment(importSets: Value): Value {
    return this.compiler.environment(importSets);
  }

  interaction(): Value {
    return this.compiler.interaction();
  }

  lambLisp(): LambLispEvaluator {
    return this.compiler.lambLisp();
  }

  decode(name: string, contents: Contents): SourceFile {
    return guard(() => decodeSource(name, contents, this.options.limits.sourceSize));
  }

  /** A relative path is tried from the working directory, and then as `include` would. */
  openSource(path: SchemeString, environment: Value): Procedure {
    const { searchPath } = this.options;
    const candidates = ['', ...searchPath].map((directory) => joinPath(directory, path.toString()));
    const name = candidates.find((candidate) => readIfThere(candidate)) ?? candidates[0];
    const bytes = onFile('load', path, () => readWholeFile(name));
    if (!searchPath.includes(directoryOf(name))) searchPath.push(directoryOf(name));
    return this.compiler.open(this.decode(name, bytes), environment);
  }

  openText(name: SchemeString, text: SchemeString, from: number): Procedure {
    const file = { name: name.toString(), text: text.toString() };
    return this.compiler.open(file, this.interaction(), from);
  }
}

function evaluatorFor(exposure: string): SchemeEvaluator {
  const options = {
    ...RunningCompiler.optionsIn(exposure),
    searchPath: state.searchPath ?? [''],
    readFile: readIfThere,
    readInline: readWithEngine,
    hidesInternals: state.gate !== undefined,
  };
  return new SchemeEvaluator(options, {
    codeNames: new CodeNames(codeRegistry()),
    store: state.codeStore,
  });
}

/** Compiled programs call this, with a description of what they define and the cells that it numbers. */
export function installEvaluator(exposure: string, cells: VariableCell[]): void {
  const evaluator = (state.evaluator ??= evaluatorFor(exposure)) as SchemeEvaluator;
  evaluator.compiler.expose(exposure, cells);
}
