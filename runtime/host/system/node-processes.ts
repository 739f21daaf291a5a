/** Where Node lacks a call, a standard utility or `/proc` may stand in. */
import type { StdioOptions } from 'node:child_process';
import { fs } from '../node-fs.ts';
import { stringOf, textOf } from './node-files.ts';
import {
  systemError,
  UNAVAILABLE,
  type Ending,
  type Pipe,
  type Streams,
  type Usage,
} from './records.ts';

// To import these would add to the start of every program.
const os = (): typeof import('node:os') => process.getBuiltinModule('node:os');
const children = (): typeof import('node:child_process') =>
  process.getBuiltinModule('node:child_process');

const TICKS_PER_SECOND = 100;
/** Places in `/proc/PID/stat`, counted from the field after the command's name. */
const STATUS_FIELDS = { group: 2, session: 3, childUser: 13, childSystem: 14 };

export function hasUtf8Locale(): boolean {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  return /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '');
}

export function environmentValue(name: string): string | null {
  const value = process.env[textOf(name)];
  return typeof value === 'string' ? stringOf(value) : null;
}

export const environmentNames = (): string[] => Object.keys(process.env).map(stringOf);

export function setEnvironment(name: string, value: string | undefined): void {
  if (value === undefined) delete process.env[textOf(name)];
  else process.env[textOf(name)] = textOf(value);
}

/** Gives whether it succeeded. */
function runUtility(name: string, operands: string[], stdio: StdioOptions = 'ignore'): boolean {
  const { error, status } = children().spawnSync(name, operands, { stdio });
  if (error) throw systemError(UNAVAILABLE, `this needs the ${name} command`);
  return status === 0;
}

export function runCommand(command: string, stdio: Streams): number {
  const { error, status, signal } = children().spawnSync(textOf(command), { shell: true, stdio });
  if (error) throw error;
  return signal ? os().constants.signals[signal] : status! << 8;
}

const STATUS_OF_NO_PROGRAM = 255;

/** Runs a program with no shell. Its words are text, and not bytes. */
export function runProgram(
  [name, ...operands]: string[],
  input: string | undefined,
  keepsOutput: boolean,
  keepsErrors: boolean,
): Ending {
  const stdio = [input !== undefined, keepsOutput, keepsErrors].map((isPiped) =>
    isPiped ? 'pipe' : 'inherit',
  );
  const { status, stdout, stderr } = children().spawnSync(name, operands, {
    input,
    stdio,
    encoding: 'latin1',
    maxBuffer: Infinity,
  });
  return { status: status ?? STATUS_OF_NO_PROGRAM, output: stdout ?? '', errors: stderr ?? '' };
}

/** Gives its process number, and does not wait. */
export function startProgram([name, ...operands]: string[]): number {
  // A failure to start comes as an event too, after it has been thrown here.
  const child = children()
    .spawn(name, operands, { stdio: 'inherit' })
    .on('error', () => {});
  child.unref();
  if (child.pid === undefined) throw systemError('ENOENT');
  return child.pid;
}

export function makeFifo(path: string, permissions: number): void {
  const name = textOf(path);
  if (!runUtility('mkfifo', ['--', name])) {
    throw systemError(fs.existsSync(name) ? 'EEXIST' : 'ENOENT');
  }
  fs.chmodSync(name, fs.statSync(name).mode & permissions);
}

/** Node's own pipes need the event loop. Named ones do not, and a second brings back the status. */
export function openPipe(command: string, writes: boolean, stdio: Streams): Pipe {
  const directory = fs.mkdtempSync(`${os().tmpdir()}/cellc-`);
  try {
    const [data, status] = [`${directory}/data`, `${directory}/status`];
    if (!runUtility('mkfifo', [data, status])) throw systemError('EACCES');
    const script = `exec 3>"$3" ${writes ? '<' : '>'}"$2"; sh -c "$1" 3>&-; echo $? >&3`;
    children()
      .spawn('sh', ['-c', script, 'sh', textOf(command), data, status], { stdio })
      .unref();
    const report = fs.openSync(status, 'r');
    const wait = (): number => {
      const code = Number(fs.readFileSync(report, 'latin1'));
      fs.closeSync(report);
      return code << 8;
    };
    return { descriptor: fs.openSync(data, writes ? 'w' : 'r'), wait };
  } finally {
    fs.rmSync(directory, { recursive: true });
  }
}

