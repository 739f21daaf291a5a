/** The checks that have names, with their parameters as slsh's manual lists them. */
import {
  asInt,
  asString,
  raise,
  state,
  UNDEFINED_NAME,
  type Qualifiers,
} from '../../../runtime/slang/index.ts';
import type { CrcModel } from './crc.ts';

declare module '../../../runtime/core/state.ts' {
  interface ProgramState {
    /** Those that a script has named, as `16/name`. */
    crcModels?: Map<string, CrcModel>;
  }
}

type Parameters = [polynomial: number, seed: number, isReflected: 0 | 1, finalMask: number];

const ONES = 0xffffffff;

/** By width. A name has no punctuation, and the empty one is the default. */
const NAMED: Record<number, Record<string, Parameters>> = {
  8: {
    '': [0xd5, 0, 0, 0],
    cdma2000: [0x9b, ONES, 0, 0],
    darc: [0x39, 0, 1, 0],
    dvbs2: [0xd5, 0, 0, 0],
    ebu: [0x1d, ONES, 1, 0],
    icode: [0x1d, 0xfd, 0, 0],
    itu: [0x07, 0, 0, 0x55],
    maxim: [0x31, 0, 1, 0],
    rohc: [0x07, ONES, 1, 0],
    wcdma: [0x9b, 0, 1, 0],
  },
  16: {
    '': [0x1021, ONES, 0, 0],
    ccitt0: [0x1021, ONES, 0, 0],
    arc: [0x8005, 0, 1, 0],
    augccitt: [0x1021, 0x1d0f, 0, 0],
    buypass: [0x8005, 0, 0, 0],
    cdma2000: [0xc867, ONES, 0, 0],
    dds110: [0x8005, 0x800d, 0, 0],
    dectr: [0x0589, 0, 0, 0x0001],
    dectx: [0x0589, 0, 0, 0],
    dnp: [0x3d65, 0, 1, ONES],
    en13757: [0x3d65, 0, 0, ONES],
    genibus: [0x1021, ONES, 0, ONES],
    maxim: [0x8005, 0, 1, ONES],
    mcrf4xx: [0x1021, ONES, 1, 0],
    riello: [0x1021, 0xb2aa, 1, 0],
    t10dif: [0x8bb7, 0, 0, 0],
    teledisk: [0xa097, 0, 0, 0],
    tms37157: [0x1021, 0x89ec, 1, 0],
    usb: [0x8005, ONES, 1, ONES],
    a: [0x1021, 0xc6c6, 1, 0],
    kermit: [0x1021, 0, 1, 0],
    modbus: [0x8005, ONES, 1, 0],
    x25: [0x1021, ONES, 1, ONES],
    xmodem: [0x1021, 0, 0, 0],
  },
  32: {
    '': [0x04c11db7, ONES, 1, ONES],
    bzip2: [0x04c11db7, ONES, 0, ONES],
    c: [0x1edc6f41, ONES, 1, ONES],
    d: [0xa833982b, ONES, 1, ONES],
    mpeg2: [0x04c11db7, ONES, 0, 0],
    posix: [0x04c11db7, 0, 0, ONES],
    q: [0x814141ab, 0, 0, 0],
    jamcrc: [0x04c11db7, ONES, 1, 0],
    xfer: [0x000000af, 0, 0, 0],
  },
};

/** For qualifiers that name neither a type nor a polynomial. */
const PLAIN_POLYNOMIALS: Record<number, number> = { 8: 0x07, 16: 0x1021, 32: 0x814141ab };

export const bareName = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

function modelOfQualifiers(bits: number, options: Qualifiers): CrcModel {
  const number = (key: string, otherwise = 0): number => asInt(options?.[`$${key}`] ?? otherwise);
  return {
    bits,
    polynomial: number('poly', PLAIN_POLYNOMIALS[bits] | 0),
    seed: number('seed'),
    reflectsInput: number('refin') !== 0,
    reflectsOutput: number('refout') !== 0,
    finalMask: number('xorout'),
  };
}

const adding =
  (bits: number) =>
  (options: Qualifiers, name: string): unknown =>
    (state.crcModels ??= new Map()).set(
      `${bits}/${bareName(name)}`,
      modelOfQualifiers(bits, options),
    );

export const addCrc8 = /* @__PURE__ */ adding(8);
export const addCrc16 = /* @__PURE__ */ adding(16);
export const addCrc32 = /* @__PURE__ */ adding(32);

/** As in slsh, any qualifier but `type` starts from parameters that are zero, and not from the default. */
export function crcModel(bits: number, variant: string | undefined, options: Qualifiers): CrcModel {
  const type = variant ?? (options ? options.$type : '');
  if (type === undefined || type === null) return modelOfQualifiers(bits, options);
  const name = bareName(asString(type));
  const added = state.crcModels?.get(`${bits}/${name}`);
  if (added) return added;
  if (!Object.hasOwn(NAMED[bits], name)) raise(UNDEFINED_NAME, `Unknown crc${bits} type: ${name}`);
  const [polynomial, seed, isReflected, finalMask] = NAMED[bits][name];
  const reflects = isReflected === 1;
  return { bits, polynomial, seed, reflectsInput: reflects, reflectsOutput: reflects, finalMask };
}
