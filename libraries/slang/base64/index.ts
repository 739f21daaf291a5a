/** Base64 in pieces. The output goes to a function, a line or a block at a time. */
import {
  BString,
  coerce,
  DATA_ERROR,
  dataType,
  INVALID_PARAMETER,
  pushAll,
  raise,
  stringOfBytes,
  type Callable,
  type DataType,
  type Value,
} from '../../../runtime/slang/index.ts';

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const PAD = 0x3d;
const PIECE_SIZES = { encoder: 76, decoder: 512 };

export const BASE64 = /* @__PURE__ */ dataType('Base64_Type', 65);

class Coder {
  readonly type: DataType = BASE64;
  isClosed = false;
  /** The bytes or digits of a group that is not yet whole, how many they are, and how many are padding. */
  bits = 0;
  count = 0;
  padding = 0;
  private readonly piece: Uint8Array;
  private used = 0;

  constructor(
    readonly role: keyof typeof PIECE_SIZES,
    private readonly callback: Callable,
    private readonly operands: Value[],
  ) {
    this.piece = new Uint8Array(PIECE_SIZES[role]);
  }

  put(byte: number): void {
    this.piece[this.used++] = byte;
    if (this.used === this.piece.length) this.flush();
  }

  flush(): void {
    if (this.used === 0) return;
    const operands = this.operands.concat(
      new BString(stringOfBytes(this.piece.subarray(0, this.used))),
    );
    this.used = 0;
    pushAll(operands);
    this.callback.invoke(operands.length, null);
  }
}

export const newEncoder = (callback: Callable, data?: Value): Value =>
  new Coder('encoder', callback, data === undefined ? [] : [data]);
export const newDecoder = (callback: Callable, data?: Value): Value =>
  new Coder('decoder', callback, data === undefined ? [] : [data]);

function asCoder(value: Value, role: Coder['role']): Coder {
  const coder = coerce(value, BASE64) as Coder;
  if (coder.isClosed) raise(INVALID_PARAMETER, `Base64 ${role} is invalid or closed`);
  return coder.role === role ? coder : raise(INVALID_PARAMETER, `Expected a base64 ${role} type`);
}

function encodeGroup(coder: Coder): void {
  const { count } = coder;
  const bits = coder.bits << (8 * (3 - count));
  coder.bits = coder.count = 0;
  for (let at = 0; at < 4; at++) {
    coder.put(at <= count ? DIGITS.charCodeAt((bits >> (18 - 6 * at)) & 63) : PAD);
  }
}

export function encodeMore(value: Value, bytes: string): void {
  const coder = asCoder(value, 'encoder');
  for (let at = 0; at < bytes.length; at++) {
    coder.bits = (coder.bits << 8) | bytes.charCodeAt(at);
    if (++coder.count === 3) encodeGroup(coder);
  }
}

function digitValue(code: number): number {
  if (code >= 0x61) return code <= 0x7a ? code - 0x61 + 26 : -1;
  if (code >= 0x41) return code <= 0x5a ? code - 0x41 : -1;
  if (code >= 0x30) return code <= 0x39 ? code - 0x30 + 52 : -1;
  return code === 0x2b ? 62 : code === 0x2f ? 63 : -1;
}

function decodeDigit(coder: Coder, code: number): void {
  const digit = code === PAD && coder.count >= 2 ? 0 : digitValue(code);
  if (digit < 0) {
    const shown = (0x100 + code).toString(16).slice(1).toUpperCase();
    raise(DATA_ERROR, `Invalid character (0x${shown}) found in base64-encoded stream`);
  }
  if (code === PAD) coder.padding++;
  else if (coder.padding > 0) raise(DATA_ERROR, 'Illegally padded base64 sequence seen');
  const bits = (coder.bits = (coder.bits << 6) | digit);
  if (++coder.count < 4) return;
  const size = 3 - coder.padding;
  coder.bits = coder.count = coder.padding = 0;
  for (let at = 0; at < size; at++) coder.put(bits >> (16 - 8 * at));
}

export function decodeMore(value: Value, text: string): void {
  const coder = asCoder(value, 'decoder');
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code !== 0x20 && (code < 0x09 || code > 0x0d)) decodeDigit(coder, code);
  }
}

/** Either kind may be closed, and more than once. A decoder takes padding that is missing as read. */
export function closeCoder(value: Value): void {
  const coder = coerce(value, BASE64) as Coder;
  if (coder.isClosed) return;
  coder.isClosed = true;
  while (coder.count > 0) {
    if (coder.role === 'encoder') encodeGroup(coder);
    else decodeDigit(coder, PAD);
  }
  coder.flush();
}
