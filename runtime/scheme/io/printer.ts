/** The printed forms of values. Nothing here recurses, so data may be as deep as memory allows. */
import { isBytes, Table } from '#builtins';
import { checkTransient } from '#limits';
import type { Cell, Layout } from '../../core/cell.ts';
import { isPair, NIL, type Value } from '../values.ts';

/** Which containers get datum labels. */
export type Labelling = 'none' | 'cycles' | 'shared';

/** Anything but a pair. */
function layoutOf(value: Value, asData: boolean): string | Layout {
  if (typeof value === 'boolean') return value ? '#t' : '#f';
  if (typeof value === 'function') return '#<procedure>';
  if (typeof value !== 'object') return String(value);
  if (Array.isArray(value)) return { open: '#(', items: value, close: ')' };
  if (isBytes(value)) return '#u8(' + Array.prototype.join.call(value, ' ') + ')';
  return (value as Cell).print(asData);
}

function childrenOf(value: Value): ArrayLike<unknown> | undefined {
  if (isPair(value)) return [value.car, value.cdr];
  const layout = typeof value === 'object' && layoutOf(value, false);
  return typeof layout === 'object' ? layout.items : undefined;
}

const UNLABELLED = -1;

/** The containers that are reached from inside themselves or, with `shared`, more than once. */
function findLabelled(root: Value, shared: boolean): Table<Value, number> {
  const labels = new Table<Value, number>();
  const isOpen = new Table<Value, boolean>();
  // Null marks the end of the container beneath it.
  const pending: (Value | null)[] = [root];
  while (pending.length > 0) {
    const value = pending.pop() as Value | null;
    if (value === null) {
      isOpen.set(pending.pop()!, false);
    } else if (isOpen.has(value)) {
      if (shared || isOpen.get(value)) labels.set(value, UNLABELLED);
    } else {
      const children = childrenOf(value);
      if (!children || children.length === 0) continue;
      isOpen.set(value, true);
      pending.push(value, null);
      for (let index = children.length; index-- > 0;) pending.push(children[index] as Value);
    }
  }
  return labels;
}

/** Gives up, with what it has so far, once the text is longer than `limit`. */
function render(
  root: Value,
  asData: boolean,
  limit: number,
  labels?: Table<Value, number>,
): string {
  let text = '';
  let labelCount = 0;
  // A string is text to copy. Null marks the rest of a list beneath it.
  const pending: (Value | string | null)[] = [root];
  while (pending.length > 0 && text.length <= limit) {
    checkTransient(text.length);
    const value = pending.pop() as Value | string | null;
    if (typeof value === 'string') {
      text += value;
    } else if (value === null) {
      const rest = pending.pop() as Value;
      if (rest === NIL) {
        text += ')';
      } else if (isPair(rest) && !labels?.has(rest)) {
        text += ' ';
        pending.push(rest.cdr, null, rest.car);
      } else {
        text += ' . ';
        pending.push(')', rest);
      }
    } else {
      const label = labels?.get(value);
      if (label === UNLABELLED) {
        text += '#' + labelCount + '=';
        labels!.set(value, labelCount++);
      } else if (label !== undefined) {
        text += '#' + label + '#';
        continue;
      }
      if (isPair(value)) {
        text += '(';
        pending.push(value.cdr, null, value.car);
        continue;
      }
      const layout = layoutOf(value, asData);
      if (typeof layout === 'string') {
        text += layout;
        continue;
      }
      text += layout.open;
      pending.push(layout.close);
      for (let index = Math.min(layout.items.length, limit); index-- > 0;) {
        const caption = layout.captions ? layout.captions[index] : '';
        pending.push(layout.items[index] as Value, index > 0 ? ' ' + caption : caption);
      }
    }
  }
  return text;
}

/** Text that ends within this length had no cycle, and needs no search for one. */
const SURELY_FINITE = 20_000;

export function printed(value: Value, asData: boolean, labelling: Labelling = 'cycles'): string {
  if (!isPair(value)) {
    const layout = layoutOf(value, asData);
    if (typeof layout === 'string') return layout;
  }
  if (labelling === 'none') return render(value, asData, Infinity);
  if (labelling === 'cycles') {
    const text = render(value, asData, SURELY_FINITE);
    if (text.length <= SURELY_FINITE) return text;
  }
  return render(value, asData, Infinity, findLabelled(value, labelling === 'shared'));
}

const LONGEST_IN_MESSAGE = 400;

/** A value as it appears in an error message. */
export function abbreviated(value: Value): string {
  const text = render(value, true, LONGEST_IN_MESSAGE);
  return text.length > LONGEST_IN_MESSAGE ? text.slice(0, LONGEST_IN_MESSAGE) + '...' : text;
}
