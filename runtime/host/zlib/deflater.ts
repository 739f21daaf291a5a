/** Finds repeats along chains of the places whose next four bytes have the same hash. */
import { BitWriter, LENGTH_BITS, LENGTH_MASK, writeBlock } from './blocks.ts';
import { LONGEST_MATCH } from './codes.ts';

const WINDOW = 0x8000;
const LONGEST_CHAIN = 64;
/** A shorter match is put off by a byte, if a longer one starts there. */
const GOOD_MATCH = 16;
/** The format allows matches of three bytes, but they save little, and would make the chains longer. */
const HASHED = 4;
/** Few enough that a block too long to be stored is mostly matches, and so is shorter when coded. */
const TOKENS_PER_BLOCK = 0x2000;

/** Each place must be entered once, in order. */
class Repeats {
  // Both hold a place plus one, so that 0 ends a chain.
  private readonly latest = new Uint32Array(WINDOW);
  private readonly earlier = new Uint32Array(WINDOW);

  constructor(private readonly input: Uint8Array) {}

  /** Gives the last place with the same hash, or -1. */
  enter(at: number): number {
    const { input, latest } = this;
    if (at + HASHED > input.length) return -1;
    const word = input[at] | (input[at + 1] << 8) | (input[at + 2] << 16) | (input[at + 3] << 24);
    const hash = Math.imul(word, 0x9e3779b1) >>> 17;
    const head = (this.earlier[at & (WINDOW - 1)] = latest[hash]);
    latest[hash] = at + 1;
    return head - 1;
  }

  /** Enters a place, and gives the token of the best match there, or 0. */
  match(at: number): number {
    const { input, earlier } = this;
    const longest = Math.min(LONGEST_MATCH, input.length - at);
    let length = HASHED - 1;
    let distance = 0;
    let place = this.enter(at);
    for (let tries = LONGEST_CHAIN; tries > 0 && place >= 0 && at - place < WINDOW; tries--) {
      if (input[place + length] === input[at + length]) {
        let same = 0;
        while (same < longest && input[place + same] === input[at + same]) same++;
        if (same > length) {
          length = same;
          distance = at - place;
          if (same === longest) break;
        }
      }
      place = earlier[place & (WINDOW - 1)] - 1;
    }
    return distance === 0 ? 0 : (distance << LENGTH_BITS) | length;
  }
}

/** `header`, one stream of DEFLATE, and `trailer`. */
export function deflated(header: number[], input: Uint8Array, trailer: number[]): Uint8Array {
  const frame = header.length + trailer.length;
  const room = frame + input.length + 8 * Math.ceil((input.length + 1) / TOKENS_PER_BLOCK);
  const writer = new BitWriter(new Uint8Array(room));
  for (const byte of header) writer.put(byte, 8);

  const repeats = new Repeats(input);
  const tokens = new Uint32Array(TOKENS_PER_BLOCK);
  let [count, start] = [0, 0];
  for (let at = 0, match = repeats.match(0); at < input.length;) {
    if (count === TOKENS_PER_BLOCK) {
      writeBlock(writer, tokens, input.subarray(start, at), false);
      [count, start] = [0, at];
    }
    const length = match & LENGTH_MASK;
    const looksAhead = length < GOOD_MATCH;
    const next = looksAhead ? repeats.match(at + 1) : 0;
    if (length === 0 || (next & LENGTH_MASK) > length) {
      tokens[count++] = input[at++];
      match = next;
    } else {
      tokens[count++] = match;
      for (let place = at + (looksAhead ? 2 : 1); place < at + length; place++) {
        repeats.enter(place);
      }
      match = repeats.match((at += length));
    }
  }
  writeBlock(writer, tokens.subarray(0, count), input.subarray(start), true);
  writer.align();
  for (const byte of trailer) writer.put(byte, 8);
  return writer.bytes.slice(0, writer.at);
}
