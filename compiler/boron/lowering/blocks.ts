/**
 * How code gets at blocks at run time. A block that the program needs as data is read from its text
 * when the module loads. Code that may belong to any copy of a block is given that copy, and finds
 * things in it by position.
 */
import { PATH } from '../../../runtime/boron/kinds.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { positionAt } from '../../source/file.ts';
import { allBuiltins } from '../builtins.ts';
import type { Node } from '../source.ts';
import type { Scope, Template } from '../templates.ts';
import { LAST, type Attachment, type Pass } from './pass.ts';
import { globalSlot } from './slots.ts';
import type { Unit } from './unit.ts';
import { reading, runtime } from './values.ts';

/** Some items of a block, which are read together. */
interface Root {
  readonly node: Node;
  readonly from: number;
  readonly to?: number;
}

const numbers = (all: number[]): ir.Expression[] => all.map((each) => build.constant(each));

/** The outermost block that exists at run time and has this item. A function with no body of its own is apart. */
function rootAbove({ program }: Pass, start: Node, item: number): Root | undefined {
  let root: Root | undefined;
  for (
    let node: Node | undefined = start, index = item;
    node;
    index = node.index, node = node.parent
  ) {
    const from = program.materialized.get(node);
    if (from !== undefined && from <= index) root = { node, from };
    if (program.templates.get(node)?.hasBody === false) break;
  }
  return root;
}

function rootOf(pass: Pass, node: Node): Root {
  const isApart = !node.parent || pass.program.templates.get(node)?.hasBody === false;
  const above = isApart ? undefined : rootAbove(pass, node.parent!, node.index);
  return above ?? { node, from: pass.program.materialized.get(node) ?? 0 };
}

function pathFrom({ node: top, from }: Root, node: Node): number[] {
  const path: number[] = [];
  for (let at = node; at !== top; at = at.parent!) {
    path.unshift(at.index - (at.parent === top ? from : 0));
  }
  return path;
}

export function scopeConstant(pass: Pass, template: Template): ir.Expression {
  const names = (): string =>
    [...template.exposed].map((key) => template.plain.variables.get(key)!.name).join(' ');
  return pass.constant(template.exposed, `${template.name}-scope`, () =>
    runtime('scopeOf', [build.constant(names())]),
  );
}

/** The scopes of the functions that a block is in, and that have slots. */
function scopesAround(pass: Pass, scope: Scope, node: Node): ir.Expression[] {
  const around = new Set<Node>();
  for (let at: Node | undefined = node; at; at = at.parent) around.add(at);
  const scopes: ir.Expression[] = [];
  for (let at = scope; at.kind !== 'script'; at = at.outer) {
    const hasSlots = at.kind === 'function' && at.template.exposed.size > 0;
    if (at.kind === 'function' && hasSlots && around.has(at.template.body)) {
      scopes.unshift(scopeConstant(pass, at.template));
    }
  }
  return scopes;
}

function describe(root: Root, { node, run, match, parts }: Attachment): ir.Expression {
  const within = parts.map((part) => build.arrayOf(numbers(pathFrom({ node, from: 0 }, part))));
  const code = run ? build.reference(run) : build.constant(null);
  return build.arrayOf([
    build.arrayOf(numbers(pathFrom(root, node))),
    code,
    build.arrayOf(within),
    ...(match ? [build.reference(match)] : []),
  ]);
}

function rootCode(pass: Pass, root: Root, scope: Scope, start: number): ir.Expression {
  const { node, from, to } = root;
  const { file } = node.origin;
  const end = node.ends[(to ?? node.items.length) - 1] ?? start;
  const text = build.constant(file.text.slice(start, end));
  const { program } = pass;
  const hiddenLater = new Set<string>();
  let hasWords = false;
  node.forEachWord(
    ({ atom }, parent, index) => {
      hasWords = true;
      if (!allBuiltins().has(atom.key) || !program.firstAssignments.has(atom.key)) return;
      if (program.builtinAt(atom.key, parent.orderOf(index))) hiddenLater.add(atom.key);
      else globalSlot(pass, program.global(atom));
    },
    from,
    to,
  );
  if (!hasWords) return runtime('readItems', [text]);
  const { line, column } = positionAt(file, start);
  const place = build.arrayOf([
    build.constant(file.name.replace(/^([A-Z]:)?[\\/].*[\\/]/i, '')),
    ...numbers([line, column]),
  ]);
  let block = runtime('bound', [
    runtime('readItems', [text, place]),
    pass.scriptCode(),
    ...scopesAround(pass, scope, node),
  ]);
  if (hiddenLater.size > 0) {
    const names = build.constant([...hiddenLater].join(' '));
    block = runtime('withBuiltinsUnhidden', [block, pass.scriptCode(), names]);
  }
  const attached = to === undefined ? (pass.attachments.get(node) ?? []) : [];
  return attached.length > 0
    ? runtime('withCode', [block, ...attached.map((each) => describe(root, each))])
    : block;
}

