/** SHA-1, as FIPS 180-4 defines it, for data so short that to load Node's own would take longer. */
const BLOCK_SIZE = 64;
const FIRST_STATE = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0];

const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** The function of a round, with its constant. */
function mixed(round: number, b: number, c: number, d: number): number {
  if (round < 20) return ((b & c) | (~b & d)) + 0x5a827999;
  if (round < 40) return (b ^ c ^ d) + 0x6ed9eba1;
  return round < 60 ? ((b & c) | (b & d) | (c & d)) + 0x8f1bbcdc : (b ^ c ^ d) + 0xca62c1d6;
}

export function sha1OfShort(bytes: Uint8Array): Uint8Array {
  const padded = new Uint8Array(Math.ceil((bytes.length + 9) / BLOCK_SIZE) * BLOCK_SIZE);
  const view = new DataView(padded.buffer);
  padded.set(bytes);
  padded[bytes.length] = 0x80;
  view.setUint32(padded.length - 4, bytes.length * 8);

  const state = Int32Array.from(FIRST_STATE);
  const words = new Int32Array(80);
  for (let start = 0; start < padded.length; start += BLOCK_SIZE) {
    let [a, b, c, d, e] = state;
    for (let at = 0; at < words.length; at++) {
      words[at] =
        at < 16
          ? view.getInt32(start + 4 * at)
          : rotated(words[at - 3] ^ words[at - 8] ^ words[at - 14] ^ words[at - 16], 1);
      const next = (rotated(a, 5) + mixed(at, b, c, d) + e + words[at]) | 0;
      e = d;
      d = c;
      c = rotated(b, 30);
      b = a;
      a = next;
    }
    [a, b, c, d, e].forEach((word, at) => (state[at] += word));
  }
  state.forEach((word, at) => view.setInt32(4 * at, word));
  return padded.slice(0, state.byteLength);
}
