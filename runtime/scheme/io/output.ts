import { hasSurrogates } from '#builtins';
import { writeStandardBytes } from '#host';
import { checkAllocation } from '#limits';
import { ByteWriter } from '../../core/byte-streams.ts';
import { LONGEST_TEXT, MOST_BYTES } from '../../core/sizes.ts';
import { standardOutput } from '../../core/standard-streams.ts';
import { state } from '../../core/state.ts';
import { TextWriter } from '../../core/text-streams.ts';
import { checkByte } from '../data/bytevectors.ts';
import { checkLength, checkRange, tooLong, wrongType } from '../control/errors.ts';
import { checkOutputPort, currentOutput, Port, unusablePort } from './ports.ts';
import { narrowString, string, type SchemeString } from '../data/strings.ts';
import type { Value } from '../values.ts';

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
  if (bytesOut && open) {
    if (port instanceof BytevectorPort) {
      checkLength(who, bytesOut.length + bytes.length, MOST_BYTES);
    }
    return bytesOut.write(bytes);
  }
  if (!open || !textOut || textOut !== state.stdout) {
    unusablePort(who, 'a binary output port', port);
  }
  textOut.flush();
  writeStandardBytes(bytes);
}

export function writeByte(value: Value, port: Value = currentOutput()): void {
  const byte = checkByte('write-u8', value);
  const { bytesOut, open } = port as Port;
  if (!bytesOut || !open) return writeBytes('write-u8', new Uint8Array([byte]), port);
  if (port instanceof BytevectorPort) checkAllocation(bytesOut.length + 1);
  bytesOut.writeByte(byte);
}

export function writeBytevector(
  bytes: Uint8Array,
  port: Value = currentOutput(),
  start = 0,
  end = bytes.length,
): void {
  checkRange('write-bytevector', start, end, bytes.length);
  const isWhole = end - start === bytes.length;
  writeBytes('write-bytevector', isWhole ? bytes : bytes.subarray(start, end), port);
}

export function flushOutput(port: Value = currentOutput()): void {
  const { textOut, bytesOut } = checkOutputPort('flush-output-port', port);
  (textOut ?? bytesOut)!.flush();
}

/** How many characters wait as a rope of small pieces before they are made one flat string. */
const PIECE_LENGTH = 4096;
/** At most. */
const UNITS_IN_CHARACTER = 2;

/** Millions of small pieces would be far more for the collector to carry than their text is. */
class StringPort extends Port {
  text = '';
  isNarrow = true;
}

export function openOutputString(): Port {
  const collect = (piece: string): void => {
    if (port.text.length + piece.length > LONGEST_TEXT) tooLong('writing to a string port');
    checkAllocation((port.text.length + piece.length) / UNITS_IN_CHARACTER);
    // Looking through a piece is what flattens it.
    if (hasSurrogates(piece)) port.isNarrow = false;
    port.text += piece;
  };
  const port: StringPort = new StringPort(null, new TextWriter(collect, PIECE_LENGTH));
  return port;
}

export function getOutputString(port: Value): SchemeString {
  if (!(port instanceof StringPort)) {
    wrongType('get-output-string', 'a port made by open-output-string', port);
  }
  port.textOut!.flush();
  if (!port.isNarrow) checkLength('get-output-string', port.text.length / UNITS_IN_CHARACTER);
  const result = (port.isNarrow ? narrowString : string)(port.text);
  checkAllocation(result.length);
  return result;
}

class BytevectorPort extends Port {}

export function openOutputBytevector(): Port {
  return new BytevectorPort(null, null, null, new ByteWriter());
}

export function getOutputBytevector(port: Value): Uint8Array {
  if (port instanceof BytevectorPort && port.bytesOut) {
    return new Uint8Array(port.bytesOut.bytes.subarray(0, port.bytesOut.length));
  }
  return wrongType('get-output-bytevector', 'a port made by open-output-bytevector', port);
}
