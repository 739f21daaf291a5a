import { hasSurrogates } from '#builtins';
import { checkAllocation } from '#limits';
import { ByteReader, ByteWriter } from '../../core/byte-streams.ts';
import { MOST_BYTES } from '../../core/sizes.ts';
import { END_OF_INPUT, TextReader } from '../../core/text-streams.ts';
import { bytevectorCopy } from '../data/bytevectors.ts';
import { char } from '../data/characters.ts';
import { checkLength, checkRange } from '../control/errors.ts';
import { currentInput, Port, unusablePort } from './ports.ts';
import { narrowString, string, stringOfCodes, type SchemeString } from '../data/strings.ts';
import { EOF, type Value } from '../values.ts';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

export function textReaderOf(who: string, port: Value = currentInput()): TextReader {
  const { textIn, open } = port as Port;
  return textIn && open ? textIn : unusablePort(who, 'a textual input port', port);
}

function byteReaderOf(who: string, port: Value = currentInput()): ByteReader {
  const { bytesIn, open } = port as Port;
  return bytesIn && open ? bytesIn : unusablePort(who, 'a binary input port', port);
}

export function openInputString(source: SchemeString): Port {
  return new Port(new TextReader(source.toString()), null);
}

export function openInputBytevector(bytes: Uint8Array): Port {
  return new Port(null, null, new ByteReader(new Uint8Array(bytes), bytes.length));
}

export function readChar(port?: Value): Value {
  const code = textReaderOf('read-char', port).read();
  return code === END_OF_INPUT ? EOF : char(code);
}

export function peekChar(port?: Value): Value {
  const code = textReaderOf('peek-char', port).peek();
  return code === END_OF_INPUT ? EOF : char(code);
}

const endsLine = (unit: number): boolean => unit === LINE_FEED || unit === CARRIAGE_RETURN;

export function readLine(port?: Value): Value {
  const reader = textReaderOf('read-line', port);
  if (!reader.fill()) return EOF;
  const line = reader.readUntil(endsLine);
  if (reader.read() === CARRIAGE_RETURN && reader.peek() === LINE_FEED) reader.read();
  return string(line);
}

export function readString(count: number, port?: Value): Value {
  checkLength('read-string', count, Infinity);
  const reader = textReaderOf('read-string', port);
  const atHand = reader.text.slice(reader.position, reader.position + count);
  if (atHand.length === count && !hasSurrogates(atHand)) {
    checkAllocation(count);
    reader.position += count;
    return narrowString(atHand);
  }
  const codes: number[] = [];
  while (codes.length < count && reader.fill()) {
    checkLength('read-string', codes.push(reader.read()));
  }
  return count > 0 && codes.length === 0 ? EOF : stringOfCodes(codes);
}

export function readByte(port?: Value): Value {
  const byte = byteReaderOf('read-u8', port).read();
  return byte === END_OF_INPUT ? EOF : byte;
}

export function peekByte(port?: Value): Value {
  const byte = byteReaderOf('peek-u8', port).peek();
  return byte === END_OF_INPUT ? EOF : byte;
}

/** Gives `accept` up to `count` bytes, in pieces, and says how many there were. */
function transfer(
  reader: ByteReader,
  count: number,
  accept: (piece: Uint8Array, offset: number) => void,
): number {
  let total = 0;
  while (total < count) {
    const piece = reader.take(count - total);
    if (piece.length === 0) break;
    accept(piece, total);
    total += piece.length;
  }
  return total;
}

export function readBytevector(count: number, port?: Value): Value {
  checkLength('read-bytevector', count, Infinity);
  const reader = byteReaderOf('read-bytevector', port);
  if (count <= reader.end - reader.position) {
    checkAllocation(count);
    return bytevectorCopy(reader.bytes, reader.position, (reader.position += count));
  }
  const result = new ByteWriter();
  const total = transfer(reader, count, (piece) => {
    checkLength('read-bytevector', result.length + piece.length, MOST_BYTES);
    result.write(piece);
  });
  return count > 0 && total === 0 ? EOF : new Uint8Array(result.bytes.subarray(0, total));
}

export function readIntoBytevector(
  target: Uint8Array,
  port?: Value,
  start = 0,
  end = target.length,
): Value {
  checkRange('read-bytevector!', start, end, target.length);
  const total = transfer(byteReaderOf('read-bytevector!', port), end - start, (piece, offset) => {
    target.set(piece, start + offset);
  });
  return end > start && total === 0 ? EOF : total;
}

/** Only standard input can make a program wait, and the host cannot say whether it would. */
export function isByteReady(port?: Value): boolean {
  const reader = byteReaderOf('u8-ready?', port);
  return reader.position < reader.end || !reader.mayBlock;
}

export function isCharReady(port: Value = currentInput()): boolean {
  const reader = textReaderOf('char-ready?', port);
  return reader.position < reader.text.length || !(port as Port).bytesIn || isByteReady(port);
}
