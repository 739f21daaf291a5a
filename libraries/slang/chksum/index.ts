/** Hashes and cyclic redundancy checks, of a string, of a file, or of pieces. */
import { hmac } from '@noble/hashes/hmac.js';
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex, type CHash } from '@noble/hashes/utils.js';
import {
  asBytes,
  asStream,
  boxCount,
  BString,
  bytesOfString,
  coerce,
  dataType,
  INVALID_PARAMETER,
  OPEN_ERROR,
  openStream,
  raise,
  READ_ERROR,
  RUN_TIME_ERROR,
  Scalar,
  stringOfBytes,
  structOf,
  UCHAR,
  UINT,
  USAGE_ERROR,
  USHORT,
  type DataType,
  type Qualifiers,
  type Struct,
  type Value,
} from '../../../runtime/slang/index.ts';
import { method } from '../conventions.ts';
import { bareName, crcModel } from './crc-models.ts';
import { Crc } from './crc.ts';

export { addCrc16, addCrc32, addCrc8 } from './crc-models.ts';

export const CHECKSUM = /* @__PURE__ */ dataType('Chksum_Type', 68);

const PIECE_SIZE = 0x10000;

interface Algorithm {
  name: string;
  /** Both in bytes. Only a hash that is fit for HMAC tells its block. */
  digestSize: number;
  blockSize: number;
  update(bytes: Uint8Array): unknown;
  finish(isBinary: boolean): Value;
}

type Starter = (qualifiers: Qualifiers) => Algorithm;

class Checksum {
  readonly type: DataType = CHECKSUM;
  private isClosed = false;

  constructor(readonly algorithm: Algorithm) {}

  add(bytes: string): this {
    if (this.isClosed) raise(INVALID_PARAMETER, 'Checksum object is invalid');
    this.algorithm.update(bytesOfString(bytes));
    return this;
  }

  close(qualifiers: Qualifiers): Value {
    if (this.isClosed) return null;
    this.isClosed = true;
    return this.algorithm.finish(qualifiers?.$binary !== undefined);
  }
}

function hashing(name: string, hash: CHash, key?: string): Algorithm {
  const running = key === undefined ? hash.create() : hmac.create(hash, bytesOfString(key));
  return {
    name,
    digestSize: hash.outputLen,
    blockSize: name === 'md5' ? 0 : hash.blockLen,
    update: (bytes) => running.update(bytes),
    finish: (isBinary) =>
      isBinary ? new BString(stringOfBytes(running.digest())) : bytesToHex(running.digest()),
  };
}

function checking(bits: number, variant: string | undefined, qualifiers: Qualifiers): Algorithm {
  const crc = new Crc(crcModel(bits, variant, qualifiers));
  return {
    name: 'crc' + bits,
    digestSize: bits / 8,
    blockSize: 0,
    update: (bytes) => crc.update(bytes),
    finish: () => new Scalar(bits === 8 ? UCHAR : bits === 16 ? USHORT : UINT, crc.value()),
  };
}

/** A name is `sha256`, `SHA-256`, `crc16` or `CRC-16/ARC`. */
function algorithmNamed(written: string, qualifiers: Qualifiers, key?: string): Algorithm {
  const hashes: Record<string, CHash> = { md5, sha1, sha224, sha256, sha384, sha512 };
  const name = bareName(written);
  const crc = /^crc(8|16|32)(?:\/(.*))?$/.exec(name);
  if (crc) return checking(Number(crc[1]), crc[2], qualifiers);
  if (Object.hasOwn(hashes, name)) return hashing(name, hashes[name], key);
  return raise(RUN_TIME_ERROR, `Unsupported/Unknown checksum method \`${written}'`);
}

function objectOf(algorithm: Algorithm): Struct {
  const checksum = new Checksum(algorithm);
  return structOf({
    obj: checksum,
    accumulate: method('accumulate', 'c.accumulate (bstring)', [1, 1], (_, [bytes]) => {
      checksum.add(asBytes(bytes));
    }),
    close: method('close', 'c.close ([; binary])', [0, 0], (_, __, given) => checksum.close(given)),
    digest_length: boxCount(algorithm.digestSize),
    buffer_size: boxCount(algorithm.blockSize),
    name: algorithm.name,
  });
}

function sumOfFile(algorithm: Algorithm, file: Value, qualifiers: Qualifiers): Value {
  const checksum = new Checksum(algorithm);
  const isOwn = typeof file === 'string';
  const stream = isOwn
    ? (openStream(file, 'r') ?? raise(OPEN_ERROR, 'Error opening ' + file))
    : asStream(file);
  for (let piece; (piece = stream.read(PIECE_SIZE));) checksum.add(piece);
  const hasFailed = stream.hasFailed || !stream.canRead;
  if (isOwn) stream.close();
  return hasFailed ? raise(READ_ERROR, 'Error reading the file') : checksum.close(qualifiers);
}

