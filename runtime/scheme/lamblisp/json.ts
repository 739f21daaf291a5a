/** JSON. The engine's own parser would reorder keys, round large integers and read 1.0 as 1. */
import { isBytes } from '#builtins';
import { joinPrinted } from '../../core/sizes.ts';
import { Char } from '../data/characters.ts';
import { fail, signal, wrongType } from '../control/errors.ts';
import { listLength, listToArray } from '../data/lists.ts';
import { Flonum } from '../numbers/flonum.ts';
import { isExactInteger } from '../numbers/integers.ts';
import { parseNumber } from '../numbers/parsing.ts';
import { isReal, toDouble } from '../numbers/tower.ts';
import { SchemeString, string } from '../data/strings.ts';
import { SchemeSymbol, symbol } from '../data/symbols.ts';
import { isPair, listOf, type Value, type Pair } from '../values.ts';
import { dictionaryToAlist, isDictionary } from './dictionaries.ts';

/** It also ends the walk of a circular list. */
const DEEPEST = 500;

class JsonReader {
  private index = 0;

  constructor(private readonly text: string) {}

  private expected(what: string): never {
    return signal('read', string(`json-read: expected ${what} at index ${this.index}`), []);
  }

  /** The next character that is not white space, or '' at the end. */
  private peek(): string {
    while (/[ \t\r\n]/.test(this.text.charAt(this.index))) this.index++;
    return this.text.charAt(this.index);
  }

  private skips(character: string): boolean {
    const isNext = this.peek() === character;
    if (isNext) this.index++;
    return isNext;
  }

  document(): Value {
    const value = this.value(0);
    return this.peek() === '' ? value : this.expected('the end');
  }

  private value(depth: number): Value {
    if (depth > DEEPEST) this.expected(`no more than ${DEEPEST} levels`);
    if (this.skips('[')) return this.items(']', () => this.value(depth + 1));
    if (this.skips('{')) return this.items('}', () => this.member(depth + 1));
    return this.peek() === '"' ? this.string() : this.word();
  }

  private items(closer: string, read: () => Value): Value {
    const items: Value[] = [];
    while (!this.skips(closer)) {
      if (items.length > 0 && !this.skips(',')) this.expected(`, or ${closer}`);
      items.push(read());
    }
    return listOf(items);
  }

  private member(depth: number): Pair {
    const key = this.peek() === '"' ? this.string() : this.expected('a key');
    return this.skips(':') ? { car: key, cdr: this.value(depth) } : this.expected(':');
  }

  private string(): SchemeString {
    const { text, index } = this;
    let end = index + 1;
    while (end < text.length && text.charAt(end) !== '"') end += text.charAt(end) === '\\' ? 2 : 1;
    let contents: string;
    try {
      contents = JSON.parse(text.slice(index, end + 1));
    } catch {
      return this.expected('a well-formed string');
    }
    this.index = end + 1;
    return string(contents);
  }

  private word(): Value {
    let end = this.index;
    while (/[\w.+-]/.test(this.text.charAt(end))) end++;
    const word = this.text.slice(this.index, end);
    const isNumber = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/.test(word);
    if (!isNumber && !/^(true|false|null)$/.test(word)) this.expected('a value');
    this.index = end;
    return isNumber ? parseNumber(word) : word === 'null' ? symbol(word) : word === 'true';
  }
}

export function readJson(text: SchemeString): Value {
  return new JsonReader(text.toString()).document();
}

function textOfAtom(value: Value): string | undefined {
  if (value instanceof SchemeString) return value.toString();
  if (value instanceof Char) return value.text;
  return value instanceof SchemeSymbol && value.name !== 'null' ? value.name : undefined;
}

const isMember = (item: Value): boolean => isPair(item) && textOfAtom(item.car) !== undefined;

export function writeJson(value: Value, depth = 0): string {
  if (depth > DEEPEST) fail(`json-write: the value is circular, or over ${DEEPEST} levels deep`);
  const text = textOfAtom(value);
  if (text !== undefined) return JSON.stringify(text);
  if (value instanceof SchemeSymbol) return 'null';
  if (typeof value === 'boolean' || isExactInteger(value)) return String(value);
  if (isReal(value) && isFinite(toDouble(value))) return new Flonum(toDouble(value)).print();
  if (isBytes(value)) return `[${Array.prototype.join.call(value, ',')}]`;

  const isObject = isDictionary(value);
  if (isObject) value = dictionaryToAlist('json-write', value);
  const isList = listLength(value) >= 0;
  if (!isList && !Array.isArray(value)) wrongType('json-write', 'a value that JSON has', value);
  const items = isList ? listToArray('json-write', value) : (value as Value[]);
  if (!isObject && !(isList && items.length > 0 && items.every(isMember))) {
    return `[${joinPrinted(items, (item) => writeJson(item, depth + 1), ',')}]`;
  }
  const member = ({ car, cdr }: Pair): string => {
    const key = textOfAtom(car) ?? wrongType('json-write', 'a string or symbol as a key', car);
    return `${JSON.stringify(key)}:${writeJson(cdr, depth + 1)}`;
  };
  return `{${joinPrinted(items as Pair[], member, ',')}}`;
}
