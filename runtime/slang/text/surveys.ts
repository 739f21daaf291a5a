/**
 * Where the characters of a UTF-8 string are. The latest few strings are remembered, so that a loop over
 * `substr (s, i, 1)` or with `i <= strlen (s)` reads `s` once.
 */
import { isAscii } from '../values/byte-strings.ts';
import {
  characterBefore,
  isCombining,
  isUtf8Mode,
  sizeOfCharacter,
  utf8CodeAt,
} from './characters.ts';

interface Survey {
  string: string;
  characters: number;
  /** Those that are not combining. */
  visible: number;
  /** The character that was last asked for, and its offset. */
  index: number;
  offset: number;
}

/** To look through so many bytes costs no more than to find a survey. */
const SHORT = 48;
const REMEMBERED = 4;
const surveys: Survey[] = [];
let oldest = 0;

/** Only for UTF-8 mode. */
export function surveyOf(string: string): Survey {
  for (let at = 0; at < surveys.length; at++) {
    if (surveys[at].string !== string) continue;
    // An equal string takes the place of the old one, so that the next comparison is of addresses.
    surveys[at].string = string;
    return surveys[at];
  }
  let characters = string.length;
  let combining = 0;
  for (let at = string.search(/[^\0-\x7f]/); at >= 0 && at < string.length;) {
    const code = utf8CodeAt(string, at);
    const size = sizeOfCharacter(code);
    if (isCombining(code)) combining++;
    characters -= size - 1;
    at += size;
  }
  oldest = (oldest % REMEMBERED) + 1;
  const visible = characters - combining;
  return (surveys[oldest - 1] = { string, characters, visible, index: 0, offset: 0 });
}

/** Whether each byte of it is a character. */
export function isSingleByte(string: string): boolean {
  if (string.length <= SHORT) return isAscii(string) || !isUtf8Mode();
  return !isUtf8Mode() || surveyOf(string).characters === string.length;
}

/** Where a character starts, or the end of the string. Only for UTF-8 mode. */
export function offsetOf(string: string, wanted: number): number {
  const survey = surveyOf(string);
  if (wanted >= survey.characters) return string.length;
  let { index, offset } = survey;
  if (wanted < index - wanted) index = offset = 0;
  for (; index < wanted; index++) offset += sizeOfCharacter(utf8CodeAt(string, offset));
  for (; index > wanted; index--) offset = characterBefore(string, offset);
  survey.index = index;
  return (survey.offset = offset);
}
