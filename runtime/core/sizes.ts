/** How large one value may be. V8 aborts the process, with no error to catch, past some of these. */
import { heapSize } from '#host';
import { checkTransient } from '#limits';

/** The items of a plain JavaScript array. */
export const LONGEST_SEQUENCE = 100_000_000;
/** The same for one that grows in place, and so needs half as much again to spare. */
export const LONGEST_GROWING = 80_000_000;
/** The code units of a JavaScript string. */
export const LONGEST_TEXT = 536_870_888;
/** The bytes of a typed array. */
export const MOST_BYTES = 0x7fffffff;

/** So few items are not worth a question to the engine. */
const SURELY_FITS = 1_000_000;

/** False if not even an empty heap could hold so many items. */
export function fitsHeap(count: number, bytesEach: number): boolean {
  return count <= SURELY_FITS || count * bytesEach <= heapSize();
}

/** The printed parts of a container, joined. Parts may be shared, so the whole can be vastly larger than the data. */
export function joinPrinted<Item>(
  items: Item[],
  print: (item: Item, at: number) => string,
  separator: string,
): string {
  let length = 0;
  const parts = items.map((item, at) => {
    const part = print(item, at);
    checkTransient((length += part.length + separator.length));
    return part;
  });
  return parts.join(separator);
}
