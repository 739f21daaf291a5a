/** See `serial-format.ts`. Every number is checked, since the data may come from anywhere. */
import { stringOfBytes } from '../../core/unicode.ts';
import { Problem, scriptError } from '../errors.ts';
import { withLineStart } from '../lines.ts';
import { unexpected } from '../raising.ts';
import { charOf, Double, kindOf, type Int } from '../scalars.ts';
import { allTypes } from '../types/all.ts';
import { bytesOf } from '../types/binaries.ts';
import { blockType } from '../types/blocks.ts';
import { newContext, slotFor, type Context } from '../types/contexts.ts';
import { HashMap, hashMapOf } from '../types/hash-maps.ts';
import { hex, intOfHalves } from '../types/integers.ts';
import {
  NO_END,
  Series,
  Store,
  type Block,
  type NumberSeries,
  type SeriesType,
} from '../types/series.ts';
import { Seconds } from '../types/times.ts';
import { coordOf, vec3Of } from '../types/tuples.ts';
import { typeSetOf, typeValue } from '../types/type-sets.ts';
import { arrayFor, VECTOR_FORMS } from '../types/vectors.ts';
import { atomOf, UNBOUND, Word, type Atom } from '../types/words.ts';
import type { Type, Value } from '../values.ts';
import * as kinds from '../kinds.ts';
import * as format from './serial-format.ts';

/** A cell is made once every buffer is known. */
type Later = () => Value;

interface Buffer {
  readonly kind: number;
  readonly contents: Store | Context | HashMap;
}

function corrupt(): never {
  return scriptError('Invalid serialized data');
}

export function isSerialized(bytes: Uint8Array): boolean {
  return bytes.length >= format.HEADER_SIZE && stringOfBytes(bytes.subarray(0, 4)) === format.MAGIC;
}

class Unserializer {
  private position = format.MAGIC.length;
  private names: string[] = [];
  private readonly buffers: Buffer[] = [];
  private readonly cellFillings: (() => void)[] = [];
  private readonly mapFillings: (() => void)[] = [];
  private readonly types: Type[] = [];

  constructor(private readonly bytes: Uint8Array) {
    for (const type of allTypes()) this.types[type.id] = type;
  }

  all(): Block {
    const { bytes } = this;
    const atomsOffset = this.long();
    if (atomsOffset > 0) {
      const end = Array.prototype.indexOf.call(bytes, 0, atomsOffset);
      this.names = stringOfBytes(bytes.subarray(atomsOffset, end < 0 ? corrupt() : end)).split(' ');
    }
    for (let left = this.long(); left > 0; left--) this.buffers.push(this.buffer());
    for (const fill of this.cellFillings.concat(this.mapFillings)) fill();
    return new Series(blockType, this.contents(0, kinds.BLOCK) as Store<Value[]>, 0, NO_END, false);
  }

  private byte(): number {
    return this.position < this.bytes.length ? this.bytes[this.position++] : corrupt();
  }

  private long(size = 4, start = 0): number {
    let value = start;
    for (let left = size; left > 0; left--) value = value * 0x100 + this.byte();
    return value;
  }

  private count(): number {
    const first = this.byte();
    return first >= format.LONG_COUNT ? this.long() : this.long(first >> 6, first & 0x3f);
  }

  private take(size: number): ArrayBuffer {
    if (size > this.bytes.length - this.position) corrupt();
    return new Uint8Array(this.bytes.subarray(this.position, (this.position += size))).buffer;
  }

  private int(): Int {
    let high = this.bytes[this.position] > format.LONG_COUNT ? this.byte() - format.LONG_COUNT : 0;
    if (high === format.LARGE_HIGH_HALF) high = this.count();
    const low = this.count();
    const sign = -(low & 1);
    return intOfHalves((high >>> 1) ^ sign, ((low >>> 1) | (high << 31)) ^ sign);
  }

  private atom(): Atom {
    return atomOf(this.names[this.count()] ?? corrupt());
  }

  private contents(number: number, kind: number): Buffer['contents'] {
    const buffer = this.buffers[number] as Buffer | undefined;
    return buffer?.kind === kind ? buffer.contents : corrupt();
  }

  private cells(count: number, keep: (value: Value, index: number) => void): void {
    const cells: Later[] = [];
    for (let left = count; left > 0; left--) {
      const first = this.byte();
      const cell = this.cell(first & (format.FLAG - 1), (first & format.FLAG) !== 0);
      cells.push(() => withLineStart(cell(), first >= format.STARTS_LINE));
    }
    this.cellFillings.push(() => cells.forEach((cell, index) => keep(cell(), index)));
  }

