/**
 * Boron's serialized form.
 *
 * The header is "BOR2", the offset of the atoms (or 0) and the number of buffers, as big-endian
 * 32-bit numbers. The buffers follow, and the first is the block that was serialized. Last come the
 * atoms, with spaces between them and a zero byte after.
 *
 * A buffer or a cell starts with the number of its type. A count has its size in its top two bits:
 * one, two or three bytes in all, or four more. Signed numbers are in zigzag form.
 */
export const MAGIC = 'BOR2';
export const HEADER_SIZE = 12;

/** In the first byte of a cell. The flag means true, or hexadecimal. */
export const STARTS_LINE = 0x80;
export const FLAG = 0x40;

/** In place of the number of a single datatype. */
export const SEVERAL_TYPES = 99;

/** The first byte of a count of four bytes. For an int, the rest of it holds the high half, if that is small. */
export const LONG_COUNT = 0xc0;
export const LARGE_HIGH_HALF = 0x3f;

/** By their numbers. */
export const ENCODINGS = ['latin1', 'utf8', 'ucs2'];
export const FIRST_VECTOR_FORM = 0x42;
