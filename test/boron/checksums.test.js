import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { codeOf, outputOf } from './support.js';

test("SHA-1 agrees with Node's at every length, on each side of the one where Node's takes over", () => {
  const code = codeOf('data: #{} loop [i 0 300] [probe checksum data append data and mul i 7 255]');
  const data = Uint8Array.from({ length: 300 }, (_, at) => at * 7);
  const expected = Array.from({ length: 301 }, (_, length) => {
    const digest = createHash('sha1').update(data.subarray(0, length)).digest('hex');
    return `#{${digest.toUpperCase()}}\n`;
  });
  expect(outputOf(code)).toBe(expected.join(''));
});
