/**
 * How code gets at blocks at run time. A block that the program needs as data is read from its text
 * when the module loads. Code that may belong to any copy of a block is given that copy, and finds
 * things in it by position.
 */
import { PATH } from '../../../runtime/boron/kinds.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { positionAt } from '../../source/file.ts';
import type { Routine } from '../analysis/routines.ts';
import type { Scope } from '../analysis/scopes.ts';
import { allBuiltins } from '../builtins.ts';
import type { Site, SourceBlock } from '../syntax/blocks.ts';
import type { Frame } from './frame.ts';
import { nameOfItems } from './names.ts';
import { numbers, op, runtime } from './operations.ts';
import { LAST, type Output } from './output.ts';
import { scopeConstant, slotOf } from './slots.ts';

/** Some items of a block, which are read together. */
interface Root {
  readonly block: SourceBlock;
  readonly from: number;
  readonly to?: number;
}

/** The body of a function that has none at run time is no part of the blocks around it. */
const isApart = ({ program }: Output, block: SourceBlock): boolean =>
  program.functions.get(block)?.hasBody.isRaised === false;

/** The outermost block that exists at run time and has this item. */
function rootAbove(output: Output, start: SourceBlock, item: number): Root | undefined {
  let root: Root | undefined;
  let index = item;
  for (let block: SourceBlock | undefined = start; block; block = block.parent) {
    const from = output.program.loose.materialized.get(block);
    if (from !== undefined && from <= index) root = { block, from };
    if (isApart(output, block)) break;
    index = block.index;
  }
  return root;
}

function rootOf(output: Output, block: SourceBlock): Root {
  const { parent, index } = block;
  const above = parent && !isApart(output, block) ? rootAbove(output, parent, index) : undefined;
  return above ?? { block, from: output.program.loose.materialized.get(block) ?? 0 };
}

function pathFrom({ block: top, from }: Root, block: SourceBlock): ir.Expression[] {
  const path: number[] = [];
  for (let at = block; at !== top; at = at.parent!) {
    path.unshift(at.index - (at.parent === top ? from : 0));
  }
  return numbers(path);
}

function isUnder(block: SourceBlock | undefined, root: SourceBlock): boolean {
  return block !== undefined && (block === root || isUnder(block.parent, root));
}

/** The scopes of the functions that a block is in, and that have slots. */
function scopesAround(output: Output, scope: Scope, block: SourceBlock): ir.Expression[] {
  const scopes: ir.Expression[] = [];
  for (let at = scope; at.kind !== 'script'; at = at.outer) {
    if (at.kind === 'function' && at.source.slots.size > 0 && isUnder(block, at.source.body)) {
      scopes.unshift(scopeConstant(output, at.source));
    }
  }
  return scopes;
}

/** As the runtime's `withCode` takes it. The body of a function has no code of its own there. */
function describeCode(output: Output, root: Root, routine: Routine): ir.Expression {
  const { block, kind, findings } = routine;
  const parts = findings.parts
    .filter((part) => part !== block && part.kind < PATH)
    .map((part) => op('array', pathFrom({ block, from: 0 }, part)));
  const code = build.reference(output.functionOf(routine));
  return op('array', [
    op('array', pathFrom(root, block)),
    kind === 'block' ? code : build.constant(null),
    op('array', parts),
    ...(routine.body.kind === 'match' ? [code] : []),
    ...(kind === 'block rules' ? [build.constant(true)] : []),
  ]);
}

function rootCode(output: Output, root: Root, scope: Scope, start: number): ir.Expression {
  const { sources, variables } = output.program;
  const { block, from, to } = root;
  const { file } = block.source;
  const end = block.ends[(to ?? block.items.length) - 1] ?? start;
  const text = build.constant(file.text.slice(start, end));
  const hiddenLater = new Set<string>();
  let hasWords = false;
  block.forEachWord(
    ({ atom }, parent, index) => {
      hasWords = true;
      if (!allBuiltins().has(atom.key) || !sources.firstAssignments.has(atom.key)) return;
      if (sources.builtinAt(atom.key, parent, index)) hiddenLater.add(atom.key);
      else slotOf(output, variables.global(atom));
    },
    from,
    to,
  );
  if (!hasWords) return runtime('readItems', [text]);
  const { line, column } = positionAt(file, start);
  const name = build.constant(file.name.replace(/^([A-Z]:)?[\\/].*[\\/]/i, ''));
  let code = runtime('bound', [
    runtime('readItems', [text, op('array', [name, ...numbers([line, column])])]),
    output.scriptCode(),
    ...scopesAround(output, scope, block),
  ]);
  if (hiddenLater.size > 0) {
    const names = build.constant([...hiddenLater].join(' '));
    code = runtime('withBuiltinsUnhidden', [code, output.scriptCode(), names]);
  }
  const attached = to === undefined ? output.attachments.get(block) : undefined;
  if (!attached) return code;
  return runtime('withCode', [code, ...attached.map((each) => describeCode(output, root, each))]);
}

