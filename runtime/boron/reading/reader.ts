/** Text to values, for the compiler and for `load`. No word is bound. */
import { fail } from '../errors.ts';
import { withLineStart } from '../lines.ts';
import { blockType, litPathType, parenType, pathType, setPathType } from '../types/blocks.ts';
import { NO_END, Series, Store, type Block, type Provenance } from '../types/series.ts';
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
import { ReadError, Scanner, WORD_PART, WORD_START } from './scanner.ts';

export interface ReadOptions {
  /** Names a position in the text, for tracebacks. */
  placeAt?: Provenance['placeAt'] | undefined;
  /** The default is the running program's. */
  atoms?: Atoms;
  /** How deep blocks may nest. */
  nesting?: number;
  /** Is told where each block's items, or each path's, end. */
  noteEnds?(store: Store, ends: number[]): void;
}

export const TOO_DEEP = 'Blocks are nested too deep';
const DEFAULT_NESTING = 1000;

class Reader extends Scanner {
  private startsLine = false;

  constructor(
    text: string,
    private readonly options: ReadOptions,
  ) {
    super(text);
  }

  /** Reads up to the end of the text, or past the bracket that closes the one at `opening`. */
  items(depth: number, opening?: number): Store<Value[]> {
    const items: Value[] = [];
    const offsets: number[] = [];
    const ends: number[] = [];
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
      offsets.push(this.position);
      items.push(withLineStart(this.value(depth), startsLine));
      ends.push(this.position);
    }
    return this.stored(items, offsets, ends);
  }

  private stored(items: Value[], offsets: number[], ends: number[]): Store<Value[]> {
    const { placeAt, noteEnds } = this.options;
    const store = new Store(items, items.length, '');
    if (placeAt) store.provenance = { placeAt, offsets };
    noteEnds?.(store, ends);
    return store;
  }

  private value(depth: number): Value {
    const { startsLine } = this;
    const next = this.peek();
    if (next === '[' || next === '(') {
      if (depth >= (this.options.nesting ?? DEFAULT_NESTING)) {
        throw new ReadError(TOO_DEEP, this.position);
      }
      const store = this.items(depth + 1, this.position++);
      return new Series(next === '[' ? blockType : parenType, store, 0, NO_END, startsLine);
    }
    if (next === '"' || next === '{') return readString(this);
    if (next === '%') return readFile(this);
    const plain = this.takePlainInt();
    if (plain !== undefined) return plain;
    const literal =
      next === "'" ? readChar(this) : /[#\diuf]/.test(next) ? readHashed(this) : undefined;
    if (literal !== undefined) return literal;
    return /^[+-]?\d/.test(next + this.peek(1)) ? readNumber(this) : this.wordOrPath();
  }

  /** A word with any prefix; undefined if there is none here. */
  private word(startsLine: boolean): Word | undefined {
    const prefix = "':/".indexOf(this.peek());
    const skipped = +(prefix >= 0);
    if (!WORD_START.test(this.peek(skipped))) return undefined;
    const type: Type<Word> = [litWordType, getWordType, optionType][prefix] ?? wordType;
    const first = this.peek(skipped);
    this.position += skipped + 1;
    return this.named(type, first + this.takeWhile(WORD_PART), startsLine);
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
    if (this.peek() === '/') return this.path(first, start);
    if (this.peek() !== ':') return first;
    this.position++;
    return first.type === wordType ? asKind(first, setWordType) : first;
  }

  private path(first: Word, start: number): Value {
    const isQuoted = first.type === litWordType;
    const items: Value[] = [new Word(isQuoted ? wordType : first.type, first.atom, UNBOUND, false)];
    const [offsets, ends] = [[start], [this.position]];
    while (this.peek() === '/') {
      offsets.push(++this.position);
      const digits = this.take(/^[+-]?\d+/);
      const item = digits ? intOfText(digits) : this.peek() === '/' ? undefined : this.word(false);
      if (item === undefined) {
        throw new ReadError(`Invalid path segment "/${this.peek().trim()}"`, this.position - 1);
      }
      items.push(item);
      ends.push(this.position);
    }
    const isSet = this.take(/^:/) !== '';
    const kinds = items.map((item) => (isWord(item) ? kindNamed(item.atom.key) : -1));
    if (!isSet && !isQuoted && kinds.every((kind) => kind >= 0)) return typeSetOf(kinds);
    const type = isQuoted ? litPathType : isSet ? setPathType : pathType;
    return new Series(type, this.stored(items, offsets, ends), 0, NO_END, first.startsLine);
  }

  private strayCharacter(): ReadError {
    const next = this.peek();
    const message = /[#':}/]/.test(next)
      ? `Unexpected ${next}`
      : 'Unprintable/Non-ASCII Input ' + next.charCodeAt(0);
    return new ReadError(message, this.position);
  }
}

/** Throws a `ReadError`. */
export function readBlock(text: string, options: ReadOptions): Block {
  return new Series(blockType, new Reader(text, options).items(0), 0, NO_END, false);
}

/** Names positions in text that starts at a line and column of a file. */
export function placesIn(text: string, file: string, line = 1, column = 1): Provenance['placeAt'] {
  return (offset) => {
    const lines = text.slice(0, offset).split('\n');
    const last = lines.pop()!;
    return `${file}:${line + lines.length}:${last.length + (lines.length > 0 ? 1 : column)}`;
  };
}

/** Raises Boron's own error. */
export function readText(text: string, placeAt?: Provenance['placeAt']): Block {
  try {
    return readBlock(text, { placeAt });
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    const { message, start } = error;
    const place = placeAt?.(start) ?? 'line ' + text.slice(0, start).split('\n').length;
    return fail('Syntax', `${message} (${place})`);
  }
}
