/** Compiles more text for a script that is running, and runs it in this process. */
import { TARGET } from '#embedding';
import { compileForScript, type RunningScript } from '../../compiler/boron/index.ts';
import { linkInProcess } from '../../compiler/backend.ts';
import { resolveOptions } from '../../compiler/options.ts';
import { decodeSource } from '../../compiler/source/decoding.ts';
import { CompileError } from '../../compiler/source/diagnostics.ts';
import { isStackOverflow, stackTooSmall } from '../../compiler/source/limits.ts';
import * as runtime from '../../runtime/boron/index.ts';
import type { Value } from '../../runtime/boron/values.ts';
import { spendStep } from '../../runtime/core/budget.ts';
import { readIfThere } from '../../runtime/core/files.ts';
import { enterCall, leaveCall } from '../../runtime/host/gated/limits.ts';
import type { CodeNames } from '../code-names.ts';
import type { Source } from '../environment/interpreter.ts';

export interface Target extends RunningScript {
  script: runtime.Script;
  searchPath: string[];
  codeNames: CodeNames;
}

let linked: object | undefined;

function compile({ name, contents }: Source, target: Target): () => Value {
  const { script, searchPath, codeNames } = target;
  const options = resolveOptions({
    filename: name,
    language: 'boron',
    target: TARGET,
    searchPath,
    describesExports: false,
    readFile: readIfThere,
  });
  const file = decodeSource(name, contents, options.limits.sourceSize);
  const lowered = compileForScript(file, options, target);
  const codeName = codeNames.next();
  linked ??= { ...runtime, spendStep, enterCall, leaveCall };
  const { main, code } = linkInProcess(lowered, {
    name: codeName,
    runtime: linked,
    literals: [script],
    optimize: true,
    metering: {},
  });
  codeNames.registry[codeName] = code;
  return main as () => Value;
}

export function evaluateText(source: Source, target: Target): Value {
  let main: () => Value;
  try {
    main = compile(source, target);
  } catch (error) {
    throw isStackOverflow(error) ? new CompileError(stackTooSmall(source.name)) : error;
  }
  return main();
}
