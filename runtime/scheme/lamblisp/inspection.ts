/** A value's hashes, the name of its type, and a description of how it is stored. */
import { imul, isBytes } from '#builtins';
import { encodeUtf8 } from '../../core/unicode.ts';
import { Char } from '../data/characters.ts';
import { Condition } from '../control/errors.ts';
import { hashByContents, hashByIdentity } from '../data/hashing.ts';
import { Flonum } from '../numbers/flonum.ts';
import { Compound } from '../numbers/tower.ts';
import { Port } from '../io/ports.ts';
import { abbreviated } from '../io/printer.ts';
import { isRecord } from '../data/records.ts';
import { SchemeString } from '../data/strings.ts';
import { isInterned, SchemeSymbol } from '../data/symbols.ts';
import { isPair, EOF, NIL, UNSPECIFIED, type Value } from '../values.ts';
import { Dictionary, DictionaryFrame } from './dictionaries.ts';
import { isNlambda, MacroValue } from './operatives.ts';

/** Bernstein's hash, as an unsigned 32-bit integer. */
function djb2(bytes: Uint8Array): number {
  let hash = 5381;
  for (let index = 0; index < bytes.length; index++) hash = (imul(hash, 33) + bytes[index]) | 0;
  return hash >>> 0;
}

export function hashOfCell(value: Value): number {
  return value instanceof SchemeSymbol ? djb2(encodeUtf8(value.name)) : hashByIdentity(value);
}

export function hashOfContents(value: Value): number {
  if (value instanceof SchemeString) return djb2(encodeUtf8(value.toString()));
  if (isBytes(value)) return djb2(value);
  return Array.isArray(value) ? hashByContents(value) : hashOfCell(value);
}

export function cellTypeName(value: Value): string {
  if (typeof value === 'boolean') return 'T_BOOL';
  if (typeof value === 'function') return isNlambda(value) ? 'T_NPROC' : 'T_PROC';
  if (typeof value !== 'object') return 'T_INT';
  if (value === NIL) return 'T_NIL';
  if (value === UNSPECIFIED) return 'T_VOID';
  if (value === EOF) return 'T_EOF';
  if (isPair(value)) return 'T_PAIR';
  if (value instanceof SchemeSymbol) return isInterned(value) ? 'T_SYM_HEAP' : 'T_GENSYM';
  if (value instanceof SchemeString) return 'T_STR_HEAP';
  if (value instanceof Char) return 'T_CHAR';
  if (value instanceof Flonum) return 'T_REAL';
  if (value instanceof Compound) return value.isReal ? 'T_RATIONAL' : 'T_COMPLEX';
  if (Array.isArray(value)) return 'T_SVEC_HEAP';
  if (isBytes(value)) return 'T_BVEC_HEAP';
  if (value instanceof Dictionary) return 'T_DICT';
  if (value instanceof DictionaryFrame) return 'T_SVEC2N_HEAP';
  if (value instanceof MacroValue) return value.isSpecial ? 'T_MOP3_NPROC' : 'T_MACRO';
  if (value instanceof Port) return 'T_PORT_HEAP';
  if (value instanceof Condition) return 'T_ERROR';
  return isRecord(value) ? 'T_RECORD' : 'T_CPP_HEAP';
}

/** JavaScript shows no addresses, so a cell's hash stands for its address. */
export function cellName(value: Value): string {
  if (value === NIL) return 'NIL';
  if (value === UNSPECIFIED) return 'VOID';
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  return '0x' + ('0000000' + hashOfCell(value).toString(16)).slice(-8);
}

export function dumpCell(value: Value): string {
  const hasLength = value instanceof SchemeString || Array.isArray(value) || isBytes(value);
  const fields =
    isPair(value) || value instanceof Dictionary
      ? ` car=${cellName(value.car)} cdr=${cellName(value.cdr)}`
      : hasLength
        ? ` length=${value.length}`
        : '';
  return `${cellName(value)} ${cellTypeName(value)}${fields} ${abbreviated(value)}`;
}
