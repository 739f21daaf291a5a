import { writeStandardBytes } from '#host';
import { ByteWriter } from '../core/byte-streams.ts';
import { standardOutput } from '../core/standard-streams.ts';
import { state } from '../core/state.ts';
import { TextWriter } from '../core/text-streams.ts';
import { checkByte } from './bytevectors.ts';
import { checkRange, wrongType } from './errors.ts';
import { checkOutputPort, currentOutput, Port, unusablePort } from './ports.ts';
import { string, type SchemeString } from './strings.ts';
import type { Value } from './values.ts';

export function writeText(who: string, text: string, port: Value = currentOutput()): void {
  const { textOut, open } = port as Port;
  if (!textOut || !open) unusablePort(who, 'a textual output port', port);
  textOut.write(text);
}

/** What the compiler uses in a program that has no way to change or close its output port. */
export function writeStandardOutput(text: string): void {
  standardOutput().write(text);
}

/** Programs that filter binary data expect standard output to take bytes. */
function writeBytes(who: string, bytes: Uint8Array, port: Value): void {
  const { bytesOut, textOut, open } = port as Port;
  if (bytesOut && open) return bytesOut.write(bytes);
  if (!open || !textOut || textOut !== state.stdout)
    unusablePort(who, 'a binary output port', port);
  textOut.flush();
  writeStandardBytes(bytes);
}

export function writeByte(value: Value, port: Value = currentOutput()): void {
  const byte = checkByte('write-u8', value);
  const { bytesOut, open } = port as Port;
  if (bytesOut && open) bytesOut.writeByte(byte);
  else writeBytes('write-u8', new Uint8Array([byte]), port);
}

export function writeBytevector(
  bytes: Uint8Array,
  port: Value = currentOutput(),
  start = 0,
  end = bytes.length,
): void {
  checkRange('write-bytevector', start, end, bytes.length);
  writeBytes('write-bytevector', bytes.subarray(start, end), port);
}

export function flushOutput(port: Value = currentOutput()): void {
  const { textOut, bytesOut } = checkOutputPort('flush-output-port', port);
  (textOut ?? bytesOut)!.flush();
}

class MemoryPort extends Port {}

export function openOutputString(): Port {
  return new MemoryPort(null, new TextWriter());
}

export function getOutputString(port: Value): SchemeString {
  if (port instanceof MemoryPort && port.textOut) return string(port.textOut.text);
  return wrongType('get-output-string', 'a port made by open-output-string', port);
}

export function openOutputBytevector(): Port {
  return new MemoryPort(null, null, null, new ByteWriter());
}

export function getOutputBytevector(port: Value): Uint8Array {
  if (port instanceof MemoryPort && port.bytesOut) {
    return new Uint8Array(port.bytesOut.bytes.subarray(0, port.bytesOut.length));
  }
  return wrongType('get-output-bytevector', 'a port made by open-output-bytevector', port);
}