export const newChecksum = (qualifiers: Qualifiers, name: string): Struct =>
  objectOf(algorithmNamed(name, qualifiers));
export const checksumOfFile = (qualifiers: Qualifiers, file: Value, name: string): Value =>
  sumOfFile(algorithmNamed(name, qualifiers), file, qualifiers);

export function newHmac(name: string, key: string): Struct {
  const algorithm = algorithmNamed(name, null, key);
  if (algorithm.blockSize === 0) raise(USAGE_ERROR, 'HMAC requires a secure hash function');
  return objectOf(algorithm);
}

const asChecksum = (value: Value): Checksum => coerce(value, CHECKSUM) as Checksum;

export const newBareChecksum = (qualifiers: Qualifiers, name: string): Value =>
  new Checksum(algorithmNamed(name, qualifiers));
export const accumulate = (value: Value, bytes: string): unknown => asChecksum(value).add(bytes);
export const closeChecksum = (qualifiers: Qualifiers, value: Value): Value =>
  asChecksum(value).close(qualifiers);
export const digestSizeOf = (value: Value): number => asChecksum(value).algorithm.digestSize;
export const blockSizeOf = (value: Value): number => asChecksum(value).algorithm.blockSize;

const ofString =
  (start: Starter) =>
  (qualifiers: Qualifiers, bytes: string): Value =>
    new Checksum(start(qualifiers)).add(bytes).close(qualifiers);
const ofFile =
  (start: Starter) =>
  (qualifiers: Qualifiers, file: Value): Value =>
    sumOfFile(start(qualifiers), file, qualifiers);
const ofPieces =
  (start: Starter) =>
  (qualifiers: Qualifiers): Struct =>
    objectOf(start(qualifiers));

// Each has exports of its own, so that a bundle has only the algorithms that it uses.
const startMd5: Starter = () => hashing('md5', md5);
export const md5OfString = /* @__PURE__ */ ofString(startMd5);
export const md5OfFile = /* @__PURE__ */ ofFile(startMd5);
export const md5OfPieces = /* @__PURE__ */ ofPieces(startMd5);

const startSha1: Starter = () => hashing('sha1', sha1);
export const sha1OfString = /* @__PURE__ */ ofString(startSha1);
export const sha1OfFile = /* @__PURE__ */ ofFile(startSha1);
export const sha1OfPieces = /* @__PURE__ */ ofPieces(startSha1);

const startSha224: Starter = () => hashing('sha224', sha224);
export const sha224OfString = /* @__PURE__ */ ofString(startSha224);
export const sha224OfFile = /* @__PURE__ */ ofFile(startSha224);
export const sha224OfPieces = /* @__PURE__ */ ofPieces(startSha224);

const startSha256: Starter = () => hashing('sha256', sha256);
export const sha256OfString = /* @__PURE__ */ ofString(startSha256);
export const sha256OfFile = /* @__PURE__ */ ofFile(startSha256);
export const sha256OfPieces = /* @__PURE__ */ ofPieces(startSha256);

const startSha384: Starter = () => hashing('sha384', sha384);
export const sha384OfString = /* @__PURE__ */ ofString(startSha384);
export const sha384OfFile = /* @__PURE__ */ ofFile(startSha384);
export const sha384OfPieces = /* @__PURE__ */ ofPieces(startSha384);

const startSha512: Starter = () => hashing('sha512', sha512);
export const sha512OfString = /* @__PURE__ */ ofString(startSha512);
export const sha512OfFile = /* @__PURE__ */ ofFile(startSha512);
export const sha512OfPieces = /* @__PURE__ */ ofPieces(startSha512);

const startCrc8: Starter = (qualifiers) => checking(8, undefined, qualifiers);
export const crc8OfString = /* @__PURE__ */ ofString(startCrc8);
export const crc8OfFile = /* @__PURE__ */ ofFile(startCrc8);
export const crc8OfPieces = /* @__PURE__ */ ofPieces(startCrc8);

const startCrc16: Starter = (qualifiers) => checking(16, undefined, qualifiers);
export const crc16OfString = /* @__PURE__ */ ofString(startCrc16);
export const crc16OfFile = /* @__PURE__ */ ofFile(startCrc16);
export const crc16OfPieces = /* @__PURE__ */ ofPieces(startCrc16);

const startCrc32: Starter = (qualifiers) => checking(32, undefined, qualifiers);
export const crc32OfString = /* @__PURE__ */ ofString(startCrc32);
export const crc32OfFile = /* @__PURE__ */ ofFile(startCrc32);
export const crc32OfPieces = /* @__PURE__ */ ofPieces(startCrc32);
