/** The commands that need the linker. They are loaded on demand, since `run` must start quickly. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { InternalOptions } from '../compiler/options.ts';
import { buildFiles, type BuildOptions } from '../plugin/build.ts';
import { readSourceFile } from '../plugin/files.ts';
import { BuildError, reasonOf } from '../plugin/problems.ts';
import { BuildMemory } from '../plugin/rebuilding.ts';
import { translateTrace } from '../plugin/trace.ts';
import { writeStandardStream } from '../runtime/host/node.ts';
import { restartIfStackTooSmall } from './deep-stack.ts';
import { report, reportProblem } from './reporting.ts';
import { Watcher } from './watcher.ts';

/** Returns the files that the result depends on. */
export async function build(
  options: BuildOptions & InternalOptions,
  memory?: BuildMemory,
): Promise<string[]> {
  const { diagnostics, inputs } = await buildFiles(options, memory);
  restartIfStackTooSmall(diagnostics);
  report(diagnostics);
  return inputs;
}

export function watch(options: BuildOptions & InternalOptions): void {
  const watcher = new Watcher(queue);
  const memory = new BuildMemory();
  let building = Promise.resolve();
  let isQueued = false;

  async function rebuild(): Promise<void> {
    isQueued = false;
    process.exitCode = 0;
    try {
      const start = Date.now();
      watcher.follow(await build(options, memory), start);
    } catch (error) {
      reportProblem(error);
    }
    writeStandardStream(
      2,
      `cellc: ${process.exitCode ? 'the build failed' : `built ${options.output}`}; watching for changes\n`,
    );
  }

  function queue(): void {
    if (!isQueued) building = building.then(rebuild);
    isQueued = true;
  }

  watcher.follow([options.input].flat().map((path) => resolve(path)));
  queue();
}

export async function trace(path: string): Promise<void> {
  let map;
  try {
    map = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new BuildError(
      `cannot read the source map ${path}: ${error instanceof SyntaxError ? 'it is not JSON' : reasonOf(error)}`,
    );
  }
  if (typeof map?.mappings !== 'string') throw new BuildError(`${path} is not a source map`);
  const text = String(readSourceFile(0, { limits: { sourceSize: Infinity } }));
  writeStandardStream(1, await translateTrace(text, map));
}
