import type { ByteReader, ByteWriter } from '../../core/byte-streams.ts';
import type { Cell } from '../../core/cell.ts';
import { decodingReader } from '../../core/files.ts';
import { openStandardInput, standardError, standardOutput } from '../../core/standard-streams.ts';
import { state } from '../../core/state.ts';
import type { TextOutput, TextReader } from '../../core/text-streams.ts';
import { fail, wrongType } from '../control/errors.ts';
import { parameterOver } from '../control/parameters.ts';
import type { Procedure, Value } from '../values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    inputPort?: Port;
    outputPort?: Port;
    errorPort?: Port;
  }
}

/** A port has the streams that its kind needs. Standard input has both of its readers. */
export class Port implements Cell {
  open = true;
  /** Whether `read` has met `#!fold-case`. */
  foldCase = false;
  /** Gives up the file behind the port. */
  release: (() => void) | null = null;

  constructor(
    readonly textIn: TextReader | null,
    readonly textOut: TextOutput | null,
    readonly bytesIn: ByteReader | null = null,
    readonly bytesOut: ByteWriter | null = null,
  ) {}

  print(): string {
    return this.textIn || this.bytesIn ? '#<input-port>' : '#<output-port>';
  }
}

export function isInputPort(value: Value): value is Port {
  return value instanceof Port && (value.textIn ?? value.bytesIn) !== null;
}

export function isOutputPort(value: Value): value is Port {
  return value instanceof Port && (value.textOut ?? value.bytesOut) !== null;
}

export function isTextualPort(value: Value): boolean {
  return value instanceof Port && (value.textIn ?? value.textOut) !== null;
}

export function isBinaryPort(value: Value): boolean {
  return value instanceof Port && !isTextualPort(value);
}

export function checkInputPort(who: string, value: Value): Port {
  return isInputPort(value) ? value : wrongType(who, 'an input port', value);
}

export function checkOutputPort(who: string, value: Value): Port {
  return isOutputPort(value) ? value : wrongType(who, 'an output port', value);
}

function isOpen(who: string, port: Value): boolean {
  return port instanceof Port ? port.open : wrongType(who, 'a port', port);
}

export function isOpenForInput(port: Value): boolean {
  return isOpen('input-port-open?', port) && isInputPort(port);
}

export function isOpenForOutput(port: Value): boolean {
  return isOpen('output-port-open?', port) && isOutputPort(port);
}

/** The error for a port that is closed, or is not of the `expected` kind. */
export function unusablePort(who: string, expected: string, port: Value): never {
  if (port instanceof Port && !port.open) fail(`${who}: the port is closed:`, port);
  return wrongType(who, expected, port);
}

export function closePort(port: Value): void {
  if (!(port instanceof Port)) wrongType('close-port', 'a port', port);
  port.open = false;
  port.textOut?.flush();
  port.release?.();
}

function standardInputPort(): Port {
  const bytes = openStandardInput();
  return new Port(decodingReader(bytes), null, bytes);
}

export function currentInput(): Port {
  return (state.inputPort ??= standardInputPort());
}

export function currentOutput(): Port {
  return (state.outputPort ??= new Port(null, standardOutput()));
}

function currentError(): Port {
  return (state.errorPort ??= new Port(null, standardError()));
}

function portParameter(get: () => Port, set: (value: Value) => void): Procedure {
  return parameterOver({ get, set, converter: false });
}

export const currentInputPort = /* @__PURE__ */ portParameter(currentInput, (port) => {
  state.inputPort = checkInputPort('current-input-port', port);
});

export const currentOutputPort = /* @__PURE__ */ portParameter(currentOutput, (port) => {
  state.outputPort = checkOutputPort('current-output-port', port);
});

export const currentErrorPort = /* @__PURE__ */ portParameter(currentError, (port) => {
  state.errorPort = checkOutputPort('current-error-port', port);
});
