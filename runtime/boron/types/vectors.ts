/** `vector!`: numbers of one size. */
import { scriptError, typeError } from '../errors.ts';
import { CONTENTS } from '../formatting.ts';
import { DOUBLE, INT, VECTOR } from '../kinds.ts';
import { Double, kindOf, realOf } from '../scalars.ts';
import { typeOf } from '../values.ts';
import { printedDouble, printedFloat } from './real-digits.ts';
import {
  compareIdentity,
  compareNumbers,
  copyOfNumbers,
  selectByPosition,
  seriesOf,
  viewOf,
  type NumberItems,
  type NumberSeries,
  type SeriesType,
} from './series.ts';
import { Tuple } from './tuples.ts';
import { isWord } from './words.ts';

/** In the order of their numbers in serialized data. */
export const VECTOR_FORMS = ['i16', 'u16', 'i32', 'u32', 'f32', 'f64'];

export function arrayFor(form: string): Uint8ArrayConstructor {
  const arrays = [Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array];
  return (arrays[VECTOR_FORMS.indexOf(form)] ??
    scriptError('Invalid vector! type ' + form)) as never;
}

export function vectorOf(form: string, numbers: number[]): NumberSeries {
  return seriesOf(vectorType, new (arrayFor(form))(numbers) as NumberItems, form);
}

function printedNumbers(vector: NumberSeries): string {
  const { form } = vector.store;
  const print = (number: number): string =>
    form === 'f64'
      ? printedDouble(number)
      : form === 'f32'
        ? printedFloat(number)
        : '' + (number | 0);
  return Array.prototype.map.call(viewOf(vector), print).join(' ');
}

export const vectorType: SeriesType<NumberItems> = {
  name: 'vector!',
  id: VECTOR,
  make: (from) =>
    isWord(from) ? vectorOf(from.atom.key, []) : typeError('make vector! expected word!'),
  convert(from) {
    const kind = kindOf(from);
    if (kind !== INT && kind !== DOUBLE) typeError('convert vector! expected int!/double!');
    return vectorOf(kind === INT ? 'i32' : 'f32', [realOf(from)!]);
  },
  copy: (vector) => copyOfNumbers(vector),
  compare(a, b, test) {
    if (typeOf(a) !== typeOf(b)) return NaN;
    const [x, y] = [a as NumberSeries, b as NumberSeries];
    if (test === 'same') return compareIdentity(x, y);
    return x.store.form === y.store.form && compareNumbers(x, y) === 0 ? 0 : NaN;
  },
  select: (vector, selector) => selectByPosition(vector, selector, 'vector'),
  elementAt: ({ items, form }, index) =>
    form === 'f32' || form === 'f64' ? new Double(items[index]) : items[index],
  setElement({ items, length }, index, value) {
    if (value instanceof Tuple) items.set(value.parts.slice(0, length - index), index);
    else items[index] = realOf(value) ?? items[index];
  },
  toData(vector, depth) {
    const { form } = vector.store;
    if (depth === CONTENTS) return printedNumbers(vector);
    return `${form === 'i32' || form === 'f32' ? '' : form}#[${printedNumbers(vector)}]`;
  },
  toText: printedNumbers,
};