/** The text starts just after the item before, since a line may end between them. */
function rootConstant({ pass, scope }: Unit, root: Root, name = 'block'): ir.Expression {
  const { node, from, to } = root;
  const start =
    from > 0 ? node.ends[from - 1] : node.parent ? node.parent.offsets[node.index] + 1 : 0;
  const order = node.origin.base + start;
  return pass.constant(
    to === undefined ? node : `item ${order}`,
    name,
    () => rootCode(pass, root, scope, start),
    order,
  );
}

function isUnder(node: Node, root: Node | undefined): boolean {
  return (
    node === root || (root !== undefined && node.parent !== undefined && isUnder(node.parent, root))
  );
}

/** Whether the unit finds this block's items in the copy that it is given. */
export const isGiven = (unit: Unit, node: Node): boolean => isUnder(node, unit.root?.node);

/** Whether an item is part of a larger block at run time. */
export function isInBlock(unit: Unit, node: Node, index: number): boolean {
  return isGiven(unit, node) || rootAbove(unit.pass, node, index) !== undefined;
}

function itemsOf(unit: Unit, node: Node): ir.Expression {
  const variable = unit.items.get(node);
  if (!variable) return reading('$0.store.items', [blockCode(unit, node)]);
  variable.references++;
  return build.reference(variable);
}

/** Emits code that is inlined from a block. Its items are taken once, so that it is not upset if they change. */
export function withItems(unit: Unit, node: Node, emit: () => ir.Expression): ir.Expression {
  if (!isGiven(unit, node)) return emit();
  const variable = new ir.Variable('items');
  unit.items.set(node, variable);
  const code = emit();
  unit.items.delete(node);
  return variable.references > 0
    ? build.block([build.bind(variable, itemsOf(unit, node))], code)
    : code;
}

export function blockCode(unit: Unit, node: Node, name?: string): ir.Expression {
  if (node === unit.root?.node) return build.reference(unit.root.block);
  if (isGiven(unit, node)) return itemCode(unit, node.parent!, node.index);
  const root = rootOf(unit.pass, node);
  const outer = rootConstant(unit, root, root.node === node ? name : undefined);
  if (root.node === node) return outer;
  const code = (): ir.Expression => runtime('itemAt', [outer, ...numbers(pathFrom(root, node))]);
  return unit.pass.constant(node.block, name ?? 'block', code, LAST);
}

/** What to take from an index in the source for one at run time. */
export function shiftOf(unit: Unit, node: Node): number {
  const root = isGiven(unit, node) ? undefined : rootOf(unit.pass, node);
  return root?.node === node ? root.from : 0;
}

/** An item as it is now: binding replaces words. */
export function itemCode(unit: Unit, node: Node, index: number): ir.Expression {
  return reading('$0[$1]', [itemsOf(unit, node), build.constant(index - shiftOf(unit, node))]);
}

/** An item that is in no block at run time. */
export function loneItem(unit: Unit, node: Node, index: number, name: string): ir.Expression {
  const outer = rootConstant(unit, { node, from: index, to: index + 1 });
  return unit.pass.constant(
    `lone ${node.orderOf(index)}`,
    name,
    () => runtime('itemAt', [outer, build.constant(0)]),
    LAST,
  );
}

export function attach(pass: Pass, attachment: Attachment): void {
  const { node } = rootOf(pass, attachment.node);
  const parts = attachment.parts.filter(
    (part) => part !== attachment.node && part.block.type.id < PATH,
  );
  if (!pass.attachments.has(node)) pass.attachments.set(node, []);
  pass.attachments.get(node)!.push({ ...attachment, parts });
}
