/** Sets of characters, as `strtok`, `strtrim` and `strtrans` take them: `"^a-z\\d"`. */
import { INVALID_PARAMETER, NOT_IMPLEMENTED, raise } from '../control/errors.ts';
import * as classes from './character-classes.ts';
import { characterAt, sizeOfCharacter } from './characters.ts';
import { remembering } from './remembering.ts';

export type CharacterTest = (code: number) => boolean;

/** A character, a range or a class. */
export interface SetPart {
  kind: 'character' | 'range' | 'class';
  first: number;
  last: number;
  has: CharacterTest;
}

/** By the letter after a backslash, and by the name in `[:name:]`. */
const CLASSES: [string, string, CharacterTest][] = [
  ['7', '', classes.isAsciiCode],
  [',', 'punct', classes.isPunctuation],
  ['a', 'alpha', classes.isAlphabetic],
  ['b', 'blank', classes.isBlank],
  ['c', 'cntrl', classes.isControl],
  ['d', 'digit', classes.isDigit],
  ['g', 'graph', classes.isGraphic],
  ['l', 'lower', classes.isLower],
  ['p', 'print', classes.isPrintable],
  ['s', 'space', classes.isSpace],
  ['u', 'upper', classes.isUpper],
  ['w', 'alnum', classes.isAlphanumeric],
  ['x', 'xdigit', classes.isHexDigit],
];

function classPart(letter: string | undefined, name: string | undefined): SetPart {
  const found = CLASSES.filter((each) => each[0] === letter || each[1] === name)[0];
  if (found) return { kind: 'class', first: 0, last: 0, has: found[2] };
  if (letter) raise(INVALID_PARAMETER, `Invalid character class '${letter}'.`);
  return raise(NOT_IMPLEMENTED, 'Character class in range specification is unknown or unsupported');
}

export function partsOfSet(text: string): SetPart[] {
  const parts: SetPart[] = [];
  let at = 0;
  const next = (): number => {
    const code = characterAt(text, at);
    at += sizeOfCharacter(code);
    return code;
  };
  while (at < text.length) {
    const lead = text.charAt(at);
    const named =
      (lead === '\\' || lead === '[') && /^(?:\\([^\\^])|\[:(\w+):\])/.exec(text.slice(at));
    if (named) {
      parts.push(classPart(named[1], named[2]));
      at += named[0].length;
      continue;
    }
    if (lead === '\\' && at + 1 < text.length) at++;
    const first = next();
    const isRange = text.charAt(at) === '-' && at + 1 < text.length;
    if (isRange) at++;
    const last = isRange ? next() : first;
    const [low, high] = [Math.min(first, last), Math.max(first, last)];
    parts.push({
      kind: isRange ? 'range' : 'character',
      first,
      last,
      has: (code) => code >= low && code <= high,
    });
  }
  return parts;
}

export const compileSet = /* @__PURE__ */ remembering((text): CharacterTest => {
  const isInverted = text.charAt(0) === '^';
  const parts = partsOfSet(text.slice(+isInverted));
  const has: CharacterTest = (code) => parts.some((part) => part.has(code)) !== isInverted;
  const ascii = new Array<boolean | undefined>(0x80);
  return (code) => (code >>> 0 < 0x80 ? (ascii[code] ??= has(code)) : has(code));
});

/** Where the run of characters from `at` ends, which are all in the set or, without `wanted`, all outside it. */
export function endOfRun(string: string, at: number, has: CharacterTest, wanted: boolean): number {
  while (at < string.length) {
    const code = characterAt(string, at);
    if (has(code) !== wanted) break;
    at += sizeOfCharacter(code);
  }
  return at;
}
