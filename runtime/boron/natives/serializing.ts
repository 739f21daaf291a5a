/** See `serial-format.ts`. */
import { Table } from '#builtins';
import { ByteWriter } from '../../core/byte-streams.ts';
import { bytesOfString } from '../../core/unicode.ts';
import { scriptError } from '../errors.ts';
import { startsLine } from '../lines.ts';
import { Char, intOf, kindOf, secondsOrRealOf, type Int } from '../scalars.ts';
import { binaryOf, bytesOf } from '../types/binaries.ts';
import { blockOf, copyOfBlock } from '../types/blocks.ts';
import { plainConstant } from '../types/constants.ts';
import { Context } from '../types/contexts.ts';
import { HashMap, pairsOf } from '../types/hash-maps.ts';
import { highBits, lowBits, MarkedInt } from '../types/integers.ts';
import {
  derived,
  holdsCells,
  movedTo,
  NO_END,
  Series,
  type NumberSeries,
} from '../types/series.ts';
import { Tuple } from '../types/tuples.ts';
import { maskOf, TypeSet } from '../types/type-sets.ts';
import { VECTOR_FORMS } from '../types/vectors.ts';
import { Word, type Atom } from '../types/words.ts';
import type { Value } from '../values.ts';
import { asBlock } from './arguments.ts';
import * as kinds from '../kinds.ts';
import * as format from './serial-format.ts';

/** A hash map's own buffer holds only the number of the block of its pairs. */
type Buffer = Series | Context | number;

class Serializer {
  readonly output = new ByteWriter();
  readonly buffers: Buffer[] = [];
  readonly names: string[] = [];
  private readonly numbers: Table<object | string, number> = new Table();

  bytes(...bytes: number[]): void {
    for (const byte of bytes) this.output.writeByte(byte & 0xff);
  }

  long(value: number): void {
    this.bytes(value >> 24, value >> 16, value >> 8, value);
  }

  count(value: number): void {
    if (value < 0x40) this.bytes(value);
    else if (value < 0x4000) this.bytes(0x40 | (value >> 8), value);
    else if (value < 0x400000) this.bytes(0x80 | (value >> 16), value >> 8, value);
    else {
      this.bytes(format.LONG_COUNT);
      this.long(value);
    }
  }

  int(value: Int): void {
    const sign = highBits(value) >> 31;
    const low = ((lowBits(value) << 1) ^ sign) >>> 0;
    const high = (((highBits(value) << 1) | (lowBits(value) >>> 31)) ^ sign) >>> 0;
    if (high > 0) this.bytes(format.LONG_COUNT | Math.min(high, format.LARGE_HIGH_HALF));
    if (high >= format.LARGE_HIGH_HALF) this.count(high);
    this.count(low);
  }

  atom({ key, name }: Atom): void {
    if (!this.numbers.has(key)) this.numbers.set(key, this.names.push(name) - 1);
    this.count(this.numbers.get(key)!);
  }

  numberOf(identity: object, buffer: () => Buffer): number {
    if (!this.numbers.has(identity)) this.numbers.set(identity, this.buffers.push(buffer()) - 1);
    return this.numbers.get(identity)!;
  }

  cell(value: Value): void {
    const kind = kindOf(value);
    if (kind >= kinds.FUNC) scriptError('Cannot serialize data type ' + kind);
    const isFlagged = plainConstant(value) === true || (value instanceof MarkedInt && value.isHex);
    this.bytes(kind | (startsLine(value) ? format.STARTS_LINE : 0) | (isFlagged ? format.FLAG : 0));
    if (value instanceof Char) this.count(value.code >>> 0);
    else if (kind === kinds.INT) this.int(intOf(value)!);
    else if (kind >= kinds.DOUBLE && kind <= kinds.DATE) {
      this.output.write(new Uint8Array(new Float64Array([secondsOrRealOf(value)!]).buffer));
    } else if (value instanceof TypeSet) this.types(value);
    else if (value instanceof Tuple) this.tuple(value);
    else if (value instanceof Word) this.word(value);
    else if (value instanceof Series) this.series(value);
    else if (value instanceof Context) this.count(this.numberOf(value, () => value));
    else if (value instanceof HashMap) {
      const isNew = !this.numbers.has(value);
      const pairs = this.numberOf(value, () => blockOf(pairsOf(value)));
      if (isNew) this.buffers.push(pairs);
      this.count(pairs);
      this.count(pairs + 1);
    }
  }

