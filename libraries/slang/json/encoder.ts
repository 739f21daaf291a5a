import {
  asBytes,
  asString,
  BString,
  copyElements,
  fieldNames,
  isStruct,
  joinPrinted,
  List,
  NdArray,
  raise,
  show,
  typeOf,
  UCHAR,
  unbox,
  utf8CodeAt,
  valuesOf,
  type Qualifiers,
  type Value,
} from '../../../runtime/slang/index.ts';
import { errorClassFor } from '../conventions.ts';
import { hexOf } from './decoder.ts';

/** A control, a quote or a backslash; or a byte of UTF-8 with as many others as it calls for. */
const SPECIAL =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^ -~]|["\\]/g;

export const invalidError = (): number => errorClassFor('Invalid JSON Error');

function escaped(sequence: string): string {
  const first = sequence.charCodeAt(0);
  if (sequence.length === 4) return sequence;
  if (sequence.length === 1 && first >= 0x80) return `<${hexOf(first, 2)}>`;
  if (first < 0x7f && /["\\\b\f\n\r\t]/.test(sequence)) {
    return JSON.stringify(sequence).slice(1, -1);
  }
  const code = sequence.length === 3 ? threeByteCode(sequence) : utf8CodeAt(sequence, 0);
  return '\\u' + hexOf(code, 4);
}

/** A surrogate too, which is not valid UTF-8. */
function threeByteCode(bytes: string): number {
  const bits = (at: number): number => bytes.charCodeAt(at) & 0x3f;
  return ((bits(0) & 0x0f) << 12) | (bits(1) << 6) | bits(2);
}

const quoted = (bytes: string): string => '"' + bytes.replace(SPECIAL, escaped) + '"';

export const encodeString = (bytes: string): Value => new BString(quoted(bytes));

function scalarText(value: Value): string {
  const type = typeOf(value);
  if (value === null) return 'null';
  if (typeof value === 'string' || value instanceof BString) return quoted(asBytes(value));
  if (!type.rank) raise(invalidError(), type.name + ' does not represent a JSON data structure');
  if (type !== UCHAR) return show(value);
  const code = unbox(value) as number;
  if (code <= 1) return code ? 'true' : 'false';
  const octal = (0x200 + code).toString(8).slice(1);
  return raise(
    invalidError(),
    `invalid boolean value '\\${octal}'; only '\\000' and '\\001' are allowed`,
  );
}

/** An array of several dimensions is an array of its rows. */
function itemsOf(array: NdArray): Value[] {
  const inner = array.dims.slice(1);
  if (inner.length === 0) return valuesOf(array);
  const size = array.length / array.dims[0];
  const rows: Value[] = [];
  for (let row = 0; row < array.dims[0]; row++) {
    rows.push(new NdArray(array.element, copyElements(array, row * size, (row + 1) * size), inner));
  }
  return rows;
}

export function encodeJson(qualifiers: Qualifiers, subject: Value): string {
  const space = (name: string): string =>
    asString(qualifiers?.[`$${name}`] ?? '').replace(/[^ \t\n\r]/g, '');
  const colon = space('pre_nsep') + ':' + space('post_nsep');
  const [comma, after] = [space('pre_vsep') + ',', space('post_vsep')];
  const indentStart = after.lastIndexOf('\n') + 1 || after.length;
  const [lineBreak, step] = [after.slice(0, indentStart), after.slice(indentStart)];

  function bracketed<Item>(
    brackets: string,
    items: Item[],
    print: (item: Item) => string,
    indent: string,
  ): string {
    const gap = lineBreak + indent + step;
    const inside = items.length > 0 ? gap + joinPrinted(items, print, comma + gap) + lineBreak : '';
    return brackets[0] + inside + indent + brackets[1];
  }

  function text(value: Value, indent: string): string {
    if (value instanceof List || value instanceof NdArray) {
      const items = value instanceof List ? value.items : itemsOf(value);
      return bracketed('[]', items, (item) => text(item, indent + step), indent);
    }
    if (!isStruct(value)) return scalarText(value);
    const member = (name: string): string =>
      quoted(name) + colon + text(value[`$${name}`]!, indent + step);
    return bracketed('{}', fieldNames(value), member, indent);
  }

  return text(subject, '');
}
