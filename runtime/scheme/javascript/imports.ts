/** The variables of `js-import`, which follow the bindings of a JavaScript module. */
import { isBytes, Table } from '#builtins';
import { state } from '../../core/state.ts';
import { isTypedArray, toScheme } from './conversion.ts';
import type { VariableCell } from '../control/evaluation.ts';
import type { Procedure, Value } from '../values.ts';

type Contents = [array: ArrayLike<unknown>, items: unknown[]];

/** `Object.is`, which ES5 lacks. */
const isSame = (a: unknown, b: unknown): boolean =>
  a === b ? a !== 0 || 1 / a === 1 / (b as number) : a !== a && b !== b;

/** What is now in each array that a conversion of `root` would copy. */
function contentsOf(root: unknown): Contents[] {
  const seen = new Table<unknown, boolean>();
  const found: Contents[] = [];
  const visit = (value: unknown): void => {
    const isCopied = Array.isArray(value) || (isTypedArray(value) && !isBytes(value));
    if (!isCopied || seen.get(value)) return;
    seen.set(value, true);
    found.push([value, Array.prototype.slice.call(value)]);
  };
  visit(root);
  for (let index = 0; index < found.length; index++) found[index][1].forEach(visit);
  return found;
}

const isUnchanged = ([array, items]: Contents): boolean =>
  array.length === items.length && items.every((item, index) => isSame(item, array[index]));

/**
 * `read` gives the binding's value, and does not unwind. It is not called before the variable is used,
 * since in a cycle of imports the module may not have run. A copy is kept until JavaScript changes what
 * it was made from, so a list stays `eq?` to itself, and to index a table does not copy it.
 */
export function importedCell(read: Procedure): VariableCell {
  let isAssigned = false;
  let source: unknown;
  let contents: Contents[] | undefined;
  let converted: Value;
  let checkedIn: object | undefined;
  return {
    get value(): Value {
      const turn = (state.turn ??= {});
      if (isAssigned || checkedIn === turn) return converted;
      const present = read(0);
      if (!contents || !isSame(present, source) || !contents.every(isUnchanged)) {
        converted = toScheme(present);
        contents = contentsOf(present);
        source = present;
      }
      checkedIn = turn;
      return converted;
    },
    set value(value: Value) {
      isAssigned = true;
      converted = value;
    },
  };
}
