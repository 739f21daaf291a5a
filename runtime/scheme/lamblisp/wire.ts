/** Arduino's `Wire`: the buffers of an I2C controller, over a board that moves whole messages. */
import { isBytes } from '#builtins';
import { state } from '../../core/state.ts';
import { encodeUtf8 } from '../../core/unicode.ts';
import { Char } from '../data/characters.ts';
import { wrongType } from '../control/errors.ts';
import { SchemeString, string } from '../data/strings.ts';
import type { Value } from '../values.ts';
import { boardWith, checkBetween } from './board.ts';

interface Wire {
  /** Undefined outside a transmission. */
  address: number | undefined;
  outgoing: number[];
  /** The next byte is the last. */
  incoming: number[];
}

declare module '../../core/state.ts' {
  interface ProgramState {
    wire?: Wire;
  }
}

const LARGEST_ADDRESS = 0x3ff;
const LONGEST_REQUEST = 0xffff;

function wire(): Wire {
  return (state.wire ??= { address: undefined, outgoing: [], incoming: [] });
}

export function checkAddress(who: string, address: Value): number {
  return checkBetween(who, 'an address', address, LARGEST_ADDRESS);
}

export function beginTransmission(address: Value): void {
  wire().address = checkAddress('Wire.beginTransmission', address);
  wire().outgoing = [];
}

function bytesToSend(data: Value): ArrayLike<number> {
  // As in C, an integer is cut to its low byte, so a complement needs no mask.
  if (typeof data === 'number') return [data & 0xff];
  if (data instanceof Char) return encodeUtf8(data.text);
  if (data instanceof SchemeString) return encodeUtf8(data.toString());
  if (isBytes(data)) return data;
  return wrongType('Wire.write', 'a byte, a character, a string or a bytevector', data);
}

/** Outside a transmission nothing is sent, and the count is 0. */
export function writeToWire(data: Value): number {
  const bytes = bytesToSend(data);
  const { address, outgoing } = wire();
  if (address === undefined) return 0;
  for (let index = 0; index < bytes.length; index++) outgoing.push(bytes[index]);
  return bytes.length;
}

export function endTransmission(stops: Value = true): Value {
  const { address, outgoing } = wire();
  if (address === undefined) return string('no transmission has begun');
  wire().address = undefined;
  const reason = boardWith('i2cWrite').i2cWrite(address, outgoing, stops !== false);
  return reason ? string(String(reason)) : false;
}

export function requestFromWire(address: Value, count: Value, stops: Value = true): number {
  const who = 'Wire.requestFrom';
  const most = checkBetween(who, 'a count', count, LONGEST_REQUEST);
  const bytes = boardWith('i2cRead').i2cRead(checkAddress(who, address), most, stops !== false);
  const incoming: number[] = (wire().incoming = []);
  for (let index = Math.min(bytes.length, most); index-- > 0;) incoming.push(bytes[index] & 0xff);
  return incoming.length;
}

export function availableOnWire(): number {
  return wire().incoming.length;
}

export function readFromWire(): number {
  return wire().incoming.pop() ?? -1;
}
