/** Text to values, for the compiler and for `load`. No word is bound. */
import { withLineStart } from '../lines.ts';
import { NO_END, Series, Store, type Provenance, type SeriesType } from '../types/series.ts';
import { kindNamed, typeSetOf } from '../types/type-sets.ts';
import {
  asKind,
  atomOf,
  getWordType,
  isWord,
  litWordType,
  optionType,
  setWordType,
  UNBOUND,
  Word,
  wordType,
  type Atoms,
} from '../types/words.ts';
import type { Type, Value } from '../values.ts';
import { intOfText, readChar, readFile, readHashed, readNumber, readString } from './literals.ts';
import { ReadError, Scanner } from './scanner.ts';

export interface ReadOptions {
  /** Names a position in the text, for tracebacks. */
  placeAt?: Provenance['placeAt'] | undefined;
  /** The default is the running program's. */
  atoms?: Atoms;
  /** How deep blocks may nest. */
  nesting?: number;
}

/** The reader is given these, since to make a block of a string is to read it. */
export type CellTypes = Record<
  'block' | 'paren' | 'path' | 'litPath' | 'setPath',
  SeriesType<Value[]>
>;

export const TOO_DEEP = 'Blocks are nested too deep';
const DEFAULT_NESTING = 1000;

const kindNamedBy = (item: Value): number => (isWord(item) ? kindNamed(item.atom.key) : -1);

export class Reader extends Scanner {
  /** A line ends just before the item that is being read. */
  startsLine = false;
  /** The items of the blocks that are open, up to `height`. Each block gets an array with no room to spare. */
  private readonly stack: Value[] = [null, null, null, null];
  private height = 0;

  constructor(
    text: string,
    private readonly types: CellTypes,
    private readonly options: ReadOptions,
  ) {
    super(text);
  }

  /** Reads up to the end of the text, or past the bracket that closes the one at `opening`. */
  items(depth: number, opening?: number): Store<Value[]> {
    const { stack } = this;
    const start = this.height;
    const offsets: number[] | undefined = this.options.placeAt && [];
    for (;;) {
      this.startsLine = this.skipSpace();
      const next = this.peek();
      if (next === '' && opening !== undefined) {
        throw new ReadError('Block or paren not closed', opening);
      }
      if (next === '') break;
      if (next === ']' || next === ')') {
        if (opening === undefined) {
          throw new ReadError(`End of block '${next}' has no opening match`, this.position);
        }
        this.position++;
        break;
      }
      const { startsLine } = this;
      offsets?.push(this.position);
      const item = this.value(depth);
      stack[this.height++] = startsLine ? withLineStart(item, true) : item;
    }
    const items = stack.slice(start, this.height);
    this.height = start;
    return this.stored(items, offsets);
  }

  private stored(items: Value[], offsets: number[] | undefined): Store<Value[]> {
    const { placeAt } = this.options;
    const store = new Store(items, items.length, '');
    if (placeAt) store.provenance = { placeAt, offsets: offsets! };
    return store;
  }

  value(depth: number): Value {
    const { startsLine } = this;
    const next = this.peek();
    if (next === '[' || next === '(') {
      if (depth >= (this.options.nesting ?? DEFAULT_NESTING)) {
        throw new ReadError(TOO_DEEP, this.position);
      }
      const store = this.items(depth + 1, this.position++);
      return new Series(
        next === '[' ? this.types.block : this.types.paren,
        store,
        0,
        NO_END,
        startsLine,
      );
    }
    // The commonest item. Only `i16#[…]` and its kin start with a letter and are not words.
    const code = this.codeAt(this.position);
    if (code >= 0x41 && code <= 0x7a && this.peek(3) !== '#') return this.wordOrPath();
    if (next === '"' || next === '{') return readString(this);
    if (next === '%') return readFile(this);
    if (next === "'") return readChar(this) ?? this.wordOrPath();
    const literal = this.takePlainNumber() ?? readHashed(this);
    if (literal !== undefined) return literal;
    return /^[+-]?\d/.test(next + this.peek(1)) ? readNumber(this) : this.wordOrPath();
  }

  /** A word with any prefix; undefined if there is none here. */
  private word(startsLine: boolean): Word | undefined {
    const start = this.position;
    const prefix = this.peek();
    let type: Type<Word> = prefix === "'" ? litWordType : prefix === ':' ? getWordType : wordType;
    if (prefix === '/') type = optionType;
    if (type !== wordType) this.position++;
    const name = this.takeName();
    if (name) return this.named(type, name, startsLine);
    this.position = start;
  }

  private named(type: Type<Word>, name: string, startsLine: boolean): Word {
    return new Word(type, atomOf(name, this.options.atoms), UNBOUND, startsLine);
  }

  private wordOrPath(): Value {
    const start = this.position;
    const first = this.word(this.startsLine);
    if (!first) {
      const slash = this.take(/^[':]?\/(?!\/)/);
      if (slash) {
        return this.named(
          slash[0] === "'" ? litWordType : slash[0] === ':' ? getWordType : wordType,
          '/',
          false,
        );
      }
      throw this.strayCharacter();
    }
    const next = this.peek();
    if (next === '/') return this.path(first, start);
    if (next !== ':') return first;
    this.position++;
    return first.type === wordType ? asKind(first, setWordType) : first;
  }

  private path(first: Word, start: number): Value {
    const isQuoted = first.type === litWordType;
    const items: Value[] = [new Word(isQuoted ? wordType : first.type, first.atom, UNBOUND, false)];
    const offsets = [start];
    while (this.peek() === '/') {
      offsets.push(++this.position);
      const digits = this.takeRun(/(?:[+-]?\d+)?/g);
      const item = digits ? intOfText(digits) : this.peek() === '/' ? undefined : this.word(false);
      if (item === undefined) {
        throw new ReadError(`Invalid path segment "/${this.peek().trim()}"`, this.position - 1);
      }
      items.push(item);
    }
    const isSet = this.takeRun(/:?/g) !== '';
    if (!isSet && !isQuoted && items.every((item) => kindNamedBy(item) >= 0)) {
      return typeSetOf(items.map(kindNamedBy));
    }
    const type = this.types[isQuoted ? 'litPath' : isSet ? 'setPath' : 'path'];
    return new Series(type, this.stored(items, offsets), 0, NO_END, first.startsLine);
  }

  private strayCharacter(): ReadError {
    const next = this.peek();
    const message = /[#':}/]/.test(next)
      ? `Unexpected ${next}`
      : 'Unprintable/Non-ASCII Input ' + next.charCodeAt(0);
    return new ReadError(message, this.position);
  }
}

/** Names positions in text that starts at a line and column of a file. */
export function placesIn(text: string, file: string, line = 1, column = 1): Provenance['placeAt'] {
  return (offset) => {
    const lines = text.slice(0, offset).split('\n');
    const last = lines.pop()!;
    return `${file}:${line + lines.length}:${last.length + (lines.length > 0 ? 1 : column)}`;
  };
}
