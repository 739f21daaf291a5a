import { checkAllocation } from '#limits';

/** `repeat`, which ES5 lacks. A count below one gives nothing. */
export function repeated(text: string, count: number): string {
  checkAllocation(count);
  let all = '';
  for (; count >= 1; count /= 2) {
    if (count & 1) all += text;
    if (count >= 2) text += text;
  }
  return all;
}
