import { hasSurrogates } from '#builtins';
import { checkAllocation } from '#limits';
import type { Cell } from '../../core/cell.ts';
import { codesOfText, textOfCodes } from '../../core/unicode.ts';
import { quoted } from '../io/string-escapes.ts';

/**
 * A mutable string with constant-time indexing. Most are never changed and have no characters
 * past U+FFFF, so a JavaScript string serves, with its fast appending and slicing. The others have
 * `codes`, and then `text` is only a cache.
 */
export class SchemeString implements Cell {
  /** Where its characters start in `codes`. It is 0 unless they are shared. */
  start = 0;
  /** A long substring shares the codes of its source, until either is changed. */
  isShared = false;

  constructor(
    public text: string | null,
    public codes: number[] | null,
    readonly length: number,
  ) {}

  codeAt(index: number): number {
    const { codes } = this;
    if (codes === null) return this.text!.charCodeAt(index);
    return codes[this.start + index] ?? this.decodedCodes()[index];
  }

  /** For a string that has `codes`. They are empty if it was appended, and nothing has indexed it yet. */
  decodedCodes(): number[] {
    if (this.codes!.length < this.length) {
      this.codes = codesOfText(this.text!);
      // Two halves of a surrogate pair, which only JavaScript can supply, may have been joined.
      while (this.codes.length < this.length) this.codes.push(0xfffd);
    }
    return this.codes!;
  }

  toString(): string {
    return (this.text ??= textOfCodes(this.codes!, this.start, this.start + this.length));
  }

  print(asData: boolean): string {
    return asData ? quoted(this.toString(), '"') : this.toString();
  }

  equals(other: unknown): boolean {
    if (!(other instanceof SchemeString) || this.length !== other.length) return false;
    if (this.text !== null && other.text !== null) return this.text === other.text;
    let index = 0;
    while (index < this.length && this.codeAt(index) === other.codeAt(index)) index++;
    return index === this.length;
  }
}

/** `text` must have one code unit for each character. */
export function narrowString(text: string): SchemeString {
  return new SchemeString(text, null, text.length);
}

export function stringOfCodes(codes: number[]): SchemeString {
  return new SchemeString(null, codes, codes.length);
}

export function string(text: string): SchemeString {
  if (!hasSurrogates(text)) return narrowString(text);
  const codes = codesOfText(text);
  return new SchemeString(text, codes, codes.length);
}

/** For text that is made from other values, and may be longer than they are. */
export function derivedString(text: string): SchemeString {
  const result = string(text);
  checkAllocation(result.length);
  return result;
}
