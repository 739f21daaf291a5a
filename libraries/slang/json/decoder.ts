/** JSON to S-Lang's values. It reads bytes, and keeps integers apart from reals, as `JSON.parse` cannot. */
import {
  asString,
  boxDouble,
  BString,
  errorOf,
  integerOf,
  List,
  LONG,
  newStruct,
  Scalar,
  UCHAR,
  untilZero,
  utf8OfCode,
  type Value,
} from '../../../runtime/slang/index.ts';
import { counted, errorClassFor } from '../conventions.ts';

const DEEPEST = 100;
const [QUOTE, BACKSLASH] = [0x22, 0x5c];
const ESCAPES = { written: '"\\/bfnrt', meant: '"\\/\b\f\n\r\t' };
const LONGEST_EXACT = 15;

export const parseError = (): number => errorClassFor('JSON Parse Error');
export const hexOf = (code: number, digits: number): string =>
  ('000' + code.toString(16).toUpperCase()).slice(-digits);

function fitsLong(digits: string, isNegative: boolean): boolean {
  const [bare, most] = [digits.replace(/^0+/, ''), '922337203685477580' + (isNegative ? 8 : 7)];
  return bare.length < most.length || (bare.length === most.length && bare <= most);
}

class Decoder {
  private position = 0;

  constructor(private readonly text: string) {}

  document(): Value {
    if (this.text === '') this.fail('Unexpected empty input string');
    const first = this.peek();
    if (first !== '[' && first !== '{') {
      this.unexpected('JSON data (must be an object or an array)');
    }
    const value = this.value(0);
    if (this.peek() !== '') {
      const kind = first === '[' ? 'array' : 'object';
      this.fail(`Expected end of input after parsing JSON ${kind}, found ${this.found()}`);
    }
    return value;
  }

