/** How an array's elements are written to a FITS file. */
import {
  COMPLEX,
  type Complex,
  type DataType,
  type Element,
  type Raw,
} from '../../../../runtime/slang/index.ts';
import { storages, type Storage } from './encodings.ts';

export interface Encoder {
  letter: string;
  /** In bytes. */
  size: number;
  /** TZERO or BZERO. */
  zero: number;
  put(view: DataView, at: number, element: Element): void;
}

export function storageFor(type: DataType): Storage | undefined {
  return storages().find((each) => each.type === type || each.shifted?.type === type);
}

export function putterFor(bitpix: number, zero: number): Encoder['put'] {
  switch (bitpix) {
    case 8:
      return (view, at, element) => view.setUint8(at, (element as number) - zero);
    case 16:
      return (view, at, element) => view.setInt16(at, (element as number) - zero);
    case 32:
      return (view, at, element) => view.setInt32(at, (element as number) - zero);
    case 64:
      return (view, at, element) => view.setBigInt64(at, BigInt(element as Raw) - BigInt(zero));
    case -32:
      return (view, at, element) => view.setFloat32(at, element as number);
    default:
      return (view, at, element) => view.setFloat64(at, element as number);
  }
}

function putComplex(view: DataView, at: number, element: Element): void {
  view.setFloat64(at, (element as Complex).real);
  view.setFloat64(at + 8, (element as Complex).imaginary);
}

/** Undefined unless the type is a number's. */
export function encoderFor(type: DataType): Encoder | undefined {
  if (type === COMPLEX) return { letter: 'M', size: 16, zero: 0, put: putComplex };
  const storage = storageFor(type);
  if (!storage) return undefined;
  const zero = storage.type === type ? 0 : storage.shifted!.zero;
  return { letter: storage.letter, size: storage.size, zero, put: putterFor(storage.bitpix, zero) };
}

export const LOGICAL: Encoder = {
  letter: 'L',
  size: 1,
  zero: 0,
  put: (view, at, element) => view.setUint8(at, element === 1 ? 84 : element === 0 ? 70 : 0),
};

/** What a string leaves of its room stays zero. */
export const stringEncoder = (size: number): Encoder => ({
  letter: 'A',
  size,
  zero: 0,
  put(view, at, element) {
    const text = (element as string | null) ?? '';
    for (let index = 0; index < text.length; index++) {
      view.setUint8(at + index, text.charCodeAt(index));
    }
  },
});
