/** Checksums and compression. */
import { deflate, inflate, sha1 } from '#codecs';
import { bytesOfString, stringOfBytes } from '../../core/unicode.ts';
import { fail, typeError } from '../errors.ts';
import { BINARY, FILE, STRING } from '../kinds.ts';
import { kindOf } from '../scalars.ts';
import { binaryOf, bytesOf } from '../types/binaries.ts';
import { hex } from '../types/integers.ts';
import { derived, seriesOf, type NumberSeries } from '../types/series.ts';
import { stringType, textOf } from '../types/strings.ts';
import type { Value } from '../values.ts';
import { append } from './editing.ts';
import { accessing, readBytes } from './files.ts';

/** For each byte, what eight steps of a CRC make of it. */
function tableOf(start: number, step: (crc: number) => number): Int32Array {
  const table = new Int32Array(0x100);
  for (let byte = 0; byte < table.length; byte++) {
    table[byte] = byte << start;
    for (let bit = 0; bit < 8; bit++) table[byte] = step(table[byte]);
  }
  return table;
}

let crc16Table: Int32Array | undefined;
let crc32Table: Int32Array | undefined;

/** CRC-16/ARC. */
function crc16(bytes: Uint8Array): number {
  const table = (crc16Table ??= tableOf(0, (crc) => (crc >>> 1) ^ (crc & 1 ? 0xa001 : 0)));
  let crc = 0;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 0xff];
  return crc;
}

/** CRC-32/MPEG-2, which is not the one that zlib has. */
function crc32(bytes: Uint8Array): number {
  const table = (crc32Table ??= tableOf(24, (crc) => (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0)));
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = (crc << 8) ^ table[(crc >>> 24) ^ bytes[at]];
  return crc >>> 0;
}

export function checksum(
  data: Value,
  _wantsSha1?: Value,
  wantsCrc16?: Value,
  wantsCrc32?: Value,
): Value {
  const kind = kindOf(data);
  if (kind !== BINARY && kind !== STRING && kind !== FILE) {
    typeError('checksum expected binary!/string!/file!');
  }
  const series = data as NumberSeries;
  const bytes = kind === FILE ? (readBytes(textOf(series)) ?? new Uint8Array(0)) : bytesOf(series);
  if (wantsCrc16 || wantsCrc32) return hex((wantsCrc16 ? crc16 : crc32)(bytes));
  return binaryOf(accessing(() => sha1(bytes)));
}

/** A compressed string starts with the name of its encoding. */
const HEADERS: Record<string, string> = { latin1: 'latin-1\n', utf8: 'utf-8\n', ucs2: 'ucs-2le\n' };

export function compress(data: Value): Value {
  const kind = kindOf(data);
  if (kind !== BINARY && kind !== STRING) typeError('compress expected string!/binary!');
  const bytes = bytesOf(data as NumberSeries);
  const header = binaryOf(bytesOfString(HEADERS[(data as NumberSeries).store.form] ?? ''));
  return bytes.length > 0 ? append(header, binaryOf(accessing(() => deflate(bytes)))) : header;
}

export function decompress(data: Value): Value {
  if (kindOf(data) !== BINARY) typeError('decompress expected binary!');
  const all = bytesOf(data as NumberSeries);
  const start = stringOfBytes(all.subarray(0, 8));
  const form = Object.keys(HEADERS).filter((name) => start.indexOf(HEADERS[name]) === 0)[0];
  const packed = all.subarray(form ? HEADERS[form].length : 0);
  const bytes = packed.length > 0 ? accessing(() => inflate(packed)) : new Uint8Array(0);
  if (!bytes || (form === 'ucs2' && bytes.length % 2 !== 0)) fail('Internal', 'decompress failed');
  if (!form) return derived(binaryOf(bytes));
  return derived(
    seriesOf(stringType, form === 'ucs2' ? new Uint16Array(bytes.buffer) : bytes, form),
  );
}