/** The text starts just after the item before, since a line may end between them. */
function rootConstant({ output, scope }: Frame, root: Root, name = 'block'): ir.Expression {
  const { block, from, to } = root;
  const opening = block.parent ? block.parent.starts[block.index] + 1 : 0;
  const start = from > 0 ? block.ends[from - 1] : opening;
  const order = block.source.base + start;
  const key = to === undefined ? block : `item ${order}`;
  return output.constant(key, name, () => rootCode(output, root, scope, start), order);
}

/** Whether the code finds this block's items in the copy that it is given. */
export function isGiven({ given, routine }: Frame, block: SourceBlock): boolean {
  return given !== undefined && isUnder(block, routine.block);
}

/** Whether an item is part of a larger block at run time. */
export function isInBlock(frame: Frame, { block, index }: Site): boolean {
  return isGiven(frame, block) || rootAbove(frame.output, block, index) !== undefined;
}

function itemsOf(frame: Frame, block: SourceBlock): ir.Expression {
  const variable = frame.items.get(block);
  if (!variable) return op('items', [blockCode(frame, block)]);
  variable.references++;
  return build.reference(variable);
}

/** For code that is compiled from a block. Its items are taken once, so that it is not upset if they change. */
export function withItems(
  frame: Frame,
  block: SourceBlock,
  lower: () => ir.Expression,
): ir.Expression {
  if (!isGiven(frame, block)) return lower();
  const variable = new ir.Variable(block === frame.routine.block ? 'items' : nameOfItems(block));
  frame.items.set(block, variable);
  const code = lower();
  frame.items.delete(block);
  if (variable.references === 0) return code;
  return build.block([build.bind(variable, itemsOf(frame, block))], code);
}

export function blockCode(frame: Frame, block: SourceBlock, name?: string): ir.Expression {
  if (frame.given && block === frame.routine.block) return build.reference(frame.given);
  if (isGiven(frame, block)) return itemCode(frame, { block: block.parent!, index: block.index });
  const root = rootOf(frame.output, block);
  if (root.block === block) return rootConstant(frame, root, name);
  const outer = rootConstant(frame, root);
  const code = (): ir.Expression => runtime('itemAt', [outer, ...pathFrom(root, block)]);
  return frame.output.constant(block.value, name ?? 'block', code, LAST);
}

/** What to take from an index in the source for one at run time. */
export function shiftOf(frame: Frame, block: SourceBlock): number {
  const root = isGiven(frame, block) ? undefined : rootOf(frame.output, block);
  return root?.block === block ? root.from : 0;
}

/** An item as it is now: binding replaces words. */
export function itemCode(frame: Frame, { block, index }: Site): ir.Expression {
  return op('item', [itemsOf(frame, block), build.constant(index - shiftOf(frame, block))]);
}

/** An item that is in no block at run time. */
export function loneItem(frame: Frame, { block, index }: Site): ir.Expression {
  const outer = rootConstant(frame, { block, from: index, to: index + 1 });
  const make = (): ir.Expression => runtime('itemAt', [outer, build.constant(0)]);
  return frame.output.constant(`lone ${block.orderOf(index)}`, 'literal', make, LAST);
}

/** Makes a routine the code of its block, until that is changed. */
export function attach(output: Output, routine: Routine): void {
  const { block } = rootOf(output, routine.block);
  if (!output.attachments.get(block)?.push(routine)) output.attachments.set(block, [routine]);
}

/** A whole file as it was read. Code is only ever given copies of it. */
export function fileConstant(frame: Frame, block: SourceBlock): ir.Expression {
  return rootConstant(frame, { block, from: 0 }, 'file');
}
