export const lines = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join('\n');

/** Functions of five lines, each of which calls an earlier one. */
export const functions = (count, make) => lines(count / 5, (at) => make(at + 1, (at + 1) >> 1));
