/** Text from one character set to another. */
import {
  BString,
  codesOfText,
  coerce,
  dataType,
  INVALID_PARAMETER,
  raise,
  RUN_TIME_ERROR,
  stringOfBytes,
  type DataType,
  type Value,
} from '../../../runtime/slang/index.ts';
import {
  charsetNamed,
  invalidSequence,
  ORDER_MARK,
  type Charset,
  type Encode,
} from './charsets.ts';

export const CONVERTER = /* @__PURE__ */ dataType('ICONV_Type', 70);

const PIECE_SIZE = 0x800;
/** Unicode's longest decomposition has 18 characters, of up to four bytes each. */
const LONGEST_SEQUENCE = 72;

/** For `//TRANSLIT`: characters that Unicode does not decompose, and what stands for them. */
const LIKENESSES: [characters: string, likeness: string][] = [
  ['‘’‛′', "'"],
  ['“”‟', '"'],
  ['‐‑‒–−', '-'],
  ['—―', '--'],
  ['⁄∕', '/'],
  ...'‚, „,, «<< »>> ‹< ›> •o ·. ×x µu €EUR £GBP ¥JPY ©(C) ®(R) ™(TM) ←<- →-> ≤<= ≥>= ßss æae ÆAE œoe ŒOE øo ØO łl ŁL đd ĐD ðd ÐD þth ÞTH ıi'
    .split(' ')
    .map((pair): [string, string] => [pair[0], pair.slice(1)]),
];

function likenessOf(character: string): string {
  const known = LIKENESSES.find(([characters]) => characters.includes(character));
  if (known) return known[1];
  const parts = character.normalize('NFKD').replace(/\p{M}/gu, '');
  if (parts === character) return '?';
  return parts.includes('⁄') ? ` ${parts.replace('⁄', '/')} ` : parts;
}

class Converter {
  readonly type: DataType = CONVERTER;
  isClosed = false;
  private decode!: (bytes: string) => number[];
  private needsMark = false;
  private readonly sequences = new Map<number, string>();

  constructor(
    private readonly source: Charset,
    private readonly target: Charset,
    private readonly encode: Encode,
    private readonly options: string,
  ) {
    this.reset();
  }

  reset(): void {
    this.decode = this.source.decoder(this.options.includes('IGNORE'));
    this.needsMark = this.target.isMarked ?? false;
  }

  private substitute(code: number): string {
    if (!this.options.includes('TRANSLIT')) {
      return this.options.includes('IGNORE') ? '' : invalidSequence();
    }
    const pieces = codesOfText(likenessOf(String.fromCodePoint(code))).map(this.encode);
    return pieces.includes(undefined) ? this.encode(0x3f)! : pieces.join('');
  }

  private sequenceOf(code: number): string {
    let sequence = this.sequences.get(code);
    if (sequence === undefined) {
      this.sequences.set(code, (sequence = this.encode(code) ?? this.substitute(code)));
    }
    return sequence;
  }

  convert(bytes: string): string {
    const codes = this.decode(bytes);
    const piece = new Uint8Array(PIECE_SIZE + LONGEST_SEQUENCE);
    let [output, used] = ['', 0];
    for (let index = 0; index < codes.length; index++) {
      const sequence = this.sequenceOf(codes[index]);
      for (let at = 0; at < sequence.length; at++) piece[used++] = sequence.charCodeAt(at);
      if (used < PIECE_SIZE && index + 1 < codes.length) continue;
      output += stringOfBytes(piece.subarray(0, used));
      used = 0;
    }
    if (!this.needsMark || output === '') return output;
    this.needsMark = false;
    return this.encode(ORDER_MARK) + output;
  }
}

export function openConverter(to: string, from: string): Value {
  const [name, ...options] = to.split('//');
  const [source, target] = [charsetNamed(from.split('//')[0]), charsetNamed(name)];
  const encode = target?.encoder();
  if (!source || !target || !encode) {
    raise(RUN_TIME_ERROR, `Error preparing iconv to convert from '${from}' to '${to}'.`);
  }
  return new Converter(source, target, encode, options.join().toUpperCase());
}

function asConverter(value: Value): Converter {
  const converter = coerce(value, CONVERTER) as Converter;
  return converter.isClosed ? raise(INVALID_PARAMETER, 'The iconv object is closed') : converter;
}

export const convert = (converter: Value, bytes: string): Value =>
  new BString(asConverter(converter).convert(bytes));
export const resetConverter = (converter: Value): void => asConverter(converter).reset();
export const closeConverter = (converter: Value): unknown =>
  ((coerce(converter, CONVERTER) as Converter).isClosed = true);

/** No set that can be written here has a shift to undo. */
export function resetShift(converter: Value): Value {
  resetConverter(converter);
  return new BString('');
}
