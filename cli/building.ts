/** The commands that need the linker. They are loaded on demand, since `run` must start quickly. */
import { readFileSync, unwatchFile, watchFile } from 'node:fs';
import { resolve } from 'node:path';
import type { InternalOptions } from '../compiler/options.ts';
import { buildFiles, type BuildOptions } from '../plugin/build.ts';
import { BuildError, reasonOf } from '../plugin/problems.ts';
import { translateTrace } from '../plugin/trace.ts';
import { restartIfStackTooSmall } from './deep-stack.ts';
import { report, reportProblem } from './reporting.ts';

const POLL_MILLISECONDS = 100;

/** Returns the files that the result depends on. */
export async function build(options: BuildOptions & InternalOptions): Promise<string[]> {
  const { diagnostics, inputs } = await buildFiles(options);
  restartIfStackTooSmall(diagnostics);
  report(diagnostics);
  return inputs;
}

/** Polling sees editors that save by renaming, and files that do not exist yet. */
export function watch(options: BuildOptions & InternalOptions): void {
  const watched = new Set<string>();
  let building = Promise.resolve();
  let isQueued = false;

  function follow(paths: string[]): void {
    for (const path of watched) {
      if (!paths.includes(path) && watched.delete(path)) unwatchFile(path);
    }
    for (const path of paths.filter((each) => !watched.has(each))) {
      watched.add(path);
      watchFile(
        path,
        { interval: POLL_MILLISECONDS },
        (now, before) => (now.nlink > 0 || before.nlink > 0) && queue(),
      );
    }
  }

  async function rebuild(): Promise<void> {
    isQueued = false;
    process.exitCode = 0;
    try {
      follow(await build(options));
    } catch (error) {
      reportProblem(error);
    }
    process.stderr.write(
      `cellc: ${process.exitCode ? 'the build failed' : `built ${options.output}`}; watching for changes\n`,
    );
  }

  function queue(): void {
    if (!isQueued) building = building.then(rebuild);
    isQueued = true;
  }

  follow([options.input].flat().map((path) => resolve(path)));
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
  process.stdout.write(await translateTrace(readFileSync(0, 'utf8'), map));
}
