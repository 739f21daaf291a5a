/** A FITS header: cards of 80 characters, and the values in them. */
import { badData, badRequest, quoted } from '../faults.ts';
import { NumberScanner } from '../text/numbers.ts';

export const CARD = 80;
export const KEYWORD = 8;
/** Headers and data are each padded to a whole number of these. */
export const RECORD = 2880;

export const padded = (size: number): number => Math.ceil(size / RECORD) * RECORD;
export const keywordOf = (card: string): string => card.slice(0, 8).trimEnd().toUpperCase();
export const isPrintable = (text: string): boolean => !/[^ -~]/.test(text);

const STRING_VALUE = /^ *'((?:[^']|'')*)'/;
const CONTINUE = 'CONTINUE  ';

/** A bigint is written as an integer, and a number as a real. */
export type CardValue = string | number | bigint | boolean;

function realText(real: number): string {
  const [mantissa, exponent] = String(real).split('e');
  return (mantissa.includes('.') ? mantissa : mantissa + '.0') + (exponent ? 'E' + exponent : '');
}

function stringCards(start: string, text: string): string[] {
  const escaped = text.replaceAll("'", "''");
  const room = (before: string): number => CARD - before.length - "''".length;
  if (escaped.length <= Math.max(0, room(start))) {
    return [`${start}'${escaped.padEnd(Math.min(8, room(start)))}'`];
  }
  const parts = [''];
  for (const character of escaped.match(/''|./g)!) {
    const left = room(parts.length > 1 ? CONTINUE : start) - parts.at(-1)!.length;
    if (character.length >= left) parts.push('');
    parts[parts.length - 1] += character;
  }
  return parts.map(
    (part, at) => `${at ? CONTINUE : start}'${part}${at < parts.length - 1 ? '&' : ''}'`,
  );
}

/** One card, or several for a long string. A long keyword follows the HIERARCH convention. */
export function cardsFor(keyword: string, value: CardValue): string[] {
  if (typeof value === 'number' && !isFinite(value)) {
    badRequest(`${keyword} is not finite, which a header cannot hold`);
  }
  const start = /^[A-Z\d_-]{1,8}$/.test(keyword)
    ? keyword.padEnd(8) + '= '
    : `HIERARCH ${keyword} = `;
  if (!isPrintable(start + value)) {
    badRequest(`${keyword} is not printable ASCII, as FITS requires`);
  }
  const cards =
    typeof value === 'string'
      ? stringCards(start, value)
      : [start + plainText(value).padStart(30 - start.length)];
  return cards[0].length <= CARD ? cards : badRequest(`${keyword} does not fit in a header card`);
}

function plainText(value: number | bigint | boolean): string {
  if (typeof value === 'boolean') return value ? 'T' : 'F';
  return typeof value === 'number' ? realText(value) : String(value);
}

/** Neither case nor the number of blanks counts in a HIERARCH keyword. */
const normalized = (keyword: string): string =>
  keyword
    .toUpperCase()
    .trim()
    .replace(/ +/g, ' ')
    .replace(/^HIERARCH /, '');

/** The keyword, long or short, that a card gives a value. */
function keywordSetBy(card: string): string | undefined {
  const long = /^HIERARCH ([^=]+)=/i.exec(card)?.[1];
  if (long) return normalized(long);
  return card[KEYWORD] === '=' ? keywordOf(card) : undefined;
}

export class Header {
  /** Each keyword's first card. */
  private readonly places = new Map<string, number>();

  /** Without `END`. */
  constructor(readonly cards: string[]) {
    cards.forEach((card, at) => {
      const keyword = keywordOf(card);
      if (card[8] === '=' && !this.places.has(keyword)) this.places.set(keyword, at);
    });
  }

  /** A string's text, or any other value as it is written. */
  text(keyword: string): string | undefined {
    let at = this.places.get(keyword);
    if (at === undefined) return undefined;
    const stringIn = (card = ''): string | undefined =>
      STRING_VALUE.exec(card.slice(9))?.[1].replaceAll("''", "'").trimEnd();
    const parts = [stringIn(this.cards[at])];
    if (parts[0] === undefined) return this.cards[at].slice(9).split('/')[0].trim() || undefined;
    while (parts.at(-1)?.endsWith('&') && this.cards[++at]?.startsWith('CONTINUE')) {
      parts.push(parts.pop()!.slice(0, -1), stringIn(this.cards[at]));
    }
    return parts.join('');
  }

  /** Undefined unless it is there and is a number. */
  numberIfAny(keyword: string): number | undefined {
    const scanner = new NumberScanner();
    const isNumber = scanner.scan(this.text(keyword)?.trim() ?? '') && isFinite(scanner.value);
    return isNumber ? scanner.value : undefined;
  }

  number(keyword: string, otherwise?: number): number {
    const text = this.text(keyword);
    if (text === undefined) return otherwise ?? badData(`the header has no ${keyword}`);
    return this.numberIfAny(keyword) ?? badData(`${keyword} is ${quoted(text)}, not a number`);
  }

  count(keyword: string, otherwise?: number, most = Number.MAX_SAFE_INTEGER): number {
    const count = this.number(keyword, otherwise);
    if (Number.isInteger(count) && count >= 0 && count <= most) return count;
    const wanted = count > most ? `more than ${most}` : 'not a count';
    return badData(`${keyword} is ${this.text(keyword)}, which is ${wanted}`);
  }

  /** A copy with that value, in the old one's place. Readers differ on repeats, so none is left. */
  with(given: string, value: CardValue): Header {
    const keyword = normalized(given);
    const cards: string[] = [];
    let place: number | undefined;
    let isOld = false;
    for (const card of this.cards) {
      if (keywordOf(card) !== 'CONTINUE') isOld = keywordSetBy(card) === keyword;
      if (isOld) place ??= cards.length;
      else cards.push(card);
    }
    return new Header(cards.toSpliced(place ?? cards.length, 0, ...cardsFor(keyword, value)));
  }

  /** A copy in which each keyword is what `rename` gives, or is gone. Continuations follow it. */
  renamed(rename: (keyword: string) => string | undefined): Header {
    let isKept = false;
    return new Header(
      this.cards.flatMap((card) => {
        const old = keywordOf(card);
        if (old === 'CONTINUE') return isKept ? card : [];
        const keyword = rename(old);
        isKept = keyword !== undefined;
        return isKept ? keyword!.padEnd(8) + card.slice(8) : [];
      }),
    );
  }
}
