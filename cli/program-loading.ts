/** Starts a compiled program in this process. */
import nodeModule, { type ResolveHook } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import type { Diagnostic } from '../compiler/source/diagnostics.ts';
import { state } from '../runtime/core/state.ts';
import { registerCode, type GeneratedCode } from '../runtime/core/traceback.ts';
import type { CompiledProgram, ProgramEntry } from './cache/programs.ts';
import type { Launcher } from './launcher.ts';
import { report } from './reporting.ts';

const NAME_IN_STACKS = 'cellc:program';

/** The code starts on the second line, in a module as in a function. */
const textOf = ({ code }: CompiledProgram): string => `\n${code}//# sourceURL=${NAME_IN_STACKS}\n`;

function registerPlaces(program: CompiledProgram): void {
  let code: GeneratedCode | undefined;
  registerCode(NAME_IN_STACKS, () => {
    if (code) return code;
    const { positions, sources } = program.places();
    const texts = new Map(sources);
    return (code = { text: textOf(program), positions, sourceOf: (file) => texts.get(file) });
  });
}

/**
 * Node can cache V8's code for a script, and not for a module. The function is made and called just once, so V8
 * specialises those inside it to its context, and folds its constants as it does a module's.
 */
async function startScript(program: CompiledProgram, entry?: ProgramEntry): Promise<void> {
  const source = `(function () {'use strict';${textOf(program)}})`;
  const script = new Script(source, { cachedData: program.engineCode });
  if (entry && (!program.engineCode || script.cachedDataRejected)) {
    entry.addEngineCode(() => script.createCachedData());
  }
  // A module runs in a promise's job, which decides the order of the jobs that it queues.
  await undefined;
  script.runInThisContext()();
}

const moduleUrl = (code: string): string =>
  `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`;

/** An older Node is given this function's text, so it may mention nothing outside itself. */
function resolverFrom(parentURL: string): ResolveHook {
  return (specifier, context, next) =>
    next(specifier, context.parentURL?.startsWith('data:') ? { ...context, parentURL } : context);
}

/** The program's module is in no directory, so its imports are resolved as if from its source. */
function resolveImportsFrom(path: string): void {
  const { href } = pathToFileURL(path);
  if (nodeModule.registerHooks) nodeModule.registerHooks({ resolve: resolverFrom(href) });
  else {
    const hooks = `export const resolve = (${resolverFrom})(${JSON.stringify(href)});`;
    nodeModule.register(moduleUrl(hooks));
  }
}

async function startModule(
  program: CompiledProgram,
  filename: string,
  load: Launcher['load'],
): Promise<void> {
  const imports = new Map(program.imports);
  const refuse = (place: Diagnostic, message: string): void => report([{ ...place, message }]);
  for (const [specifier, place] of state.gate ? imports : []) {
    return refuse(place, `cannot import ${specifier}: the sandbox allows no JavaScript`);
  }
  if (imports.size > 0) resolveImportsFrom(filename);
  for (const [specifier, place] of imports) {
    try {
      await load(moduleUrl(`import ${JSON.stringify(specifier)};`));
    } catch (error) {
      return refuse(place, `cannot import ${specifier}: ${(error as Error).message}`);
    }
  }
  await load(moduleUrl(textOf(program))).catch((error: Error) => {
    const [, specifier] =
      /^The requested module '(.*?)'|^Named export .* requested module '(.*?)'/.exec(
        error.message,
      ) ?? [];
    const place = imports.get(specifier) ?? program.imports[0]?.[1];
    if (!(error instanceof SyntaxError) || !place) throw error;
    refuse(place, error.message.split('\n')[0]);
  });
}

export function startProgram(
  program: CompiledProgram,
  filename: string,
  load: Launcher['load'],
  entry: ProgramEntry | undefined,
): Promise<void> {
  registerPlaces(program);
  return program.isEnclosable && program.imports.length === 0
    ? startScript(program, entry)
    : startModule(program, filename, load);
}
