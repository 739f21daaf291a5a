/** Choices, exits and handlers, where their blocks are written in place. */
import { PAREN } from '../../../../runtime/boron/kinds.ts';
import type { SourceBlock } from '../../syntax/blocks.ts';
import type { Argument, Call } from '../arguments.ts';
import { after, choice, constant, hold, operation } from '../builders.ts';
import { quotedItem } from '../literals.ts';
import { mayHaveLoadedWords, type Form } from '../natives.ts';
import { Parser } from '../parser.ts';
import { isGuarded, readBlock, readOperand } from '../sequences.ts';
import type { Expression, ExpressionOf, Statement, Step } from '../tree.ts';
import * as types from '../types.ts';
import { NONE, unionOf, widened, type Known } from '../types.ts';
import type { Walker } from '../walker.ts';

/** Gives what analyses a branch. One that is not a literal is evaluated whichever way the test goes. */
function branchOf(
  { walker, site }: Call,
  branch: Argument | undefined,
  before: Step[],
): () => Expression {
  if (!branch) return () => constant(null);
  if (branch.block) return () => readBlock(walker, branch.block!);
  let value = branch.value();
  if (branch.item === undefined) {
    const { bind, use } = hold(value, 'branch');
    before.push(bind);
    value = use();
  }
  if (!(value.type & types.BLOCK)) return () => value;
  walker.noteEvaluation();
  const known = widened(value, walker.program.traits.anything);
  return () => operation(known, 'runBranch', [value], site);
}

function conditional(call: Call, yes: Argument | undefined, no: Argument | undefined): Expression {
  let test = call.args[0].value(false);
  const before: Step[] = [];
  if ((yes && yes.item === undefined) || (no && no.item === undefined)) {
    const { bind, use } = hold(test, 'test');
    before.push(bind);
    test = use();
  }
  const branches = call.walker.flow.either(branchOf(call, yes, before), branchOf(call, no, before));
  const result = choice(test, branches[0], branches[1]);
  return before.length > 0 ? after(before, result) : result;
}

/** If a guard fails, the evaluator finishes the block, and may give anything. */
function orEvaluated({ program }: Walker, tests: Statement[], known: Known): Known {
  return tests.some(isGuarded) ? widened(known, program.traits.anything) : known;
}

/** `all` stops at a false value, and `any` at a true one. */
const logical: Form = ({ walker, args: [{ block }] }, { name }) => {
  if (!block) return undefined;
  const isAll = name === 'all';
  const at = new Parser(walker, block);
  const tests = at.hasMore ? [at.statement(readOperand)] : [];
  walker.flow.maybe(() => {
    while (at.hasMore) tests.push(at.statement(readOperand));
  });
  const stops = isAll ? NONE | types.MARKED : ~NONE;
  const known = widened(
    unionOf(tests.map(({ value }) => types.narrowed(value, stops))),
    types.LOGIC,
  );
  const { type, callees } = orEvaluated(walker, tests, known);
  const isBoolean = known.type === types.LOGIC;
  return { kind: 'logical', type, callees, isAll, isBoolean, block, tests };
};

/** What `case` and `switch` choose: a block or a paren is run, and anything else is itself. */
function outcomeAt(walker: Walker, block: SourceBlock, index: number): Expression {
  const child = block.children[index];
  return walker.flow.maybe(() =>
    child && child.kind <= PAREN
      ? readBlock(walker, child, true)
      : quotedItem(walker, block, index, true),
  );
}

const firstCase: Form = ({ walker, args: [{ block }] }) => {
  if (!block) return undefined;
  const at = new Parser(walker, block);
  const tests: Statement[] = [];
  const outcomes: Expression[] = [];
  walker.flow.maybe(() => {
    while (at.hasMore) {
      tests.push(at.statement(() => readOperand(at, false)));
      outcomes.push(at.hasMore ? outcomeAt(walker, block, at.index++) : constant(null));
    }
  });
  const { type, callees } = orEvaluated(walker, tests, widened(unionOf(outcomes), NONE));
  return { kind: 'case', type, callees, block, tests, outcomes };
};

const switchOn: Form = ({ walker, args: [given, { block }] }) => {
  if (!block) return undefined;
  walker.dependOn(block);
  const { bind, use } = hold(given.value(false), 'subject');
  const { length } = block.items;
  const clauses: ExpressionOf<'switch'>['clauses'] = [];
  for (let index = 0; index + 1 < length; index += 2) {
    const label = quotedItem(walker, block, index, false);
    clauses.push({ label, outcome: outcomeAt(walker, block, index + 1) });
  }
  const otherwise = length % 2 ? outcomeAt(walker, block, length - 1) : constant(null);
  const { type, callees } = unionOf([otherwise, ...clauses.map(({ outcome }) => outcome)]);
  return after([bind], {
    kind: 'switch',
    type,
    callees,
    block,
    subject: use(),
    clauses,
    otherwise,
  });
};

/** The body may be left at any point, as a loop's may. */
function handler(
  walker: Walker,
  catches: ExpressionOf<'handler'>['catches'],
  block: SourceBlock,
): Expression {
  const { traits } = walker.program;
  traits.add('catches');
  const body = walker.flow.repeatedly(() => walker.traced(() => readBlock(walker, block)));
  const { type, callees } = widened(body, traits.anything);
  return { kind: 'handler', type, callees, catches, body };
}

/** A `catch` stops `break` and `return` too, so in it they are thrown. */
const catchBlock: Form = ({ walker, options, site, args: [{ block }, , given] }) => {
  if (!block) return undefined;
  const catching = (catches: 'all' | Expression): Expression =>
    walker.within({ loop: undefined, canReturn: false }, () => handler(walker, catches, block));
  if (options.length === 0) return catching('all');
  const names = given.value(false);
  if (mayHaveLoadedWords(names)) walker.program.traits.add('evaluates');
  walker.noteCall(true);
  const { bind, use } = hold(operation(types.OTHER, 'namesToCatch', [names], site), 'names');
  return after([bind], catching(use()));
};

const returnValue: Form = ({ walker, args }) => {
  if (!walker.enclosure.canReturn) return undefined;
  const value = args[0]?.value() ?? constant(undefined);
  walker.routine.result.learn(value);
  return { kind: 'return', type: 0, callees: undefined, value };
};

export const CONTROL_FORMS: Record<string, Form> = {
  if: (call) => conditional(call, call.args[1], undefined),
  ifn: (call) => conditional(call, undefined, call.args[1]),
  either: (call) => conditional(call, call.args[1], call.args[2]),
  all: logical,
  any: logical,
  case: firstCase,
  switch: switchOn,
  try: ({ walker, args: [{ block }] }) => block && handler(walker, 'errors', block),
  catch: catchBlock,
  return: returnValue,
  exit: returnValue,
};
