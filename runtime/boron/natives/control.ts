/** Choices and sequences. The compiler inlines these wherever their blocks are written in place. */
import { isEqual } from '../comparison.ts';
import { caughtError, enterHandler, ERRORS, leaveHandler, THROWS, untraced } from '../errors.ts';
import { Cursor, NOTHING, operand, run } from '../evaluator.ts';
import { PAREN } from '../kinds.ts';
import { unmarked } from '../lines.ts';
import { blockOf, isBlock, itemsOf } from '../types/blocks.ts';
import { isTrue } from '../types/constants.ts';
import { holdsCells, type Block } from '../types/series.ts';
import type { Value } from '../values.ts';
import { asBlock } from './arguments.ts';
import { caughtByName, caughtValue, namesToCatch } from './exits.ts';

export function runUntraced(block: Block): Value {
  try {
    return run(block);
  } catch (thrown) {
    throw untraced(thrown);
  }
}

export function runBranch(branch: Value): Value {
  return isBlock(branch) ? runUntraced(branch) : branch;
}

export function ifTrue(test: Value, body: Value): Value {
  return isTrue(test) ? runBranch(body) : null;
}

export function ifFalse(test: Value, body: Value): Value {
  return isTrue(test) ? null : runBranch(body);
}

export function either(test: Value, consequent: Value, alternative: Value): Value {
  return runBranch(isTrue(test) ? consequent : alternative);
}

export function not(value: Value): boolean {
  return !isTrue(value);
}

export function nothing(): Value {
  return NOTHING;
}

export function allFrom(cursor: Cursor): Value {
  while (cursor.hasMore()) {
    const value = operand(cursor);
    if (!isTrue(value)) return value;
  }
  return true;
}

export function anyFrom(cursor: Cursor): Value {
  while (cursor.hasMore()) {
    const value = operand(cursor);
    if (isTrue(value)) return value;
  }
  return false;
}

function runCase(body: Value): Value {
  return holdsCells(body) && body.type.id <= PAREN ? run(body) : unmarked(body);
}

export function caseFrom(cursor: Cursor): Value {
  while (cursor.hasMore()) {
    const holds = isTrue(operand(cursor));
    if (!cursor.hasMore()) break;
    const body = cursor.take();
    if (holds) return runCase(body);
  }
  return null;
}

/** Adds to `values`. A number that is written there keeps its place at the start of a line. */
export function reduceFrom(cursor: Cursor, values: Value[]): Value[] {
  while (cursor.hasMore()) {
    const item = cursor.store.items[cursor.index];
    const value = operand(cursor);
    values.push(unmarked(item) === item ? value : item);
  }
  return values;
}

export function reducedItems(block: Block): Value[] {
  return reduceFrom(new Cursor(block), []);
}

export function reduce(value: Value): Value {
  return isBlock(value) ? blockOf(reducedItems(value)) : value;
}

export function all(tests: Value): Value {
  return allFrom(new Cursor(asBlock(tests, 1)));
}

export function any(tests: Value): Value {
  return anyFrom(new Cursor(asBlock(tests, 1)));
}

export function firstCase(cases: Value): Value {
  return caseFrom(new Cursor(asBlock(cases, 1)));
}

export function switchOn(value: Value, cases: Value): Value {
  const items = itemsOf(asBlock(cases, 2));
  let at = 0;
  for (; at + 1 < items.length; at += 2) {
    if (isEqual(value, items[at])) return runCase(items[at + 1]);
  }
  return at < items.length ? runCase(items[at]) : null;
}

function handling(handles: number, body: Block, recover: (thrown: unknown) => Value): Value {
  const outer = enterHandler(handles);
  try {
    return run(body);
  } catch (thrown) {
    return recover(thrown);
  } finally {
    leaveHandler(outer);
  }
}

export function tryBlock(body: Value): Value {
  return handling(ERRORS, asBlock(body, 1), caughtError);
}

export function catchBlock(body: Value, isNamed?: Value, given?: Value): Value {
  if (!isNamed) return handling(ERRORS | THROWS, asBlock(body, 1), caughtValue);
  const names = namesToCatch(given);
  return handling(THROWS, asBlock(body, 1), (thrown) => caughtByName(thrown, names));
}
