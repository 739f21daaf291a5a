/** The syntax of data. `read` builds values with it, and the compiler builds syntax with spans. */
import { END_OF_INPUT, type TextReader } from '../../core/text-streams.ts';
import { textOfCode } from '../../core/unicode.ts';
import { foldCase } from '../data/character-classes.ts';
import { char, CHARACTER_NAMES, isScalarValue } from '../data/characters.ts';
import { ESCAPE_LETTERS, ESCAPED } from './string-escapes.ts';
import { parseNumber } from '../numbers/parsing.ts';
import { string } from '../data/strings.ts';
import type { Value } from '../values.ts';

/** Makes the nodes that a reader returns. Positions are offsets in code units. */
export interface DatumBuilder<Node> {
  /** How deep containers may nest. */
  maxDepth: number;
  atom(value: Value, start: number, end: number): Node;
  symbol(name: string, start: number, end: number): Node;
  list(items: Node[], tail: Node | undefined, start: number, end: number): Node;
  vector(items: Node[], start: number, end: number): Node;
  /** Stands for a labelled datum inside that datum. */
  placeholder(start: number, end: number): Node;
  /** Called when a labelled datum is complete. */
  labelled(datum: Node, placeholder: Node | undefined): void;
  fail(message: string, start: number, end: number): never;
}

/** A datum that has been started and waits for the data inside it. */
type Open<Node> =
  | { kind: 'list' | 'vector'; start: number; closer: number; items: Node[]; dotAt: number }
  | { kind: 'prefix'; start: number; name: Node }
  | { kind: 'label'; start: number; label: Label<Node> }
  | { kind: 'comment'; start: number };

interface Label<Node> {
  datum?: Node;
  placeholder?: Node;
}

const enum Code {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  Space = 32,
  Quote = 34,
  Hash = 35,
  Apostrophe = 39,
  Open = 40,
  Close = 41,
  Comma = 44,
  Semicolon = 59,
  At = 64,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Backquote = 96,
  Bar = 124,
}

const isSpace = (code: number): boolean =>
  code === Code.Space || (code >= Code.Tab && code <= Code.Return);
const isNotBlank = (code: number): boolean => code !== Code.Space && code !== Code.Tab;
const isNotDigit = (code: number): boolean => code < 48 || code > 57;
const endsLine = (code: number): boolean => code === Code.LineFeed || code === Code.Return;
const isDelimiter = (code: number): boolean =>
  code <= Code.Semicolon
    ? isSpace(code) ||
      code === Code.Open ||
      code === Code.Close ||
      code === Code.Quote ||
      code === Code.Semicolon
    : code === Code.Bar || code === Code.OpenBracket || code === Code.CloseBracket;

/** Names from R6RS and older Schemes, which are read and never written. */
const OTHER_CHARACTER_NAMES: Record<number, string | undefined> = {
  0: 'nul',
  10: 'linefeed',
  11: 'vtab',
  12: 'page',
  27: 'esc',
  127: 'rubout',
};

const NO_DOT = -1;

const MAY_BE_NUMBER = /^(\d|[+.-].)/;

export class DatumReader<Node> {
  private labels: Record<string, Label<Node> | undefined> = {};

  constructor(
    private readonly input: TextReader,
    private readonly build: DatumBuilder<Node>,
    public foldCase: boolean,
  ) {}

  private offset(): number {
    return this.input.consumed + this.input.position;
  }

  private fail(message: string, start: number): never {
    return this.build.fail(message, start, this.offset());
  }

  /** The next datum, or undefined at the end of the input. */
  read(): Node | undefined {
    const stack: Open<Node>[] = [];
    this.labels = {};
    for (;;) {
      while (isSpace(this.input.peek())) this.input.position++;
      if (this.input.peek() === END_OF_INPUT) return this.atEnd(stack);
      let datum = this.step(stack);
      if (stack.length > this.build.maxDepth) {
        const limit = this.build.maxDepth;
        this.fail(`the source is nested more than ${limit} deep`, stack[stack.length - 1].start);
      }
      while (datum !== undefined) {
        if (stack.length === 0) return datum;
        datum = this.deliver(datum, stack);
      }
    }
  }

  private atEnd(stack: Open<Node>[]): undefined {
    if (stack.length === 0) return undefined;
    // The outermost list is where a missing parenthesis shows, however deep it is missing.
    const { kind, start } = stack[0];
    const isContainer = kind === 'list' || kind === 'vector';
    const message = isContainer ? `this ${kind} is never closed` : 'the input ends inside a datum';
    return this.build.fail(message, start, start + 1);
  }

