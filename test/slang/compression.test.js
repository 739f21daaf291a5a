/** Node's zlib and the portable codec serve the same libraries, and must accept and refuse the same data. */
import { deflateSync, gunzipSync, gzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BitWriter, writeBlock } from '../../runtime/host/zlib/blocks.ts';
import * as ofNode from '../../runtime/host/zlib/node.ts';
import * as portable from '../../runtime/host/zlib/portable.ts';

const HOSTS = [
  ["Node's zlib", ofNode],
  ['the portable codec', portable],
];

const DATA = Uint8Array.from({ length: 200_000 }, (_, at) => Math.imul(at, at * 40503) >>> 13);
const hex = (bytes) => Buffer.from(bytes).toString('hex');
const both = (...pieces) => Buffer.concat(pieces);

describe.for(HOSTS)('with %s', ([, { deflate, inflateStart, gzip, gunzipAtMost }]) => {
  test.for([0, 1, 0x10000, DATA.length])('%i bytes go there and back', (size) => {
    const bytes = DATA.subarray(0, size);
    expect(hex(inflateSync(deflate(bytes)))).toBe(hex(bytes));
    expect(hex(inflateStart(deflateSync(bytes), size))).toBe(hex(bytes));
    expect(hex(gunzipSync(gzip([bytes.subarray(0, 1), bytes.subarray(1)])))).toBe(hex(bytes));
    expect(hex(gunzipAtMost(gzipSync(bytes), DATA.length))).toBe(hex(bytes));
  });

  test('only the start of a long stream is inflated', () => {
    expect(hex(inflateStart(deflateSync(DATA), 5000))).toBe(hex(DATA.subarray(0, 5000)));
    expect(inflateStart(deflateSync(new Uint8Array(1e6)), 3)).toEqual(new Uint8Array(3));
  });

  test('a short stream gives what it has, and a damaged one nothing', () => {
    const packed = deflateSync('abc');
    expect(hex(inflateStart(packed.subarray(0, -4), 9))).toBe('616263');
    expect(inflateStart(packed.fill(0xff, 2), 9)).toBeUndefined();
  });

  test('every member of a gzip file is read, up to the limit', () => {
    const packed = both(gzipSync('ab'), gzipSync(''), gzipSync('c'));
    expect(hex(gunzipAtMost(packed, 3))).toBe('616263');
    expect(gunzipAtMost(packed, 2)).toBe('too large');
  });

  test("a member's extra field, name and comment are passed over", () => {
    const packed = gzipSync('abc').fill(4 + 8 + 16, 3, 4);
    const fields = Buffer.from('\x02\0\0xname\0comment\0');
    const whole = both(packed.subarray(0, 10), fields, packed.subarray(10));
    expect(hex(gunzipAtMost(whole, 9))).toBe('616263');
  });

  test.for([
    ['is empty', both()],
    ['is cut short', gzipSync('abc').subarray(0, -1)],
    ['fails its sum', gzipSync('abc', { level: 0 }).fill('x', 15, 16)],
    ['has lost the mark of a member', both(gzipSync('a'), gzipSync('b').fill(0, 0, 1))],
    ['has text after it', both(gzipSync('a'), Buffer.from('more'))],
  ])('gzip data that %s is refused', ([, packed]) => {
    expect(gunzipAtMost(packed, 100)).toBe('damaged');
  });
});

describe('the portable codec', () => {
  const { deflate, inflateAtMost } = portable;
  const repetitive = fc
    .array(fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 40 }), fc.nat(600)))
    .map((runs) => both(...runs.map(([pattern, size]) => Buffer.alloc(size, pattern))));
  const settings = fc.record({ level: fc.nat(9), strategy: fc.nat(4) });

  test('agrees with zlib in both directions', () =>
    fc.assert(
      fc.property(repetitive, settings, (bytes, options) => {
        expect(hex(inflateSync(deflate(bytes)))).toBe(hex(bytes));
        expect(hex(inflateAtMost(deflateSync(bytes, options), bytes.length))).toBe(hex(bytes));
      }),
      { seed: 1 },
    ));

  test('gives nothing wrong for a stream with any bit flipped, or cut anywhere', () => {
    const bytes = DATA.subarray(0, 300).map((byte) => byte % 7);
    const packed = new Uint8Array(deflateSync(bytes));
    for (let bit = 0; bit < 8 * packed.length; bit++) {
      const flipped = packed.with(bit >> 3, packed[bit >> 3] ^ (1 << (bit & 7)));
      expect(hex(inflateAtMost(flipped, 1e5) ?? bytes)).toBe(hex(bytes));
      expect(inflateAtMost(packed.subarray(0, bit >> 3), 1e5)).toBeUndefined();
    }
  });

  test("limits the length of a code, where Fibonacci's counts would make it 17 bits", () => {
    const counts = [1, 2];
    while (counts.length < 17) counts.push(counts.at(-1) + counts.at(-2));
    const bytes = both(...counts.map((count, byte) => Buffer.alloc(count, byte)));
    const writer = new BitWriter(new Uint8Array(bytes.length));
    writeBlock(writer, Uint32Array.from(bytes), bytes, true);
    writer.align();
    expect(hex(inflateRawSync(writer.bytes.subarray(0, writer.at)))).toBe(hex(bytes));
  });

  test('compresses a table of numbers nearly as well as zlib', () => {
    const text = Buffer.from(
      Array.from({ length: 9000 }, (_, at) => `${at} ${Math.sin(at).toFixed(5)}\n`).join(''),
    );
    expect(deflate(text).length).toBeLessThan(1.1 * deflateSync(text).length);
  });
});
