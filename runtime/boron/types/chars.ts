import { typeError } from '../errors.ts';
import { padded, printing } from '../formatting.ts';
import { CHAR, STRING } from '../kinds.ts';
import { Char, charOf, integerOf, kindOf } from '../scalars.ts';
import type { Type } from '../values.ts';
import { compareIntegers, lowBits, operateOnIntegers } from './integers.ts';
import { sizeOf, type NumberSeries } from './series.ts';

/** A control character or a caret, as a literal has it. */
export function caretForm(character: string): string {
  const named = '\t\n'.indexOf(character);
  if (named >= 0) return '^' + '-/'[named];
  return '^' + (character < ' ' ? character.charCodeAt(0).toString(16).toUpperCase() : character);
}

export const charType: Type<Char> = {
  name: 'char!',
  id: CHAR,
  make(from) {
    if (kindOf(from) === STRING) {
      const text = from as NumberSeries;
      return sizeOf(text) > 0 ? charOf(text.store.items[text.index]) : null;
    }
    return charOf(lowBits(integerOf(from) ?? typeError('make char! expected char!/int!/string!')));
  },
  compare: (a, b) => compareIntegers(a, b),
  operate: (operator, a, b) => operateOnIntegers(operator, a, b),
  toData(char) {
    const code = char.code & 0xffff;
    const character = String.fromCharCode(code);
    if (code > 0x7f && printing.escapesChars) {
      return `'^(${padded(code.toString(16).toUpperCase(), code > 0xff ? 4 : 2)})'`;
    }
    return `'${code < 0x10 || character === '^' || character === "'" ? caretForm(character) : character}'`;
  },
  toText: ({ code }) => String.fromCharCode(code),
};