  /** Gives a datum to the one that waits for it, and returns that one if it is now complete. */
  private deliver(datum: Node, stack: Open<Node>[]): Node | undefined {
    const open = stack[stack.length - 1];
    if (open.kind === 'list' || open.kind === 'vector') return void open.items.push(datum);
    stack.pop();
    if (open.kind === 'prefix') {
      return this.build.list([open.name, datum], undefined, open.start, this.offset());
    }
    if (open.kind !== 'label') return undefined;
    if (datum === open.label.placeholder) this.fail('a label cannot stand for itself', open.start);
    this.build.labelled((open.label.datum = datum), open.label.placeholder);
    return datum;
  }

  /** Reads one token. Returns the datum that it completes, if any. */
  private step(stack: Open<Node>[]): Node | undefined {
    const { input, build } = this;
    const start = this.offset();
    const code = input.peek();
    if (!isDelimiter(code) && code !== Code.Hash) {
      if (code !== Code.Apostrophe && code !== Code.Backquote && code !== Code.Comma) {
        return this.word(stack, start);
      }
    }
    input.read();
    switch (code) {
      case Code.Open:
      case Code.OpenBracket: {
        const closer = code === Code.Open ? Code.Close : Code.CloseBracket;
        return void stack.push({ kind: 'list', start, closer, items: [], dotAt: NO_DOT });
      }
      case Code.Close:
      case Code.CloseBracket:
        return this.close(stack, code, start);
      case Code.Semicolon:
        return void input.readUntil(endsLine);
      case Code.Quote:
        return build.atom(string(this.delimited(code, start)), start, this.offset());
      case Code.Bar:
        return build.symbol(this.delimited(code, start), start, this.offset());
      case Code.Hash:
        return this.hashSyntax(stack, start);
      default: {
        const splicing = code === Code.Comma && input.peek() === Code.At && input.read();
        const unquote = splicing ? 'unquote-splicing' : 'unquote';
        const name =
          code === Code.Comma ? unquote : code === Code.Backquote ? 'quasiquote' : 'quote';
        return void stack.push({
          kind: 'prefix',
          start,
          name: build.symbol(name, start, this.offset()),
        });
      }
    }
  }

  private word(stack: Open<Node>[], start: number): Node | undefined {
    const text = this.input.readUntil(isDelimiter);
    if (text === '.') {
      const open = stack[stack.length - 1];
      if (open?.kind !== 'list' || open.items.length === 0 || open.dotAt !== NO_DOT) {
        this.fail('a dot belongs before the last datum of a list', start);
      }
      open.dotAt = open.items.length;
      return undefined;
    }
    const number = MAY_BE_NUMBER.test(text) && parseNumber(text, 10);
    if (number !== false) return this.build.atom(number, start, this.offset());
    return this.build.symbol(this.foldCase ? foldCase(text) : text, start, this.offset());
  }

  private close(stack: Open<Node>[], closer: number, at: number): Node {
    const open = stack.pop();
    const text = textOfCode(closer);
    if (!open) this.fail(`this ${text} closes nothing`, at);
    if (open.kind !== 'list' && open.kind !== 'vector') this.fail(`no datum before ${text}`, at);
    if (open.closer !== closer) this.fail(`expected ${textOfCode(open.closer)}, not ${text}`, at);
    const { items, start, dotAt } = open;
    if (open.kind === 'vector') return this.build.vector(items, start, this.offset());
    if (dotAt !== NO_DOT && dotAt !== items.length - 1) {
      this.fail('exactly one datum must follow the dot', at);
    }
    return this.build.list(items, dotAt === NO_DOT ? undefined : items.pop(), start, this.offset());
  }

  /** The text of a string, or of a symbol between bars. */
  private delimited(delimiter: number, start: number): string {
    const stops = (code: number): boolean =>
      code === delimiter ||
      code === Code.Backslash ||
      (code === Code.Return && delimiter === Code.Quote);
    for (let text = ''; ;) {
      text += this.input.readUntil(stops);
      const code = this.input.read();
      if (code === delimiter) return text;
      if (code === END_OF_INPUT) {
        const what = delimiter === Code.Quote ? 'string' : 'symbol';
        this.build.fail(`this ${what} is never closed`, start, start + 1);
      }
      if (code === Code.Backslash) text += this.escape();
      else if (this.input.peek() !== Code.LineFeed) text += '\n';
    }
  }

  private escape(): string {
    const { input } = this;
    const start = this.offset() - 1;
    if (isSpace(input.peek())) {
      input.readUntil(isNotBlank);
      const end = input.read();
      if (!endsLine(end)) this.fail('only blanks may follow a backslash that ends a line', start);
      if (end === Code.Return && input.peek() === Code.LineFeed) input.read();
      input.readUntil(isNotBlank);
      return '';
    }
    if (input.peek() === END_OF_INPUT) return '';
    const letter = textOfCode(input.read());
    if ('"|\\'.indexOf(letter) >= 0) return letter;
    if (letter === 'x' || letter === 'X') {
      const code = scalarOf(input.readUntil(isDelimiter));
      if (code !== undefined && input.read() === Code.Semicolon) return textOfCode(code);
      this.fail('expected a Unicode scalar in hexadecimal and a semicolon, as in \\x41;', start);
    }
    const escaped = ESCAPED.charAt(ESCAPE_LETTERS.indexOf(letter));
    return escaped || this.fail(`unknown escape \\${letter}`, start);
  }

