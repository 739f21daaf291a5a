import { usingChoice, type Cursor } from '../iteration.ts';
import { UCHAR } from '../types.ts';
import { Scalar, type Value } from '../values.ts';

/** `foreach (string) using ("bytes")`. */
export function stringCursor(string: string, using: Value[]): Cursor {
  usingChoice(using, ['bytes']);
  let at = 0;
  return {
    next: () => (at < string.length ? new Scalar(UCHAR, string.charCodeAt(at++)) : undefined),
  };
}
