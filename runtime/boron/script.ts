/** The start and the end of a program, and its arguments. */
import { hostCommandLine } from '#host';
import { failure, type Failure } from '../core/errors.ts';
import { finishProgram, flushOutputs } from '../core/program.ts';
import { state } from '../core/state.ts';
import { variableOf, type Script } from './binding.ts';
import { messageOf, Problem, Signal, signalOf } from './errors.ts';
import { intOf } from './scalars.ts';
import { blockOf } from './types/blocks.ts';
import { lowBits } from './types/integers.ts';
import { stringOf } from './types/strings.ts';

const STATUS_OF_ERROR = 1;
/** For the errors that the engine makes itself. */
const MOST_FRAMES = 200;

/** What JavaScript sees of something that the program did not catch. */
export function failureOf(thrown: unknown): Failure {
  if (!(thrown instanceof Signal) && !(thrown instanceof RangeError)) return thrown as Failure;
  const signal = signalOf(thrown);
  const { name, value } = signal;
  const message = name === 'halt' ? '** Halt' : messageOf(signal);
  const error = signal.failure ?? failure(message);
  const places = (value instanceof Problem && value.places) || [];
  error.message = message;
  error.report = message + places.map((place) => `\n  at an evaluated block (${place()})`).join('');
  error.quotesSource = places.length === 0;
  error.raised = signal;
  error.status = STATUS_OF_ERROR;
  if (name === 'quit') {
    error.fatal = true;
    error.exitStatus = lowBits(intOf(value) ?? 0) & 0xff;
  }
  return error;
}

function attempt(main: () => void): Failure | undefined {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = MOST_FRAMES;
  try {
    main();
  } catch (thrown) {
    return failureOf(thrown);
  } finally {
    Error.stackTraceLimit = limit;
  }
}

/** Runs a program's top level. */
export function runScript(main: () => void): void {
  finishProgram(attempt(main));
}

/** Runs the top level of a module that JavaScript imports. An error is the importer's to handle. */
export function initializeModule(main: () => void): void {
  const error = attempt(main);
  flushOutputs();
  if (error) throw error;
}

/** The first thing that a top level does. */
export function enterScript(script: Script): void {
  state.script = script;
  const given = (state.commandLine ?? hostCommandLine()).slice(1);
  variableOf(script, 'args').value =
    given.length > 0 ? blockOf(given.map((text) => stringOf(text))) : null;
}
