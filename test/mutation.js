import { choicesFrom } from './generated/choices.js';

/** For a longer run, set CELLC_MUTANTS and CELLC_FIRST_SEED. */
export function seeds(usualCount) {
  const first = Number(process.env.CELLC_FIRST_SEED ?? 1);
  const length = Number(process.env.CELLC_MUTANTS ?? usualCount);
  return Array.from({ length }, (_, index) => first + index);
}

export const LONG_RUN = { timeout: process.env.CELLC_MUTANTS ? 0 : 120_000 };

const PIECES = [
  ...'()[]{}"\'`\\#%$@&*^|;:,./-+<>=?! \n\0\xff',
  ...['0', '-1', '1e999', '99999999999999999999', '2147483647', '...', '\\x', '#;', '#0=', '#0#'],
];

/** One of the samples, with a few slips. Each has a character for each byte. */
export function mutant(samples, seed) {
  const { below, pick } = choicesFrom(seed);
  const cutOf = (text) => {
    const start = below(text.length + 1);
    return [start, Math.min(text.length, start + below(pick([2, 8, 60])))];
  };
  const words = (text) => [...text.matchAll(/[^\s()[\]{};,]+/g)];
  let text = pick(samples);
  for (let count = 1 + below(3); count > 0; count--) {
    const word = below(2) ? pick(words(text)) : undefined;
    const [start, end] = word ? [word.index, word.index + word[0].length] : cutOf(text);
    const other = pick(samples);
    const put = pick([
      () => '',
      () => pick(PIECES),
      () => pick(words(text))?.[0] ?? '',
      () => pick(words(other))?.[0] ?? '',
      () => other.slice(...cutOf(other)),
      () => String.fromCharCode(below(256)),
      () => text.slice(start, end).repeat(pick([2, 3, 3, 1500])),
    ]);
    text = text.slice(0, start) + put() + (below(25) ? text.slice(end) : '');
  }
  return text;
}
