import { Table } from '#builtins';
import type { Cell } from '../../core/cell.ts';
import { textOfCode } from '../../core/unicode.ts';
import { wrongType } from '../control/errors.ts';

export const CHARACTER_NAMES: Record<number, string | undefined> = {
  0: 'null',
  7: 'alarm',
  8: 'backspace',
  9: 'tab',
  10: 'newline',
  13: 'return',
  27: 'escape',
  32: 'space',
  127: 'delete',
};

/** There is one for each code point, so `eq?` compares them. */
export class Char implements Cell {
  readonly text: string;

  constructor(readonly code: number) {
    this.text = textOfCode(code);
  }

  print(asData: boolean): string {
    const { code, text } = this;
    if (!asData) return text;
    const invisible = code < 32 || (code >= 127 && code <= 160) || /\s/.test(text);
    return '#\\' + (CHARACTER_NAMES[code] ?? (invisible ? 'x' + code.toString(16) : text));
  }
}

const latin = /* @__PURE__ */ new Array<Char | undefined>(256);
const others = /* @__PURE__ */ new Table<number, Char>();

function internChar(code: number): Char {
  if (code < 256) return (latin[code] = new Char(code));
  let found = others.get(code);
  if (!found) others.set(code, (found = new Char(code)));
  return found;
}

export function char(code: number): Char {
  return (code < 256 && latin[code]) || internChar(code);
}

export function isScalarValue(code: number): boolean {
  return code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

export function integerToChar(code: number): Char {
  return isScalarValue(code) ? char(code) : wrongType('integer->char', 'a Unicode scalar', code);
}
