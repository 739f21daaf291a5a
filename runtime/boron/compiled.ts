/** What compiled code needs besides the natives: its literals, its variables and its way out. */
import { bindToContext, bindToScript, variableOf, type Script } from './binding.ts';
import { copyOfContext, deepCopyOf } from './copying.ts';
import { typeError, untraced } from './errors.ts';
import { Cursor, runFrom } from './evaluator.ts';
import { PATH } from './kinds.ts';
import { placesIn } from './reading/reader.ts';
import { copyOfBlock, itemsOf, readBlock } from './types/blocks.ts';
import { Context, Layout, newScope, slotFor } from './types/contexts.ts';
import { Func, funcType, type Definition } from './types/functions.ts';
import { holdsCells, type Block, type Code } from './types/series.ts';
import { atomOf, type Slot, type Word } from './types/words.ts';
import type { Value } from './values.ts';

/** The items that some source text stands for. `place` is the file, line and column of the text. */
export function readItems(text: string, place?: [string, number, number]): Block {
  return readBlock(text, { placeAt: place && placesIn(text, ...place), nesting: Infinity });
}

/** `scopes` are those of the functions that the block is in, outermost first. */
export function bound(block: Block, script: Script, ...scopes: Context[]): Block {
  bindToScript(block, script);
  for (const scope of scopes) bindToContext(block, scope);
  return block;
}

export function itemAt(block: Block, ...path: number[]): Value {
  return path.reduce<Value>((outer, index) => (outer as Block).store.items[index], block);
}

/** Where a block is, its code unless it is a function's body, and where the blocks are that are inlined in it. */
type Compiled = [
  path: number[],
  run: Code['run'] | null,
  parts: number[][],
  match?: Code['match'],
  inBlock?: true,
];

export function withCode(root: Block, ...units: Compiled[]): Block {
  for (const [path, run, parts, match, inBlock = false] of units) {
    const block = itemAt(root, ...path) as Block;
    const part: Code = { run: undefined, match: undefined, inBlock, unit: { isStale: false } };
    for (const inner of [block].concat(parts.map((each) => itemAt(block, ...each) as Block))) {
      inner.store.code = part;
      for (const item of itemsOf(inner)) {
        if (holdsCells(item) && item.type.id >= PATH) item.store.code = part;
      }
    }
    if (run || match) block.store.code = { run: run ?? undefined, match, inBlock, unit: part.unit };
  }
  return root;
}

export function isStale({ store: { code } }: Block): boolean {
  return code === undefined || code.unit.isStale;
}

/** For a block that is written in another, and so is whole. */
export function hasCode({ store: { code } }: Block, run: Code['run']): boolean {
  return code !== undefined && code.run === run && !code.unit.isStale;
}

export function layoutOf(names: string): Layout {
  const layout = new Layout();
  for (const name of names.split(' ')) if (name) layout.add(atomOf(name));
  return layout;
}

/** For the variables of a function that words may be bound to. */
export function scopeOf(names: string): Context {
  const scope = newScope('function');
  for (const atom of layoutOf(names).atoms) slotFor(scope, atom);
  return scope;
}

/** A variable that compiled code calls without looking at. */
export function fixedVariableOf(script: Script, name: string): Slot {
  const slot = variableOf(script, name);
  slot.isLocked = true;
  return slot;
}

/** A copy of a prototype that has at least the words of `fields`. */
export function derivedContext(prototype: Value, fields: Layout): Context {
  if (!(prototype instanceof Context)) typeError('make requires a context! or single datatype!');
  const context = copyOfContext(prototype);
  if (fields.within === context.layout) return context;
  for (const atom of fields.atoms) slotFor(context, atom);
  fields.within = context.layout;
  return context;
}

export function functionOf(definition: Definition): Func {
  return new Func(funcType, definition, undefined);
}

/** `func` copies only the outer block of its body, and `does` all of it. */
export function functionWithBody(definition: Definition, body: Block, isDeep: boolean): Func {
  const copy = isDeep ? deepCopyOf(body) : copyOfBlock(body);
  const { scope, parts } = definition;
  if (scope) bindToContext(copy, scope);
  const slots = parts?.[1].map((path) => (itemAt(copy, ...path) as Word).slot);
  const literals = parts?.[2].map((path) => itemAt(copy, ...path));
  return new Func(funcType, definition, copy, slots, literals);
}

/** For JavaScript to call a function that finds its words and literals in its body. */
export function invokerOf(definition: Definition, body: Block): (...values: Value[]) => Value {
  const func = functionWithBody(definition, body, false);
  return (...values) => func.invoke(...values);
}

/* The guards of compiled code. */

export function isData(value: Value): boolean {
  return value !== undefined && !(value instanceof Func);
}

export function isFunction(value: Value): boolean {
  return value instanceof Func;
}

export function isInstanceOf(value: Value, definition: Definition): boolean {
  return value instanceof Func && value.definition === definition;
}

export function hasShape(value: Value, shape: string): boolean {
  return value instanceof Func && value.signature.shape === shape;
}

/** For a word that holds data, or a function that takes no arguments. */
export function calledIfFunction(value: Value): Value {
  return value instanceof Func ? value.invoke() : value;
}

/** The evaluator puts the block's line in an error's trace, so compiled code must not. */
export function finishBlock(cursor: Cursor, stops?: number[]): Value {
  try {
    return runFrom(cursor, stops);
  } catch (thrown) {
    throw untraced(thrown);
  }
}

let resumedValue: Value;

/**
 * A guard has failed in the statement at `cursor`. This evaluates until it comes to one of `starts`,
 * where compiled code can take over again, and gives the index that it stopped at.
 */
export function resume(cursor: Cursor, starts: number[]): number {
  resumedValue = finishBlock(cursor, starts);
  return cursor.hasMore() ? cursor.index : Infinity;
}

/** The block's value, if `resume` has evaluated its last statement. */
export function valueOfResumed(): Value {
  return resumedValue;
}
