/** Printing and joining. Text that is only on its way to somewhere else stays a string of the engine's. */
import { toText } from '../../../runtime/boron/printing.ts';
import { charOf } from '../../../runtime/boron/scalars.ts';
import { isText } from '../../../runtime/boron/types/strings.ts';
import * as build from '../../ir/builders.ts';
import type * as ir from '../../ir/nodes.ts';
import { isGuarded } from '../analysis/sequences.ts';
import type { Expression, ExpressionOf } from '../analysis/tree.ts';
import { BLOCK } from '../analysis/types.ts';
import { isGiven, isInBlock } from './blocks.ts';
import type { Frame } from './frame.ts';
import { op, runtime } from './operations.ts';

type Part = string | ir.Expression;

const LONGEST_CONCATENATION = 16;

function concatenated(parts: Part[]): ir.Expression {
  const merged: Part[] = [];
  for (const part of parts) {
    const joins = typeof part === 'string' && typeof merged.at(-1) === 'string';
    merged.push(joins ? (merged.pop() as string) + part : part);
  }
  const [first = '', ...rest] = merged.filter((part) => part !== '');
  return [first, ...rest]
    .map((part) => (typeof part === 'string' ? build.constant(part) : part))
    .reduce((sum, part) => op('concatenate', [sum, part]));
}

/** `join "id-" n` */
function isJoinedToLiteral(node: Expression): node is ExpressionOf<'operation'> {
  if (node.kind !== 'operation' || (node.name !== 'joinReduced' && node.name !== 'join')) {
    return false;
  }
  const [start, rest] = node.operands;
  const isLiteral = start.kind === 'literal' && !start.isKept && !start.isHeld;
  return isLiteral && (node.name === 'join' || !(rest.type & BLOCK));
}

type NewString = ExpressionOf<'text'> | ExpressionOf<'operation'>;

/** A string that is made here and has no other use. */
export function isNewString(node: Expression): node is NewString {
  return (
    !node.isHeld &&
    (node.kind === 'text' ? node.printedWith === undefined : isJoinedToLiteral(node))
  );
}

/** For a node that `isNewString`: its text, with no string of Boron's made. */
export function newTextOf(frame: Frame, node: NewString): ir.Expression {
  if (node.kind === 'text') return concatenated(partsOf(frame, node));
  const [start, rest] = node.operands;
  const added =
    node.name === 'join'
      ? runtime('textToJoin', [frame.boxed(rest)], frame.originOf(node.site!))
      : textOf(frame, rest);
  return concatenated([textOf(frame, start), added]);
}

/** A literal that nothing can change is its own text. */
function textOf(frame: Frame, node: Expression): Part {
  if (node.kind === 'char') return toText(charOf(node.code));
  if (node.kind === 'literal' && (frame.parts ? !node.isKept : !isInBlock(frame, node.site))) {
    const item = node.site.block.items[node.site.index];
    if (isText(item)) return toText(item);
  }
  if (isNewString(node)) return newTextOf(frame, node);
  return runtime('toText', [frame.boxed(node)]);
}

/** The text of a block's values is taken from each at once only if nothing later can change one. */
function partsOf(frame: Frame, { value, separator }: ExpressionOf<'text'>): Part[] {
  if (value.kind !== 'reduction') return [textOf(frame, value)];
  const { statements, isQuiet, block } = value;
  const isShort = statements.length <= LONGEST_CONCATENATION;
  if (!isQuiet || !isShort || statements.some(isGuarded) || isGiven(frame, block)) {
    return [runtime('textOfValues', [frame.boxed(value), build.constant(separator)])];
  }
  return statements.flatMap((each, at) => [at > 0 ? separator : '', textOf(frame, each.value)]);
}

export function textCode(frame: Frame, node: ExpressionOf<'text'>): ir.Expression {
  const text = concatenated([...partsOf(frame, node), node.printedWith ?? '']);
  return runtime(node.printedWith === undefined ? 'derivedString' : 'printText', [text]);
}
