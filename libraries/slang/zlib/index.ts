/** zlib's streams. pako is a port of it, so the compressed bytes are the same. */
import {
  Z_BUF_ERROR,
  Z_DATA_ERROR,
  Z_FINISH,
  Z_NEED_DICT,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  zlibDeflate,
  zlibDeflateInit2,
  zlibDeflateReset,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
  ZStream,
  type Z_FlushMode,
  type Z_Strategy,
} from 'pako';
import {
  asBytes,
  asInt,
  BString,
  bytesOfString,
  checkAllocation,
  coerce,
  dataType,
  raise,
  stringOfBytes,
  structOf,
  type DataType,
  type Qualifiers,
  type Struct,
  type Value,
} from '../../../runtime/slang/index.ts';
import { counted, errorClassFor, method } from '../conventions.ts';

export const ZLIB = /* @__PURE__ */ dataType('ZLib_Type', 69);

const PIECE_SIZE = 0x8000;
const DEFAULTS = { level: -1, method: 8, wbits: 15, memlevel: 8, strategy: 0 };

export const zlibError = (): number => errorClassFor('ZLib Error');

/** That no progress was possible is no error, since more input may come. */
function check(status: number): void {
  if (status === Z_OK || status === Z_STREAM_END || status === Z_BUF_ERROR) return;
  const kind = status === Z_DATA_ERROR || status === Z_NEED_DICT ? 'data' : 'stream';
  raise(zlibError(), `Z library ${kind} error`);
}

class Coder {
  readonly type: DataType = ZLIB;
  readonly stream = new ZStream();
  private readonly piece = new Uint8Array(PIECE_SIZE);

  constructor(
    readonly role: 'deflate' | 'inflate',
    private readonly step: typeof zlibDeflate,
    private readonly restart: typeof zlibDeflateReset,
  ) {}

  feed(bytes: string, flush: number): BString {
    const { stream, piece } = this;
    stream.input = bytesOfString(bytes);
    stream.next_in = 0;
    stream.avail_in = bytes.length;
    let output = '';
    let status;
    do {
      stream.output = piece;
      stream.next_out = 0;
      stream.avail_out = PIECE_SIZE;
      check((status = this.step(stream, flush as Z_FlushMode)));
      output += stringOfBytes(piece.subarray(0, stream.next_out));
      checkAllocation(output.length);
    } while (stream.avail_out === 0 && status !== Z_STREAM_END);
    return new BString(output);
  }

  reset(): void {
    check(this.restart(this.stream));
  }
}

/** pako's last argument asks for zlib's own hash, in place of Chromium's. */
export function newDeflater(
  level: number,
  algorithm: number,
  windowBits: number,
  memoryLevel: number,
  strategy: number,
): Coder {
  const coder = new Coder('deflate', zlibDeflate, zlibDeflateReset);
  const status = zlibDeflateInit2(
    coder.stream,
    level,
    algorithm,
    windowBits,
    memoryLevel,
    strategy as Z_Strategy,
    true,
  );
  return status === Z_OK ? coder : raise(zlibError(), 'One or more deflate parameters are invalid');
}

export function newInflater(windowBits: number): Coder {
  const coder = new Coder('inflate', zlibInflate, zlibInflateReset);
  check(zlibInflateInit2(coder.stream, windowBits));
  return coder;
}

const setting = (qualifiers: Qualifiers, name: keyof typeof DEFAULTS): number =>
  asInt(qualifiers?.[`$${name}`] ?? DEFAULTS[name]);

const deflaterFor = (qualifiers: Qualifiers): Coder =>
  newDeflater(
    setting(qualifiers, 'level'),
    setting(qualifiers, 'method'),
    setting(qualifiers, 'wbits'),
    setting(qualifiers, 'memlevel'),
    setting(qualifiers, 'strategy'),
  );
const inflaterFor = (qualifiers: Qualifiers): Coder => newInflater(setting(qualifiers, 'wbits'));

export function deflateWhole(qualifiers: Qualifiers, values: Value[]): Value {
  const usage = 'zstr = zlib_deflate (str [; level=, method=, wbits=, memlevel=, strategy=])';
  return deflaterFor(qualifiers).feed(asBytes(counted(values, 1, 1, usage)[0]), Z_FINISH);
}

export function inflateWhole(qualifiers: Qualifiers, values: Value[]): Value {
  const usage = 'str = zlib_inflate (zstr [;wbits=val])';
  return inflaterFor(qualifiers).feed(asBytes(counted(values, 1, 1, usage)[0]), Z_FINISH);
}

function objectOf(coder: Coder): Struct {
  const { role } = coder;
  return structOf({
    zobj: coder,
    [role]: method(role, `.${role}(str [;flush=val])`, [1, 1], (_, [bytes], qualifiers) =>
      coder.feed(asBytes(bytes), asInt(qualifiers?.$flush ?? Z_NO_FLUSH)),
    ),
    reset: method('reset', '.reset ()', [0, 0], () => coder.reset()),
    flush: method('flush', '.flush ([val]);  Default is ZLIB_FINISH', [0, 1], (_, [mode]) =>
      coder.feed('', asInt(mode ?? Z_FINISH)),
    ),
  });
}

export const deflaterObject = (qualifiers: Qualifiers): Struct => objectOf(deflaterFor(qualifiers));
export const inflaterObject = (qualifiers: Qualifiers): Struct => objectOf(inflaterFor(qualifiers));

const asCoder = (value: Value): Coder => coerce(value, ZLIB) as Coder;

export const feedCoder = (coder: Value, bytes: string, flush: number): Value =>
  asCoder(coder).feed(bytes, flush);
export const flushCoder = (coder: Value, flush: number): Value => asCoder(coder).feed('', flush);
export const resetCoder = (coder: Value): void => asCoder(coder).reset();

/** The release of zlib that pako follows. */
export const zlibVersion = (): string => '1.3.2';