  /** The message is slsh's, so the place is the error's object. */
  private fail(message: string): never {
    const lines = this.text.slice(0, this.position).split('\n');
    const place = `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
    const error = errorOf(parseError(), message, place);
    error.message += ` (${place})`;
    throw error;
  }

  private found(): string {
    const { text, position: at } = this;
    return at < text.length
      ? `'${text.charAt(at)}' = 0x${hexOf(text.charCodeAt(at), 2)}`
      : 'the end';
  }

  private unexpected(subject: string): never {
    const what = this.position < this.text.length ? 'character ' + this.found() : 'end of input';
    return this.fail(`Unexpected ${what} seen while parsing ${subject}`);
  }

  /** The next character that is not space. */
  private peek(): string {
    for (; ; this.position++) {
      const code = this.text.charCodeAt(this.position);
      if (code !== 0x20 && code !== 0x0a && code !== 0x09 && code !== 0x0d) break;
    }
    return this.text.charAt(this.position);
  }

  private takes(character: string): boolean {
    return this.peek() === character && ++this.position > 0;
  }

  private takesWord(word: string): boolean {
    return (
      this.text.slice(this.position, this.position + word.length) === word &&
      (this.position += word.length) > 0
    );
  }

  private value(depth: number): Value {
    const first = this.peek();
    if (first === '[' || first === '{') {
      if (depth > DEEPEST) this.fail('json text exceeds maximum nesting level of ' + DEEPEST);
      this.position++;
      return first === '[' ? this.array(depth + 1) : this.object(depth + 1);
    }
    if (first === '"') {
      const bytes = this.string();
      return bytes.indexOf('\0') < 0 ? bytes : new BString(bytes);
    }
    if (first === '-' || (first >= '0' && first <= '9')) return this.number();
    if (this.takesWord('true')) return new Scalar(UCHAR, 1);
    if (this.takesWord('false')) return new Scalar(UCHAR, 0);
    return this.takesWord('null') ? null : this.unexpected('a JSON value');
  }

  /** Takes the comma or the bracket after an item. */
  private continues(closing: string, kind: string): boolean {
    if (this.takes(',')) return true;
    if (this.takes(closing)) return false;
    if (this.peek() === '') this.unexpected('a JSON ' + kind);
    return this.fail(
      `Expected ',' or '${closing}' while parsing a JSON ${kind}, found ${this.found()}`,
    );
  }

  private array(depth: number): Value {
    const items: Value[] = [];
    for (let more = !this.takes(']'); more; more = this.continues(']', 'array')) {
      items.push(this.value(depth));
    }
    return new List(items);
  }

  private object(depth: number): Value {
    const struct = newStruct([]);
    for (let more = !this.takes('}'); more; more = this.continues('}', 'object')) {
      if (this.peek() !== '"') {
        this.fail('Expected a string while parsing a JSON object, found ' + this.found());
      }
      const name = untilZero(this.string());
      if (!this.takes(':')) {
        this.fail("Expected a ':' while parsing a JSON object, found " + this.found());
      }
      struct[`$${name}`] = this.value(depth);
    }
    return struct;
  }

  private skipDigits(): void {
    for (let code; (code = this.text.charCodeAt(this.position)) >= 0x30 && code <= 0x39;) {
      this.position++;
    }
  }

  /** Like slsh, it lets digits be missing, and zeros lead. */
  private number(): Value {
    const start = this.position;
    const isNegative = this.takesWord('-');
    this.skipDigits();
    const end = this.position;
    if (this.takesWord('.')) this.skipDigits();
    if (this.takesWord('e') || this.takesWord('E')) {
      if (!this.takesWord('-')) this.takesWord('+');
      this.skipDigits();
    }
    const numeral = this.text.slice(start, this.position);
    if (this.position > end) {
      const real = parseFloat(numeral);
      if (Math.abs(real) === Infinity) this.fail(`Numeric value is too large (${numeral})`);
      return boxDouble(real === real ? real : 0);
    }
    if (numeral.length <= LONGEST_EXACT) return new Scalar(LONG, Number(numeral) || 0);
    const digits = numeral.slice(+isNegative);
    if (!fitsLong(digits, isNegative)) this.fail(`Integer value is too large (${numeral})`);
    return new Scalar(LONG, integerOf(isNegative ? '-' : '', digits, 10));
  }

  private string(): string {
    const { text } = this;
    let bytes = '';
    for (let start = ++this.position; ;) {
      const code = text.charCodeAt(this.position);
      if (code === QUOTE) return bytes + text.slice(start, this.position++);
      if (code === BACKSLASH) {
        bytes += text.slice(start, this.position++) + this.escape();
        start = this.position;
      } else if (code >= 0x20) this.position++;
      else if (code !== code) this.unexpected('a JSON string');
      else this.fail(`Control character 0x${hexOf(code, 2)} in JSON string must be escaped`);
    }
  }

  private codeUnit(): number {
    const digits = this.text.slice(this.position, this.position + 4);
    if (!/^[\da-f]{4}$/i.test(digits)) {
      this.fail('Illegal Unicode escape sequence in JSON string: \\u' + digits);
    }
    this.position += 4;
    return parseInt(digits, 16);
  }

  private escape(): string {
    if (this.position === this.text.length) this.unexpected('a JSON string');
    if (!this.takesWord('u')) {
      const which = ESCAPES.written.indexOf(this.text.charAt(this.position));
      if (which < 0) this.fail(`Illegal escaped character ${this.found()} in JSON string`);
      this.position++;
      return ESCAPES.meant.charAt(which);
    }
    const unit = this.codeUnit();
    const isPair =
      unit >> 10 === 0x36 &&
      /^\\u[dD][c-fC-F]/.test(this.text.slice(this.position, this.position + 4));
    if (!isPair) return unit === 0 ? '\0' : utf8OfCode(unit);
    this.position += 2;
    return utf8OfCode(0x10000 + ((unit & 0x3ff) << 10) + (this.codeUnit() & 0x3ff));
  }
}

export function decodeJson(values: Value[]): Value {
  const [text] = counted(values, 1, 1, 'json_decode (String_Type json_text)');
  return new Decoder(asString(text)).document();
}
