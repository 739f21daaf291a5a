/** What the REPL shows of a value: more than `string` does, and never a flood. */
import * as runtime from '../../runtime/slang/index.ts';
import { print } from './notation.ts';

const MOST_ITEMS = 20;
const DEEPEST = 3;

function itemsShown(count: number, shownAt: (index: number) => string): string {
  const shown = Array.from({ length: Math.min(count, MOST_ITEMS) }, (_, at) => shownAt(at));
  return [...shown, ...(count > MOST_ITEMS ? ['...'] : [])].join(', ');
}

export function shownResult(value: runtime.Value, depth = 0): string {
  const inner = (item: runtime.Value): string => shownResult(item, depth + 1);
  if (typeof value === 'string') return print({ kind: 'string', value });
  if (depth === DEEPEST) return runtime.show(value);
  if (value instanceof runtime.NdArray) {
    const items = itemsShown(value.length, (at) => inner(runtime.elementAt(value, at)));
    const isPlain = value.dims.length === 1 && value.length > 0 && value.length <= MOST_ITEMS;
    return `${isPlain ? '' : `${runtime.show(value)} `}[${items}]`;
  }
  if (value instanceof runtime.List) {
    return `{${itemsShown(value.items.length, (at) => inner(value.items[at]))}}`;
  }
  if (runtime.typeOf(value) !== runtime.STRUCT) return runtime.show(value);
  const names = runtime.fieldNames(value as runtime.Struct);
  const field = (at: number): string =>
    `${names[at]} = ${inner(runtime.getField(value, names[at]))}`;
  return `struct { ${itemsShown(names.length, field)} }`;
}