  private types(types: TypeSet): void {
    if (types.ids.length === 1) return this.bytes(types.ids[0]);
    this.bytes(format.SEVERAL_TYPES);
    this.long(lowBits(maskOf(types)));
    this.count(highBits(maskOf(types)));
  }

  private tuple({ type, parts }: Tuple): void {
    if (type.id === kinds.COORD) this.bytes(parts.length);
    for (const part of parts) {
      if (type.id === kinds.COORD) this.int(part);
      else this.count(new Uint32Array(new Float32Array([part]).buffer)[0]);
    }
  }

  private word({ atom, slot: { owner, index } }: Word): void {
    const isKept = owner?.role === 'object' && index >= 0;
    this.bytes(+isKept);
    if (isKept) {
      this.count(this.numberOf(owner, () => owner));
      this.count(index);
    }
    this.atom(atom);
  }

  private series(series: Series): void {
    this.count(this.numberOf(series.store, () => movedTo(series, 0, NO_END)));
    if (series.type.id === kinds.BITSET) return;
    const range =
      series.end >= 0 ? [series.index, series.end] : series.index > 0 ? [series.index] : [];
    this.bytes(range.length);
    for (const position of range) this.count(position);
  }

  buffer(buffer: Buffer): void {
    if (typeof buffer === 'number') {
      this.bytes(kinds.HASH_MAP);
      return this.count(buffer);
    }
    if (buffer instanceof Context) {
      this.bytes(kinds.CONTEXT);
      this.count(buffer.slots.length);
      for (const atom of buffer.layout.atoms) this.atom(atom);
      for (const { value } of buffer.slots) this.cell(value);
      return;
    }
    const { form, length } = buffer.store;
    const kind = Math.min(
      buffer.type.id === kinds.FILE ? kinds.STRING : buffer.type.id,
      kinds.BLOCK,
    );
    this.bytes(kind);
    if (kind === kinds.STRING) this.bytes(format.ENCODINGS.indexOf(form));
    else if (kind === kinds.VECTOR) {
      this.bytes(format.FIRST_VECTOR_FORM + VECTOR_FORMS.indexOf(form));
    } else if (kind === kinds.BITSET) this.bytes(0);
    this.count(length);
    if (holdsCells(buffer)) for (const item of buffer.store.items) this.cell(item);
    else this.output.write(bytesOf(buffer as NumberSeries));
  }
}

export function serialize(data: Value): NumberSeries {
  const block = asBlock(data, 1);
  const serializer = new Serializer();
  const { output, buffers, names } = serializer;
  output.write(bytesOfString(format.MAGIC + '\0\0\0\0\0\0\0\0'));
  serializer.numberOf(block.store, () =>
    block.index > 0 ? movedTo(block, 0, NO_END) : copyOfBlock(block),
  );
  for (let at = 0; at < buffers.length; at++) serializer.buffer(buffers[at]);
  const atomsOffset = names.length > 0 ? output.length : 0;
  if (atomsOffset) output.write(bytesOfString(names.join(' ') + '\0'));
  const bytes = new Uint8Array(output.bytes.subarray(0, output.length));
  [atomsOffset, buffers.length].forEach((number, at) =>
    bytes.set([number >> 24, number >> 16, number >> 8, number], 4 + 4 * at),
  );
  return derived(binaryOf(bytes));
}