  private hashSyntax(stack: Open<Node>[], start: number): Node | undefined {
    const { input, build } = this;
    const code = input.peek();
    if (!isNotDigit(code)) return this.label(stack, start);
    if (code === Code.Open || code === Code.Semicolon || code === Code.Bar) input.read();
    if (code === Code.Open) {
      return void stack.push({
        kind: 'vector',
        start,
        closer: Code.Close,
        items: [],
        dotAt: NO_DOT,
      });
    }
    if (code === Code.Semicolon) return void stack.push({ kind: 'comment', start });
    if (code === Code.Bar) return void this.blockComment(start);
    if (code === Code.Backslash) return build.atom(this.character(start), start, this.offset());
    const text = '#' + input.readUntil(isDelimiter);
    const word = text.toLowerCase();
    if (word === '#!fold-case' || word === '#!no-fold-case') {
      return void (this.foldCase = word === '#!fold-case');
    }
    if (word === '#!r7rs' || word === '#!r6rs') return undefined;
    if (start === 0 && /^#!($|\/)/.test(word)) return void input.readUntil(endsLine);
    if (word === '#u8' && input.peek() === Code.Open) {
      return build.atom(this.bytevector(start), start, this.offset());
    }
    const isBoolean = /^#(t|f|true|false)$/.test(word);
    const value = isBoolean ? word.charAt(1) === 't' : parseNumber(text, 10);
    if (!isBoolean && value === false) this.fail(`unknown syntax ${text}`, start);
    return build.atom(value, start, this.offset());
  }

  private bytevector(start: number): Uint8Array {
    const { build } = this;
    const notByte = (from: number, to: number): never =>
      build.fail('a bytevector holds exact integers from 0 to 255', from, to);
    const bytes = new DatumReader<number | number[]>(
      this.input,
      {
        maxDepth: build.maxDepth,
        atom: (value, from, to) =>
          typeof value === 'number' && value >= 0 && value <= 255 ? value : notByte(from, to),
        list: (items, tail, from, to) =>
          from === start + 3 && tail === undefined ? (items as number[]) : notByte(from, to),
        symbol: (_name, from, to) => notByte(from, to),
        vector: (_items, from, to) => notByte(from, to),
        placeholder: notByte,
        labelled: () => undefined,
        fail: (message, from, to) => build.fail(message, from, to),
      },
      false,
    ).read();
    return new Uint8Array(bytes as number[]);
  }

  private label(stack: Open<Node>[], start: number): Node | undefined {
    const number = Number(this.input.readUntil(isNotDigit));
    const mark = this.input.read();
    if (mark === '='.charCodeAt(0)) {
      return void stack.push({ kind: 'label', start, label: (this.labels[number] = {}) });
    }
    if (mark !== Code.Hash) this.fail(`expected #${number}= or #${number}#`, start);
    const label = this.labels[number] ?? this.fail(`no datum has the label ${number}`, start);
    return label.datum ?? (label.placeholder ??= this.build.placeholder(start, this.offset()));
  }

  private blockComment(start: number): void {
    for (let depth = 1; depth > 0;) {
      const code = this.input.read();
      if (code === END_OF_INPUT) this.build.fail('this comment is never closed', start, start + 2);
      const pair = code === Code.Bar ? Code.Hash : code === Code.Hash ? Code.Bar : undefined;
      if (this.input.peek() !== pair) continue;
      this.input.read();
      depth += code === Code.Hash ? 1 : -1;
    }
  }

  private character(start: number): Value {
    this.input.read();
    const first = this.input.read();
    if (first === END_OF_INPUT) this.fail('the input ends inside a character', start);
    const rest = isDelimiter(first) ? '' : this.input.readUntil(isDelimiter);
    if (rest === '') return char(first);
    const name = (textOfCode(first) + rest).toLowerCase();
    for (const names of [CHARACTER_NAMES, OTHER_CHARACTER_NAMES]) {
      for (const code in names) if (names[code] === name) return char(Number(code));
    }
    const code = name.charAt(0) === 'x' ? scalarOf(rest) : undefined;
    return char(code ?? this.fail(`unknown character #\\${textOfCode(first)}${rest}`, start));
  }
}

function scalarOf(digits: string): number | undefined {
  const code = parseInt(digits, 16);
  return /^[\da-f]+$/i.test(digits) && isScalarValue(code) ? code : undefined;
}
