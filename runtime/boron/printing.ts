import { printing } from './formatting.ts';
import { typeOf, type Value } from './values.ts';

export function toData(value: Value, depth = 0): string {
  return typeof value === 'number' ? '' + value : typeOf(value).toData(value, depth);
}

export function toText(value: Value): string {
  if (typeof value === 'number') return '' + value;
  const type = typeOf(value);
  return type.toText ? type.toText(value) : type.toData(value, 0);
}

export function toEscapedData(value: Value, depth = 0): string {
  printing.escapesChars = true;
  try {
    return toData(value, depth);
  } finally {
    printing.escapesChars = false;
  }
}