  private buffer(): Buffer {
    const kind = this.byte();
    if (kind === kinds.BLOCK) {
      const store = new Store<Value[]>([], this.count(), '');
      this.cells(store.length, (value) => store.items.push(value));
      return { kind, contents: store };
    }
    if (kind === kinds.CONTEXT) {
      const context = newContext();
      const size = this.count();
      for (let at = 0; at < size; at++) if (slotFor(context, this.atom()).index !== at) corrupt();
      this.cells(size, (value, index) => (context.slots[index].value = value));
      return { kind, contents: context };
    }
    if (kind === kinds.HASH_MAP) {
      const [map, pairs] = [new HashMap(), this.count()];
      this.mapFillings.push(() =>
        hashMapOf((this.contents(pairs, kinds.BLOCK) as Store<Value[]>).items, map),
      );
      return { kind, contents: map };
    }
    if (kind < kinds.BINARY || kind > kinds.VECTOR) corrupt();
    const code = kind === kinds.BINARY ? 0 : this.byte();
    const isVector = kind === kinds.VECTOR;
    const forms = isVector ? VECTOR_FORMS : kind <= kinds.BITSET ? ['16'] : format.ENCODINGS;
    const form = forms[isVector ? code - format.FIRST_VECTOR_FORM : code] ?? corrupt();
    const Numbers = isVector ? arrayFor(form) : form === 'ucs2' ? arrayFor('u16') : Uint8Array;
    const items = new Numbers(this.take(this.count() * Numbers.BYTES_PER_ELEMENT));
    return {
      kind: kind === kinds.FILE ? kinds.STRING : kind,
      contents: new Store(items, items.length, form),
    };
  }

  private cell(kind: number, isFlagged: boolean): Later {
    const type = this.types[kind] ?? corrupt();
    if (kind >= kinds.WORD && kind <= kinds.OPTION) return this.word(type as Type<Word>);
    if (kind >= kinds.BINARY && kind <= kinds.SET_PATH) return this.series(type as SeriesType);
    if (kind === kinds.CONTEXT || kind === kinds.HASH_MAP) {
      if (kind === kinds.HASH_MAP) this.count();
      const number = this.count();
      return () => this.contents(number, kind) as Value;
    }
    const value = this.scalar(type, isFlagged);
    return () => value;
  }

  private scalar(type: Type, isFlagged: boolean): Value {
    const real = (): number => new Float64Array(this.take(8))[0];
    switch (type.id) {
      case kinds.UNSET:
        return undefined;
      case kinds.DATATYPE:
        return this.typeSet();
      case kinds.NONE:
        return null;
      case kinds.LOGIC:
        return isFlagged;
      case kinds.CHAR:
        return charOf(this.count() | 0);
      case kinds.INT:
        return isFlagged ? hex(this.int()) : this.int();
      case kinds.DOUBLE:
        return new Double(real());
      case kinds.TIME:
      case kinds.DATE:
        return new Seconds(type as Type<Seconds>, real());
      case kinds.COORD: {
        const parts: number[] = [];
        for (let left = this.byte(); left > 0; left--) parts.push(Number(this.int()));
        return coordOf(parts);
      }
      case kinds.VEC3:
        return vec3Of(
          [0, 1, 2].map(() => new Float32Array(new Uint32Array([this.count()]).buffer)[0]),
        );
      default:
        return type.id === kinds.ERROR ? new Problem('Script', 'A serialized error') : corrupt();
    }
  }

  private typeSet(): Value {
    const id = this.byte();
    if (id !== format.SEVERAL_TYPES) return typeValue(this.types[id] ?? corrupt());
    const halves = [this.long(), this.count()];
    return typeSetOf(
      allTypes()
        .map((type) => type.id)
        .filter((each) => (halves[each >> 5] >> each) & 1),
    );
  }

  private word(type: Type<Word>): Later {
    const binding = this.byte() ? [this.count(), this.count()] : undefined;
    const atom = this.atom();
    return () => {
      const context = binding && (this.contents(binding[0], kinds.CONTEXT) as Context);
      return new Word(
        type,
        atom,
        context ? (context.slots[binding[1]] ?? corrupt()) : UNBOUND,
        false,
      );
    };
  }

  private series(type: SeriesType): Later {
    const number = this.count();
    const range = type.id === kinds.BITSET ? 0 : this.byte();
    if (range > 2) corrupt();
    const index = range > 0 ? this.count() : 0;
    const end = range > 1 ? this.count() : NO_END;
    const kind = Math.min(type.id === kinds.FILE ? kinds.STRING : type.id, kinds.BLOCK);
    return () => new Series(type, this.contents(number, kind) as Store, index, end, false);
  }
}

export function unserialize(data: Value): Block {
  const bytes = kindOf(data) === kinds.BINARY ? bytesOf(data as NumberSeries) : unexpected(data, 1);
  if (!isSerialized(bytes)) scriptError('Invalid serialized data header');
  return new Unserializer(bytes).all();
}
