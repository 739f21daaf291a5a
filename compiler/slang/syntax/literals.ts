/** The values of number, character and string tokens. */
import { byteStringOfText, textOfByteString } from '../../../runtime/slang/values/byte-strings.ts';
import { refuse } from '../../source/diagnostics.ts';
import type { Span } from '../../source/file.ts';
import type { IntegerType, Literal, Name } from './tree.ts';

const INTEGER = /^(0x[\da-f]+|0b[01]+|\d+)(u?(?:h|ll|l)?|(?:h|ll|l)u)$/i;
const REAL = /^(\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d*))?([fFij]?)$/;

/** By suffix, without its `u`. A long is as wide as a long long on the systems that we follow. */
const WIDTHS: Readonly<Record<string, [type: 'Short' | 'Int' | 'Long', bits: number] | undefined>> =
  {
    h: ['Short', 16],
    '': ['Int', 32],
    l: ['Long', 64],
    ll: ['Long', 64],
  };

const ESCAPES: Readonly<Record<string, number | undefined>> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  e: 27,
  E: 27,
};
const ESCAPE =
  /\\(?:([xu])\{([\da-fA-F]+)\}|([xu])([\da-fA-F]{1,2})|d(\d{1,3})|([0-7]{1,3})|(\r?\n)|([^]))/g;

/** `negated` lets the most negative integer through, whose magnitude alone is too large. */
export function numberLiteral(text: string, span: Span, negated: boolean): Literal {
  const [, digits, suffix] = INTEGER.exec(text) ?? [];
  const width = digits === undefined ? undefined : WIDTHS[suffix.toLowerCase().replace('u', '')];
  if (!width) {
    const [, mantissa, exponent, kind] =
      REAL.exec(text) ?? refuse('bad-syntax', `${text} is not a number`, span);
    const value = Number(`${mantissa}e${/\d/.test(exponent ?? '') ? exponent : 0}`);
    if (kind.toLowerCase() === 'f') {
      return { kind: 'real', type: 'Float', value: Math.fround(value) };
    }
    return { kind: 'real', type: kind ? 'Imaginary' : 'Double', value };
  }

  const isOctal = /^0\d/.test(digits);
  if (isOctal && /[89]/.test(digits)) {
    refuse('bad-syntax', 'a number that starts with 0 is octal, and has no 8 or 9', span);
  }
  const value = BigInt(isOctal ? `0o${digits}` : digits);
  const [base, bits] = width;
  const isUnsigned = /u/i.test(suffix);
  const type: IntegerType = isUnsigned ? `U${base}` : base;
  // In the other radixes a literal is a pattern of bits, which may set the sign.
  const isPattern = isUnsigned || digits.startsWith('0');
  if (value >= (1n << BigInt(isPattern ? bits : bits - 1)) + (negated && !isPattern ? 1n : 0n)) {
    refuse(
      'bad-syntax',
      `this integer is too large for ${type}_Type`,
      span,
      bits < 64 ? 'the suffix L makes it a long' : undefined,
    );
  }
  return { kind: 'integer', type, value: isUnsigned ? value : BigInt.asIntN(bits, value) };
}

/** A file that is not UTF-8 has been read a byte to a character. */
function bytesOf(text: string, { file }: Span): string {
  return file.isMisencoded ? text : byteStringOfText(text);
}

/** In UTF-8 as it was first defined, for any 31 bits. */
function encoded(code: number): string {
  if (code < 0x80) return String.fromCharCode(code);
  let tail = '';
  for (let room = 0x40; code >= room; room >>= 1, code >>>= 6) {
    tail = String.fromCharCode(0x80 | (code & 0x3f)) + tail;
  }
  return String.fromCharCode(((0xff80 >> tail.length) & 0xff) | code) + tail;
}

function withEscapes(bytes: string, span: Span, isUtf8: boolean): string {
  return bytes.replace(
    ESCAPE,
    (whole, wide, wideDigits, short, hex, decimal, octal, lineEnd, other) => {
      if (lineEnd) return '';
      if (/^[xd89]$/.test(other ?? '')) {
        refuse('bad-syntax', `${whole} is not a complete escape`, span);
      }
      if (other) return String.fromCharCode(ESCAPES[other] ?? other.charCodeAt(0));
      const code = decimal
        ? Number(decimal)
        : octal
          ? parseInt(octal, 8)
          : parseInt(wideDigits ?? hex, 16);
      if (code > (wide ? 0x7fffffff : 0xff)) {
        refuse('bad-syntax', `${whole} is too large for a character`, span);
      }
      const isWide = (wide ?? short) === 'u' || (wide && (isUtf8 || wideDigits.length > 2));
      return isWide ? encoded(code) : String.fromCharCode(code);
    },
  );
}

const character = (code: number): Literal => ({
  kind: 'integer',
  type: code < 256 ? 'UChar' : 'ULong',
  value: BigInt(code),
});

export function characterLiteral(body: string, span: Span): Literal {
  const wide = /^\\[xu]\{([\da-fA-F]{1,8})\}$/.exec(body);
  if (wide) return character(parseInt(wide[1], 16));
  const codes = [
    ...(body.startsWith('\\') ? withEscapes(body.replace(/^\\u/, '\\x'), span, false) : body),
  ];
  if (codes.length !== 1) {
    refuse(
      'bad-syntax',
      'single quotes hold one character',
      span,
      'a string goes in double quotes',
    );
  }
  return character(codes[0].codePointAt(0)!);
}

/** `body` is the text between the quotes. */
export function stringLiteral(
  body: string,
  isBackquoted: boolean,
  suffix: string,
  span: Span,
  isUtf8: boolean,
): Literal {
  const has = (letter: string): boolean => suffix.includes(letter);
  if (has('Q') && has('R')) {
    refuse('bad-syntax', 'the suffixes Q and R contradict each other', span);
  }
  if (has('B') && has('$')) refuse('bad-syntax', 'a binary string cannot have the suffix $', span);
  const written = bytesOf(isBackquoted ? body.replaceAll('``', '`') : body, span);
  const isRaw = isBackquoted ? !has('Q') : has('R');
  const raw = isBackquoted ? written : written.replace(/\\\r?\n/g, '');
  const bytes = isRaw ? raw : withEscapes(written, span, isUtf8);
  // A string ends at a zero byte, so a literal that has one is binary.
  const type = has('B') || (bytes.includes('\0') && !has('$')) ? 'BString' : 'String';
  return { kind: 'string', type, bytes, expands: has('$') };
}

/** The text and the names in a `$` string. */
export function splitDollars(bytes: string, span: Span): (string | Name)[] {
  const parts: (string | Name)[] = [''];
  const pieces = /\$(?:\{([^}]*)\}|(\d|[A-Za-z_\x80-\xff][\w\x80-\xff]*))|\$\$|\$\{?|[^$]+/g;
  for (const [piece, braced, plain] of bytes.matchAll(pieces)) {
    if (piece === '${') refuse('bad-syntax', 'Unable to find matching }', span);
    const written = braced ?? plain;
    if (written === undefined) {
      parts.push(`${parts.pop() as string}${piece === '$$' ? '$' : piece}`);
    }
    if (!written) continue;
    const [, namespace, name] = /^(?:(.*?)->)?(.*)$/s.exec(textOfByteString(written))!;
    parts.push({ kind: 'name', namespace, name: /^\d$/.test(name) ? `$${name}` : name, span }, '');
  }
  return parts.filter((part) => part !== '');
}
