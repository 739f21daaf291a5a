/** The arguments of a call, which are read as its signature says. */
import { BLOCK } from '../../../runtime/boron/kinds.ts';
import { optionNamed, type Signature } from '../../../runtime/boron/signatures.ts';
import type { Value } from '../../../runtime/boron/values.ts';
import type { Site, SourceBlock } from '../syntax/blocks.ts';
import { constant, hold } from './builders.ts';
import { isLiteral, literalValue, quotedItem } from './literals.ts';
import type { Parser } from './parser.ts';
import { endOfBlock, readOperand } from './sequences.ts';
import type { Expression, Step } from './tree.ts';
import type { Walker } from './walker.ts';

export interface Argument {
  /** Where it starts in the caller's block. The flag of an option has the call's own; what is not given has -1. */
  readonly index: number;
  /** The item, if that is all that it is. */
  readonly item: Value;
  /** For a block that is written in place. */
  readonly block: SourceBlock | undefined;
  /** To ask for a literal's value is to use it as data. Without `isKept`, it is only looked at. */
  value(isKept?: boolean): Expression;
}

class Evaluated implements Argument {
  readonly item = undefined;
  readonly block = undefined;

  constructor(
    readonly index: number,
    private readonly expression: Expression,
  ) {}

  value(): Expression {
    return this.expression;
  }
}

class Written implements Argument {
  readonly item: Value;
  readonly block: SourceBlock | undefined;

  constructor(
    private readonly at: Parser,
    readonly index: number,
    private readonly isQuoted: boolean,
  ) {
    const child = at.block.children[index];
    this.item = at.block.items[index];
    this.block = child?.kind === BLOCK ? child : undefined;
  }

  value(isKept = true): Expression {
    const { walker, block } = this.at;
    return (this.isQuoted ? quotedItem : literalValue)(walker, block, this.index, isKept);
  }
}

export interface Call {
  readonly at: Parser;
  readonly walker: Walker;
  readonly site: Site;
  /** The required ones, and then for each option a flag and its own. */
  readonly args: Argument[];
  /** No argument changes anything. */
  readonly isQuiet: boolean;
  /** The options that are given. */
  readonly options: readonly string[];
  /** What evaluates the arguments first, if the options are not in the order of the signature. */
  readonly early: Step[] | undefined;
}

function readArgument(at: Parser, isQuoted: boolean, early: Step[] | undefined): Argument {
  const start = at.index;
  if (at.hasMore && (isQuoted || isLiteral(at.next))) return new Written(at, at.index++, isQuoted);
  const isMissing = !at.hasMore;
  const value = isMissing ? endOfBlock(at) : readOperand(at);
  if (!isMissing) at.pending.push({ start, end: at.index, value });
  if (!early) return new Evaluated(start, value);
  const { bind, use } = hold(value, 'argument');
  early.push(bind);
  return new Evaluated(start, use());
}

/** `site` is that of the function's word or path. Each of `options` is one that it has. */
export function readCall(
  at: Parser,
  site: Site,
  signature: Signature,
  options: readonly string[],
): Call {
  const { walker, pending } = at;
  const { quoted, required } = signature;
  const { epoch } = walker.flow;
  const outerOperands = pending.length;
  const chosen = options.map((name) => optionNamed(signature, name)!);
  const isInOrder = chosen.every((each, at) => at === 0 || chosen[at - 1].index < each.index);
  const early = isInOrder ? undefined : [];
  const args: Argument[] = [];
  while (args.length < required) args.push(readArgument(at, quoted[args.length], early));
  for (const { count } of signature.options) {
    args.push(new Evaluated(-1, constant(false)));
    for (let taken = 0; taken < count; taken++) args.push(new Evaluated(-1, constant(null)));
  }
  for (const { index, count } of chosen) {
    args[index] = new Evaluated(site.index, constant(true));
    for (let position = index + 1; position <= index + count; position++) {
      args[position] = readArgument(at, quoted[position], early);
    }
  }
  pending.length = outerOperands;
  return { at, walker, site, args, isQuiet: walker.flow.epoch === epoch, options, early };
}
