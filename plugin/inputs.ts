/** All that a compilation learns from outside, apart from its options. While that stays the same, so does the result. */

/** Gives undefined if there is no such file. */
export type Reader = (path: string) => Uint8Array | undefined;

/** Each file that was asked for, found or not, in the order of asking. */
export type Inputs = Map<string, Uint8Array | undefined>;

/** A reader that asks for each file only once, and notes the answer in `inputs`. */
export function recording(read: Reader, inputs: Inputs = new Map()): Reader {
  return (path) => {
    if (!inputs.has(path)) inputs.set(path, read(path));
    return inputs.get(path);
  };
}

/** It stops at the first difference, so it asks for no file that a new compilation would not. */
export function areUnchanged(inputs: Inputs, read: Reader): boolean {
  try {
    return [...inputs].every(([path, before]) => {
      const now = read(path);
      return now && before ? Buffer.compare(now, before) === 0 : now === before;
    });
  } catch {
    // The compilation will meet the same error, and report it.
    return false;
  }
}

/** A procedural macro has no files, but it has these. */
const CHANGING: [owner: object, name: string][] = [
  [Date, 'now'],
  [Math, 'random'],
  [process, 'uptime'],
];

/** Runs a compilation. The inputs are undefined if it looked at a clock or drew a random seed, and so cannot be repeated. */
export function withInputs<Result>(
  read: Reader,
  compile: (read: Reader) => Result,
): [Result, Inputs | undefined] {
  const inputs: Inputs = new Map();
  let isRepeatable = true;
  const restorers = CHANGING.map(([owner, name]) => {
    const original = Reflect.get(owner, name) as () => number;
    Reflect.set(owner, name, () => {
      isRepeatable = false;
      return original.call(owner);
    });
    return () => Reflect.set(owner, name, original);
  });
  try {
    const result = compile(recording(read, inputs));
    return [result, isRepeatable ? inputs : undefined];
  } finally {
    for (const restore of restorers) restore();
  }
}
