/** The literals that are not words or blocks. Each reader starts at the literal's first character. */
import { textOfCode } from '../../core/unicode.ts';
import { charOf, Double } from '../scalars.ts';
import { BASE64_DIGITS, binaryOf } from '../types/binaries.ts';
import { digitValue, intOfCodes } from '../types/integers.ts';
import { encoded, fileOf, stringOf } from '../types/strings.ts';
import { DATE_PATTERN, dateOfText, TIME_PATTERN, timeOfText } from '../types/times.ts';
import { coordOf, LONGEST_COORD, vec3Of } from '../types/tuples.ts';
import { vectorOf } from '../types/vectors.ts';
import type { Value } from '../values.ts';
import { ReadError, type Scanner } from './scanner.ts';

const REAL = /^[+-]?\d+(\.\d*)?([eE][+-]?\d*)?/;
const CARET = /\^(?:\(([\da-f]*)\)?|([^]))/gi;

function unescaped(text: string): string {
  if (text.indexOf('^') < 0) return text;
  return text.replace(CARET, (_, digits?: string, character?: string) => {
    if (!character) return textOfCode(Math.min(parseInt(digits!, 16) || 0, 0x10ffff));
    const digit = digitValue(character.charCodeAt(0));
    if (digit < 16) return String.fromCharCode(digit);
    return character === '-' ? '\t' : character === '/' ? '\n' : character;
  });
}

/** Takes from each line as much space as the first has. */
export function unindented(text: string): string {
  const [start, margin] = /^(?:[ \t\r]*\n)*([ \t]*)/.exec(text)!;
  return text.slice(start.length).replace(new RegExp(`\n[ \t]{0,${margin.length}}`, 'g'), '\n');
}

