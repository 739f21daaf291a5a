/** Character sets. Unicode's forms are written out; the others' tables are the engine's, from `TextDecoder`. */
import {
  bytesOfString,
  codesOfText,
  INVALID_UTF8,
  raise,
  utf8OfCode,
} from '../../../runtime/slang/index.ts';

/** Gives undefined for a character that the set lacks. */
export type Encode = (code: number) => string | undefined;

export interface Charset {
  /** Undefined if the set can only be read. */
  encoder(): Encode | undefined;
  /** One decoder serves for one text, which may come in pieces of whole characters. */
  decoder(skipsBadInput: boolean): (bytes: string) => number[];
  /** It starts with a byte-order mark. */
  isMarked?: boolean;
}

export const ORDER_MARK = 0xfeff;
const [REPLACEMENT, UNDEFINED] = [0xfffd, -1];

export const invalidSequence = (): never =>
  raise(INVALID_UTF8, 'Invalid multibyte sequence or unable to convert to the target encoding');
const incompleteSequence = (): never => raise(INVALID_UTF8, 'Incomplete multibyte sequence');

const defined = (codes: number[], skips: boolean): number[] =>
  codes.filter((code) => code !== UNDEFINED || (!skips && invalidSequence()));

function engineDecoder(label: string, skips: boolean): (bytes: string) => number[] {
  const decoder = new TextDecoder(label, { fatal: !skips, ignoreBOM: true });
  const attempt = (decode: () => string, fail: () => never): string => {
    try {
      return decode();
    } catch {
      return fail();
    }
  };
  return (bytes) => {
    const text = attempt(
      () => decoder.decode(bytesOfString(bytes), { stream: true }),
      invalidSequence,
    );
    const codes = codesOfText(text + attempt(() => decoder.decode(), incompleteSequence));
    return skips ? codes.filter((code) => code !== REPLACEMENT) : codes;
  };
}

/** UTF-16 and UTF-32, and UCS-2, which has no surrogates. */
function wide(size: 2 | 4, order: 'BE' | 'LE' | 'marked', hasPairs: boolean): Charset {
  const unitBytes = (unit: number): string => {
    const bytes = [0, 8, 16, 24].slice(0, size).map((shift) => (unit >>> shift) & 0xff);
    return String.fromCharCode(...(order === 'BE' ? bytes.reverse() : bytes));
  };
  const encode: Encode = (code) => {
    if (size === 4 || code <= 0xffff) return unitBytes(code);
    return hasPairs
      ? unitBytes(0xd7c0 + (code >> 10)) + unitBytes(0xdc00 | (code & 0x3ff))
      : undefined;
  };
  function decoder(skips: boolean): (bytes: string) => number[] {
    let known = order;
    return (bytes) => {
      if (bytes.length % size !== 0) incompleteSequence();
      const view = new DataView(bytesOfString(bytes).slice().buffer);
      const unitAt = (at: number, isLittle = known === 'LE'): number =>
        size === 2 ? view.getUint16(at, isLittle) : view.getUint32(at, isLittle);
      let at = 0;
      if (known === 'marked' && bytes) {
        known = unitAt(0, false) === ORDER_MARK ? 'BE' : 'LE';
        if (unitAt(0) === ORDER_MARK) at = size;
      }
      const codes: number[] = [];
      for (; at < bytes.length; at += size) {
        const unit = unitAt(at);
        const startsPair = hasPairs && unit >>> 10 === 0x36;
        if (startsPair && at + size === bytes.length) incompleteSequence();
        if (startsPair && unitAt(at + size) >>> 10 === 0x37) {
          codes.push(((unit - 0xd7c0) << 10) | (unitAt((at += size)) & 0x3ff));
        } else codes.push(unit >>> 11 === 0x1b || unit > 0x10ffff ? UNDEFINED : unit);
      }
      return defined(codes, skips);
    };
  }
  return { encoder: () => encode, decoder, isMarked: order === 'marked' };
}

/** `upperCode` gives the character of a byte that is not ASCII. */
function singleByte(upperCode: (byte: number) => number): Charset {
  const codes = Array.from({ length: 256 }, (_, byte) => (byte < 0x80 ? byte : upperCode(byte)));
  const bytes = new Map(codes.map((code, byte) => [code, String.fromCharCode(byte)]));
  return {
    encoder: () => (code) => bytes.get(code),
    decoder: (skips) => (text) =>
      defined(
        Array.from(bytesOfString(text), (byte) => codes[byte]),
        skips,
      ),
  };
}

