/** Child processes that a script can talk to and wait for, with no event loop. */
import { fs } from '../node-fs.ts';
import { stringOf, textOf } from './node-files.ts';
import { makeFifo, statusFields } from './node-processes.ts';
import { systemError, type Child, type Streams } from './records.ts';

const ENDING_FIELD = 49;

/** The two ends of a named pipe, whose name is then removed. */
export function makePipe(): [reading: number, writing: number] {
  const directory = fs.mkdtempSync(`${process.getBuiltinModule('node:os').tmpdir()}/cellc-`);
  try {
    const path = `${directory}/pipe`;
    makeFifo(stringOf(path), 0o600);
    // To open one end would wait for the other, if this were not both.
    const both = fs.openSync(path, 'r+');
    const ends: [number, number] = [fs.openSync(path, 'r'), fs.openSync(path, 'w')];
    fs.closeSync(both);
    return ends;
  } finally {
    fs.rmSync(directory, { recursive: true });
  }
}

/** Node reaps a child only in its event loop. Until then, `/proc` shows how the child has ended. */
export function startChild(words: string[], stdio: Streams, directory: string): Child {
  const [name, ...operands] = words.map(textOf);
  const child = process
    .getBuiltinModule('node:child_process')
    .spawn(name, operands, { stdio, cwd: textOf(directory) })
    .on('error', () => {});
  child.unref();
  const { pid } = child;
  if (pid === undefined) throw systemError(fs.existsSync(name) ? 'EACCES' : 'ENOENT');

  function status(): number | undefined {
    const { exitCode, signalCode } = child;
    if (exitCode !== null) return exitCode << 8;
    if (signalCode) return process.getBuiltinModule('node:os').constants.signals[signalCode];
    const fields = statusFields(pid!);
    return fields[0] === 'Z' ? Number(fields[ENDING_FIELD]) : undefined;
  }

  return { id: pid, status };
}