/** `{{` at the end of a line, up to the line that ends in as many closing braces. */
function readIndented(scanner: Scanner): string | undefined {
  if (scanner.peek(1) !== '{') return undefined;
  const [opening, braces] = scanner.match(/^(\{\{+)\r?\n/) ?? [];
  if (!opening) return undefined;
  const closing = new RegExp(`\\}{${braces.length}}(?=\r?\n|$)`, 'g');
  const start = (closing.lastIndex = scanner.position + opening.length);
  const found = closing.exec(scanner.text);
  if (!found) return undefined;
  scanner.position = closing.lastIndex;
  return unindented(scanner.text.slice(start, scanner.text.lastIndexOf('\n', found.index) + 1));
}

function readDelimited(scanner: Scanner): string {
  const start = scanner.position;
  const isQuoted = scanner.peek() === '"';
  for (let depth = 1; depth > 0;) {
    scanner.position++;
    scanner.takeRun(/[^"{}^\n]*/g);
    const next = scanner.peek();
    if (next === '' || (isQuoted && next === '\n')) {
      throw new ReadError('String not terminated', start);
    }
    if (next === '^') scanner.position++;
    else if (next === (isQuoted ? '"' : '}')) depth--;
    else if (next === '{' && !isQuoted) depth++;
  }
  return scanner.text.slice(start + 1, scanner.position++);
}

export function readString(scanner: Scanner): Value {
  return stringOf(unescaped(readIndented(scanner) ?? readDelimited(scanner)));
}

export function readFile(scanner: Scanner): Value {
  scanner.position++;
  const name = scanner.peek() === '"' ? readDelimited(scanner) : scanner.takeRun(/[^\s()[\];]*/g);
  return fileOf(unescaped(name));
}

/** Undefined if the quote starts a lit-word. */
export function readChar(scanner: Scanner): Value {
  if (scanner.peek(1) !== '^' && scanner.peek(2) !== "'") return undefined;
  const quoted = scanner.take(/^'(\^\([\da-f]*\)|\^[^]|[^^])'/i);
  if (!quoted) return undefined;
  const [, digits] = /^'\^\((.*)\)/.exec(quoted) ?? [];
  return charOf(
    digits ? parseInt(digits, 16) & 0xffff : unescaped(quoted.slice(1, -1)).charCodeAt(0),
  );
}

function readBinary(scanner: Scanner, base: string): Value {
  const start = scanner.position;
  const end = scanner.text.indexOf('}', start);
  const digits = scanner.text.slice(start + 2, end).replace(/\s|=+\s*$/g, '');
  const width = base === '2' ? 1 : base === '16' ? 4 : 6;
  const bytes = new Uint8Array((digits.length * width) >> 3);
  let isValid = end >= 0 && /^(2|16|64)$/.test(base);
  let pending = 0;
  let count = 0;
  for (let at = 0, filled = 0; at < digits.length; at++) {
    const digit =
      base === '64' ? BASE64_DIGITS.indexOf(digits[at]) : digitValue(digits.charCodeAt(at));
    isValid &&= digit >= 0 && digit < +base;
    pending = (pending << width) | digit;
    count += width;
    if (count >= 8) bytes[filled++] = pending >> (count -= 8);
  }
  if (!isValid || count > (base === '64' ? 4 : 0)) {
    throw new ReadError('Invalid binary', start, start + 2);
  }
  scanner.position = end + 1;
  return binaryOf(bytes, base);
}

function readVector(scanner: Scanner, form: string): Value {
  const numbers: string[] = [];
  const start = scanner.position;
  scanner.position += 2;
  for (scanner.skipSpace(); scanner.peek() !== ']'; scanner.skipSpace()) {
    const number = scanner.take(/^0x[\da-f]+/i) || scanner.take(REAL);
    if (!number) throw new ReadError('Invalid vector', scanner.peek() ? scanner.position : start);
    numbers.push(number);
  }
  scanner.position++;
  const values = numbers.map((number) => (/x/i.test(number) ? +number : parseFloat(number)));
  return vectorOf(form || (/^[^x]*[.e]/i.test(numbers[0] ?? '') ? 'f32' : 'i32'), values);
}

/** A binary or a vector, with its base or form in front; undefined if there is none here. */
export function readHashed(scanner: Scanner): Value {
  const match = scanner.match(/^(?:(\d*)#\{|([iu](?:16|32)|f32|f64|)#\[)/);
  if (!match) return undefined;
  scanner.position += match[0].length - 2;
  return scanner.peek(1) === '{'
    ? readBinary(scanner, match[1] || '16')
    : readVector(scanner, match[2]);
}

export function intOfText(text: string): Value {
  return intOfCodes(encoded(text, 'latin1'), 0, text.length);
}

function readTuple(scanner: Scanner, first: string): Value {
  const parts = [first];
  const isVec3 = (): boolean => /[.e]/i.test(parts.join());
  while (parts.length < (isVec3() ? 3 : LONGEST_COORD) && scanner.take(/^,[ \t]*/)) {
    parts.push(scanner.take(parts.length < 3 ? REAL : /^[+-]?\d+/) || '0');
  }
  return (isVec3() ? vec3Of : coordOf)(parts.map((part) => parseFloat(part)));
}

export function readNumber(scanner: Scanner): Value {
  const start = scanner.position;
  const hexadecimal = scanner.take(/^0x[\da-fA-F]*/);
  if (hexadecimal) return intOfText(hexadecimal);
  const number = scanner.take(REAL);
  const isWhole = !/[.e]/i.test(number);
  const next = scanner.peek();
  if (next === ',') return readTuple(scanner, number);
  if (!isWhole) return new Double(parseFloat(number));
  if (next !== ':' && next !== '-') return intOfText(number);
  scanner.position = start;
  if (next === ':') return timeOfText(scanner.take(TIME_PATTERN));
  const date = scanner.take(DATE_PATTERN);
  if (date) return dateOfText(date);
  throw new ReadError(`Invalid date "${scanner.take(/^\S*/)}"`, start, scanner.position);
}
