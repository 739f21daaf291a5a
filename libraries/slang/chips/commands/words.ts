import { quoted } from '../../varmm/faults.ts';
import { DIRECTIONS, refuse, type Direction } from '../figure.ts';
import { checkedSize } from '../settings.ts';
import { isOneOf } from '../vocabulary.ts';

interface Word {
  text: string;
  isQuoted: boolean;
}

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?$/i;

export const numberIn = (text: string): number | undefined =>
  NUMBER.test(text) ? Number(text.replace(/d/i, 'e')) : undefined;

/** Where a word ends: at a space, unless that is in the brackets of a filter or an expression. */
function endOfWord(line: string, start: number): number {
  let [at, depth] = [start, 0];
  for (; at < line.length && (depth > 0 || !/[ \t]/.test(line[at])); at++) {
    if ('[('.includes(line[at])) depth++;
    else if ('])'.includes(line[at])) depth--;
  }
  return at;
}

/** Backslashes are left for TeX, except before the closing kind of quote. */
function wordsOf(line: string): Word[] {
  const words: Word[] = [];
  for (let at = 0; at < line.length && !'#%'.includes(line[at]);) {
    const first = line[at];
    if (first === ' ' || first === '\t') at++;
    else if (first === '"' || first === "'") {
      let text = '';
      for (at++; line[at] !== first; at++) {
        if (at >= line.length) refuse('a quotation is not closed');
        text += line[at] === '\\' && line[at + 1] === first ? line[++at] : line[at];
      }
      words.push({ text, isQuoted: true });
      at++;
    } else words.push({ text: line.slice(at, (at = endOfWord(line, at))), isQuoted: false });
  }
  return words;
}

/** The words of a command, taken from the front. */
export class Words {
  private constructor(
    private readonly words: Word[],
    private at: number,
  ) {}

  static of(line: string): Words {
    return new Words(wordsOf(line), 0);
  }

  copy(): Words {
    return new Words(this.words, this.at);
  }

  startsWith(keywords: readonly string[]): boolean {
    return this.copy().keyword(keywords) !== undefined;
  }

  get remaining(): number {
    return this.words.length - this.at;
  }

  expected(what: string): never {
    const next = this.words[this.at];
    return refuse(
      `expected ${what}, but ${next ? `found ${quoted(next.text)}` : 'the command ends'}`,
    );
  }

  end(): void {
    if (this.remaining > 0) this.expected('the end of the command');
  }

  /** Takes the next word if it is one of these, in any case. */
  keyword<Keyword extends string>(keywords: readonly Keyword[]): Keyword | undefined {
    const next = this.words[this.at];
    const text = next?.text.toLowerCase();
    if (!isOneOf(keywords, text) || next.isQuoted) return undefined;
    this.at++;
    return text;
  }

  oneOf<Keyword extends string>(keywords: readonly Keyword[]): Keyword {
    return this.keyword(keywords) ?? this.expected(keywords.join(' or '));
  }

  direction(): Direction | undefined {
    return this.keyword(DIRECTIONS);
  }

  /** The axis that is named next, or else both. */
  directions(): Direction[] {
    const direction = this.direction();
    return direction ? [direction] : ['x', 'y'];
  }

  get hasNumber(): boolean {
    const next = this.words[this.at];
    return next !== undefined && !next.isQuoted && Number.isFinite(numberIn(next.text));
  }

  number(what = 'a number'): number {
    return this.hasNumber ? numberIn(this.words[this.at++].text)! : this.expected(what);
  }

  numbers(count?: number): number[] {
    const numbers: number[] = [];
    while (count === undefined ? this.hasNumber : numbers.length < count) {
      numbers.push(this.number());
    }
    return numbers;
  }

  size(what: string): number {
    return checkedSize(this.number(what), what);
  }

  quotation(): string | undefined {
    return this.words[this.at]?.isQuoted ? this.words[this.at++].text : undefined;
  }

  any(what: string): string {
    return this.remaining > 0 ? this.words[this.at++].text : this.expected(what);
  }

  /** All the words that are left, as text without quotes, unless they are only keywords and numbers. */
  bareText(keywords: string[]): string | undefined {
    const rest = this.words.slice(this.at);
    const isKeyword = ({ text }: Word): boolean => keywords.includes(text.toLowerCase());
    const areAttributes = rest.every(
      (word, at) => isKeyword(word) || (at > 0 && NUMBER.test(word.text)),
    );
    if (areAttributes || rest.some(({ isQuoted }) => isQuoted)) return undefined;
    this.at = this.words.length;
    return rest.map(({ text }) => text).join(' ');
  }
}