/** The web reads ISO 8859 as the like of Windows, and gives controls for Windows's gaps. Neither is wanted. */
function engineSingleByte(label: string, isIso: boolean): Charset {
  const decode = engineDecoder(label, true);
  return singleByte((byte) => {
    if (isIso && byte < 0xa0) return byte;
    const [code = UNDEFINED] = decode(String.fromCharCode(byte));
    return code < 0xa0 ? UNDEFINED : code;
  });
}

/** It is written by turning round what the engine reads in one byte or two. */
function multiByte(label: string): Charset {
  function encoder(): Encode | undefined {
    if (label === 'iso-2022-jp') return undefined;
    const [decode, sequences] = [new TextDecoder(label), new Map<number, string>()];
    const note = (...bytes: number[]): void => {
      const [code, other] = codesOfText(decode.decode(Uint8Array.from(bytes)));
      if (other !== undefined || code === REPLACEMENT || sequences.has(code)) return;
      sequences.set(code, String.fromCharCode(...bytes));
    };
    for (let lead = 0x80; lead <= 0xff; lead++) note(lead);
    for (let lead = 0x81; lead < 0xff; lead++) {
      for (let trail = 0x40; trail < 0xff; trail++) note(lead, trail);
    }
    return (code) => (code < 0x80 ? String.fromCharCode(code) : sequences.get(code));
  }
  return { encoder, decoder: (skips) => engineDecoder(label, skips) };
}

/** The upper halves of two code pages of DOS, which the web lacks. */
const DOS_PAGES: Record<string, string> = {
  437:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
    '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  850:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
    '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
};

const LATIN_PARTS = [0, 1, 2, 3, 4, 9, 10, 13, 14, 15, 16];
const ALIASES: Record<string, string> = {
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  cp950: 'big5',
  eucjp: 'euc-jp',
  euckr: 'euc-kr',
  euccn: 'gbk',
  shiftjis: 'shift_jis',
  koi8r: 'koi8-r',
  koi8u: 'koi8-u',
  macroman: 'macintosh',
};

function engineCharset(name: string, written: string): Charset | undefined {
  const latin = /^l(?:atin)?(\d+)$/.exec(name);
  const part = latin ? LATIN_PARTS[Number(latin[1])] : Number(/^iso8859(\d+)$/.exec(name)?.[1]);
  if (part === 1) return singleByte((byte) => byte);
  const windows = /^(?:cp|windows)(125\d|874)$/.exec(name);
  const label = part ? `iso-8859-${part}` : windows ? `windows-${windows[1]}` : written;
  let encoding;
  try {
    ({ encoding } = new TextDecoder(Object.hasOwn(ALIASES, name) ? ALIASES[name] : label));
  } catch {
    return undefined;
  }
  if (encoding.startsWith('utf-')) return undefined;
  const isMultiByte = /^(shift_jis|euc-|gb|big5|iso-2022)/.test(encoding);
  return isMultiByte ? multiByte(encoding) : engineSingleByte(encoding, part > 0);
}

/** The empty name is that of the locale's set, which is taken to be UTF-8. */
export function charsetNamed(written: string): Charset | undefined {
  const name = written.toLowerCase().replace(/[-_]/g, '');
  if (name === 'utf8' || name === '') {
    return {
      encoder: () => (code) => (code === 0 ? '\0' : utf8OfCode(code)),
      decoder: (skips) => engineDecoder('utf-8', skips),
    };
  }
  if (/^((us)?ascii|ansix3\.41968)$/.test(name)) return singleByte(() => UNDEFINED);
  const [, form, order] = /^(utf16|utf32|ucs2|ucs4)(be|le)?$/.exec(name) ?? [];
  if (form) {
    const usual = form === 'ucs2' ? 'LE' : form === 'ucs4' ? 'BE' : 'marked';
    const size = form === 'utf16' || form === 'ucs2' ? 2 : 4;
    return wide(size, order ? (order === 'be' ? 'BE' : 'LE') : usual, form === 'utf16');
  }
  const [, page] = /^(?:cp|ibm)?(437|850)$/.exec(name) ?? [];
  if (page) return singleByte((byte) => DOS_PAGES[page].charCodeAt(byte - 0x80));
  return engineCharset(name, written);
}
