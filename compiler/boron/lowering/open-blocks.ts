/** Blocks that are values. One that looks like code gets code too, which holds until it is changed. */
import { PAREN, PATH, SET_PATH, WORD } from '../../../runtime/boron/kinds.ts';
import { kindOf } from '../../../runtime/boron/values.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { allBuiltins } from '../builtins.ts';
import type { Program } from '../program.ts';
import { keyOf, type Node } from '../source.ts';
import { CALLEE } from '../types.ts';
import { attach } from './blocks.ts';
import { compileNamedRules } from './named-rules.ts';
import { lowerBlock } from './sequences.ts';
import { Unit } from './unit.ts';

const PARSE_WORDS = new Set(['|', 'some', 'opt', 'thru', 'to', 'into', 'place', 'bits']);

/** A wrong guess costs size or speed, and nothing else. */
function looksLikeCode(program: Program, { items }: Node): boolean {
  const isCall = (key: string): boolean =>
    allBuiltins().get(key)?.kind === 'native' ||
    ((program.globals.get(key)?.stored.known.type ?? 0) & CALLEE) !== 0;
  const words = items.filter((item) => kindOf(item) === WORD).map((item) => keyOf(item)!);
  const hasPath = items.some((item) => kindOf(item) === PATH || kindOf(item) === SET_PATH);
  return (hasPath || words.some(isCall)) && !words.some((key) => PARSE_WORDS.has(key));
}

export function compileValueBlocks(outer: Unit, node: Node): void {
  const { pass, program, scope } = outer;
  if (!program.has('runs') || !program.options.optimize) return;
  if (compileNamedRules(outer, node) || !looksLikeCode(program, node)) {
    node.items.forEach((_, index) => {
      const child = node.child(index);
      if (child && child.block.type.id <= PAREN) compileValueBlocks(outer, child);
    });
    return;
  }
  const start = outer.startOfInner();
  const run: ir.Variable = pass.function(node, 'run-block', () => {
    const unit = new Unit(pass, 'a block', { kind: 'open', outer: scope }, start);
    const block = new ir.Variable('block');
    unit.root = { node, block };
    unit.mutable = { checkedAt: unit.flow.epoch, parts: [] };
    const value = unit.traced(() => lowerBlock(unit, node));
    program.lose(value);
    attach(pass, { node, run, parts: unit.mutable.parts });
    return build.lambda('block', [block], value.emit('boxed'));
  });
}
