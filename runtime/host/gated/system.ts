/** `#system` behind the gate. Each call is named here, so that a new one is shut until it is added. */
import { checkSleep } from '#limits';
import * as plain from '#plain-system';
import { state } from '../../core/state.ts';
import { stringOfBytes } from '../../core/unicode.ts';
import { readStandardInput } from '../memory.ts';
import type { Streams } from '../system/records.ts';
import * as files from './files.ts';
import { demand } from './gate.ts';

export * from './files.ts';
export { identity, serveThread, usageOf, workingDirectory } from '#plain-system';

type Calls = typeof plain;

const LARGEST_READ = 0x10000;

/** An embedded script has the input that its host gives, and no terminal. */
export const readDescriptor: Calls['readDescriptor'] = (descriptor, count, ...rest) => {
  if (descriptor !== 0 || !state.host) return files.readDescriptor(descriptor, count, ...rest);
  const into = new Uint8Array(Math.min(count, LARGEST_READ));
  return stringOfBytes(into.subarray(0, readStandardInput(into)));
};

export const isTerminal: Calls['isTerminal'] = (descriptor) =>
  !state.host && (!state.gate || descriptor <= 2) && plain.isTerminal(descriptor);
export const screenSize: Calls['screenSize'] = () => (state.host ? [] : plain.screenSize());
export const hasUtf8Locale = (): boolean => !!state.host || plain.hasUtf8Locale();

export const pause: Calls['pause'] = (seconds) => {
  plain.pause(checkSleep(seconds));
  checkSleep(0);
};

/** A variable that may not be read is not set. */
export const environmentValue: Calls['environmentValue'] = (name) => {
  const { gate } = state;
  if (gate?.variables.has(name)) return gate.variables.get(name) ?? null;
  return !gate || gate.allows('env', files.textOf(name)) ? plain.environmentValue(name) : null;
};

export const environmentNames: Calls['environmentNames'] = () => {
  const { gate } = state;
  if (!gate) return plain.environmentNames();
  const inherited = gate.allows('env', '*') ? plain.environmentNames() : [];
  const names = new Set([...inherited, ...gate.variables.keys()]);
  return [...names].filter((name) => environmentValue(name) !== null);
};

export const setEnvironment: Calls['setEnvironment'] = (name, value) => {
  if (state.gate) state.gate.variables.set(name, value);
  else plain.setEnvironment(name, value);
};

export const systemNames: Calls['systemNames'] = () => {
  demand('env', 'uname');
  return plain.systemNames();
};

const realStreams = (streams: Streams): Streams =>
  streams.map((stream) => (stream === 'ignore' ? stream : files.realDescriptor(stream)));

/** A child process has the script's own variables. */
function launching<Result>(command: string, launch: () => Result): Result {
  demand('exec', command);
  const own = [...(state.gate?.variables ?? [])];
  const before = own.map(([name]) => [name, plain.environmentValue(name) ?? undefined] as const);
  try {
    for (const [name, value] of own) plain.setEnvironment(name, value);
    return launch();
  } finally {
    for (const [name, value] of before) plain.setEnvironment(name, value);
  }
}

export const runCommand: Calls['runCommand'] = (command, streams) =>
  launching(files.textOf(command), () => plain.runCommand(command, realStreams(streams)));
export const openPipe: Calls['openPipe'] = (command, writes, streams) =>
  launching(files.textOf(command), () => plain.openPipe(command, writes, realStreams(streams)));
export const runProgram: Calls['runProgram'] = (words, ...rest) =>
  launching(words.join(' '), () => plain.runProgram(words, ...rest));
export const startProgram: Calls['startProgram'] = (words) =>
  launching(words.join(' '), () => plain.startProgram(words));

export const makePipe: Calls['makePipe'] = () => {
  demand('exec', '<pipe>');
  return plain.makePipe();
};

export const startChild: Calls['startChild'] = (words, streams, directory) => {
  demand('exec', files.textOf(words.join(' ')));
  return plain.startChild(words, realStreams(streams), directory);
};

/** For a call that reaches other processes, or changes this one for everyone in it. */
function privileged<Operands extends unknown[], Result>(
  name: string,
  call: (...operands: Operands) => Result,
): (...operands: Operands) => Result {
  return (...operands) => {
    demand('exec', `<${name}>`);
    return call(...operands);
  };
}

/** A thread has a runtime of its own, with no gate. */
export const startThread = privileged('thread', plain.startThread);
export const changeDirectory = privileged('chdir', plain.changeDirectory);
export const changeMask = privileged('umask', plain.changeMask);
export const setEcho = privileged('stty', plain.setEcho);
export const setIdentity = privileged('setuid', plain.setIdentity);
export const signalProcess = privileged('kill', plain.signalProcess);
export const setSignalIgnored = privileged('signal', plain.setSignalIgnored);
export const processField = privileged('process', plain.processField);
export const priorityOf = privileged('priority', plain.priorityOf);
export const setPriorityOf = privileged('priority', plain.setPriorityOf);