/** A lock belongs to the open file, and so outlasts the child that takes it. */
export function lockDescriptor(
  descriptor: number,
  kind: 'shared' | 'exclusive' | 'unlock',
  waits: boolean,
): void {
  const operands = [`--${kind}`, ...(waits ? [] : ['--nonblock']), '3'];
  if (!runUtility('flock', operands, ['ignore', 'ignore', 'ignore', descriptor])) {
    throw systemError('EAGAIN');
  }
}

export const setEcho = (isOn: boolean): unknown =>
  runUtility('stty', [isOn ? 'echo' : '-echo'], [0, 'ignore', 'ignore']);
export const screenSize = (): (number | undefined)[] => [
  process.stdout.rows,
  process.stdout.columns,
];

export function pause(seconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, seconds * 1000);
}

export function statusFields(id: number): string[] {
  if (!fs.existsSync('/proc/self/stat')) throw systemError(UNAVAILABLE, 'this needs /proc');
  const path = `/proc/${id || process.pid}/stat`;
  if (!fs.existsSync(path)) throw systemError('ESRCH');
  return fs
    .readFileSync(path, 'latin1')
    .replace(/^.*\) /s, '')
    .split(' ');
}

export const processField = (id: number, field: keyof typeof STATUS_FIELDS): number =>
  Number(statusFields(id)[STATUS_FIELDS[field]]);

export function usageOf(ofChildren: boolean): Usage {
  if (ofChildren) {
    const [user, system] = [processField(0, 'childUser'), processField(0, 'childSystem')];
    return { user: user / TICKS_PER_SECOND, system: system / TICKS_PER_SECOND, counts: [] };
  }
  const used = process.resourceUsage();
  const counts = [
    used.maxRSS,
    used.minorPageFault,
    used.majorPageFault,
    used.fsRead,
    used.fsWrite,
    used.voluntaryContextSwitches,
    used.involuntaryContextSwitches,
  ];
  return { user: used.userCPUTime / 1e6, system: used.systemCPUTime / 1e6, counts };
}

export function identity(name: 'pid' | 'ppid' | 'uid' | 'euid' | 'gid' | 'egid'): number {
  const id = name === 'pid' || name === 'ppid' ? process[name] : process[`get${name}`]?.();
  if (id === undefined) throw systemError(UNAVAILABLE, 'this system has no such identity');
  return id;
}

export const setIdentity = (name: 'uid' | 'gid', id: number): void => process[`set${name}`]!(id);
export const signalProcess = (id: number, signal: number): unknown => process.kill(id, signal);
export const priorityOf = (id: number): number => os().getPriority(id);
export const setPriorityOf = (id: number, priority: number): void => os().setPriority(id, priority);
export const systemNames = (): string[] =>
  [os().type(), os().hostname(), os().release(), os().version(), os().machine()].map(stringOf);

function ignoreSignal(): void {}

/** Gives whether it was ignored before. */
export function setSignalIgnored(signal: number, isIgnored: boolean): boolean {
  const [name] =
    Object.entries(os().constants.signals).find(([, number]) => number === signal) ?? [];
  if (!name) throw systemError('EINVAL');
  const wasIgnored = process.listeners(name as NodeJS.Signals).includes(ignoreSignal);
  if (isIgnored !== wasIgnored) process[isIgnored ? 'on' : 'off'](name, ignoreSignal);
  return wasIgnored;
}
