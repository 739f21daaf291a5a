/** The fewest insertions, deletions, replacements and swaps of neighbours between two words. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const replaced = previous[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      current[column] = Math.min(replaced, previous[column] + 1, current[column - 1] + 1);
      if (row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1]) {
        current[column] = Math.min(current[column], older[column - 2] + 1);
      }
    }
    [older, previous] = [previous, current];
  }
  return previous[b.length];
}

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function closestSpelling(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let allowed = Math.min(3, Math.floor(word.length / 3));
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > allowed) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance <= allowed) [best, allowed] = [candidate, distance - 1];
  }
  return best;
}

/** Explains a character that a word processor or a web page put in place of an ASCII one. */
export function pastedCharacterHint(text: string): string | undefined {
  if (/[\u2018\u2019\u201c\u201d]/.test(text)) {
    return `this has a curly quote, as pasted from a web page; type a straight ' or " instead`;
  }
  if (/[\u00a0\u2007\u202f\u200b\ufeff]/.test(text)) {
    return 'this has a non-breaking or invisible space, as pasted from a web page; retype it';
  }
  return /[\u2212\u2013\u2014]/.test(text) ? 'this has a dash; type a hyphen instead' : undefined;
}
