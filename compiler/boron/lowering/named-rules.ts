/**
 * A block of rules that is assigned to a word gets code, as other blocks that are values do. Its words
 * may hold anything by the time that it runs, so what each is likely to hold is checked first.
 */
import { PAREN } from '../../../runtime/boron/kinds.ts';
import * as steps from '../../../runtime/boron/parse/rules.ts';
import type { Step } from '../../../runtime/boron/parse/rules.ts';
import { kindNamed } from '../../../runtime/boron/types/type-sets.ts';
import { isWord } from '../../../runtime/boron/types/words.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { isSetWord, keyOf, type Node } from '../source.ts';
import { BITSET, OTHER, TEXT } from '../types.ts';
import { attach, blockCode, itemCode, withItems } from './blocks.ts';
import { isCompilable, RuleCompiler, type Code } from './rules.ts';
import { Unit } from './unit.ts';
import { boxedValue, leavable, nothing, runtime } from './values.ts';

class NamedRuleCompiler extends RuleCompiler {
  /** For each block of rules: where it started, and its end. */
  private readonly open = new Map<Node, { start: ir.Variable; exit: ir.Label }>();

  override rules(node: Node): Code {
    const [start, exit] = [new ir.Variable('entry'), new ir.Label('rules')];
    this.open.set(node, { start, exit });
    const code = super.rules(node);
    return () =>
      withItems(this.unit, node, () =>
        build.block([build.bind(start, build.reference(this.at))], leavable(exit, code())),
      );
  }

  /** An action has code of its own, since the same block may serve as rules for a block too. */
  protected override step(node: Node, step: Step): Code {
    if (step.kind !== steps.ACTION) return super.step(node, step);
    const { unit } = this;
    return () =>
      build.block(
        [runtime('run', [itemCode(unit, node, step.index)])],
        this.moveFreely(this.call('resumed', [])),
      );
  }

  protected override match(node: Node, step: Step, origin: ir.Origin): Code {
    const { index, kind, least, most } = step;
    const item = node.items[index];
    if (!isWord(item)) return super.match(node, step, origin);
    const { pass, program } = this.unit;
    const value = this.operand(node, index);
    const variable = new ir.Variable(item.atom.name);
    const rule = (): ir.Expression => build.reference(variable);
    const { start, exit } = this.open.get(node)!;

    const general = (): ir.Expression => {
      if (kind === steps.REPEAT) {
        return this.moveFreely(
          this.call('repeatInText', [rule(), build.constant(least), build.constant(most)], origin),
        );
      }
      const rest = this.call(
        'matchCounted',
        [build.reference(start), blockCode(this.unit, node), build.constant(index)],
        origin,
      );
      return build.conditional(
        runtime('isCount', [rule()]),
        build.block([this.moveFreely(rest)], build.jump(exit, [])),
        this.moveFreely(this.call('matchInText', [rule()], origin)),
      );
    };
    const likely = (): ir.Expression => {
      const named = pass.rules.get(item.atom.key);
      if (named && kind === steps.MATCH) {
        const direct = build.call(
          build.reference(named),
          [...build.references([this.parser, this.at]), rule()],
          origin,
        );
        return build.conditional(
          runtime('hasRules', [rule(), build.reference(named)]),
          this.moveFreely(direct),
          general(),
        );
      }
      if (program.globals.get(item.atom.key)?.stored.known.type !== BITSET) return general();
      return build.conditional(
        runtime('isBitset', [rule()]),
        this.runInSet(step, boxedValue(BITSET, rule)),
        general(),
      );
    };
    return () => build.block([build.bind(variable, value.emit('boxed')), likely()], nothing());
  }
}

/** Gives whether the block is rules for text, and so has been given code. */
export function compileNamedRules(outer: Unit, node: Node): boolean {
  const { pass, program, scope } = outer;
  const name = node.parent?.items[node.index - 1];
  if (!isSetWord(name) || !program.ruleNames.has(name.atom.key) || node.block.type.id === PAREN) {
    return false;
  }
  const isForText = ({ items }: Node, index: number): boolean => {
    const key = keyOf(items[index])!;
    return kindNamed(key) < 0 && key !== 'set' && key !== 'into';
  };
  if (!isCompilable(node, isForText)) return false;
  const start = outer.startOfInner();
  const match: ir.Variable = pass.function(node.items, `match-${name.atom.name}`, () => {
    const unit = new Unit(pass, 'parse rules', { kind: 'open', outer: scope }, start);
    const block = new ir.Variable('rules');
    unit.root = { node, block };
    unit.mutable = { checkedAt: 0, parts: [] };
    const compiler = new NamedRuleCompiler(unit, TEXT | OTHER);
    const code = compiler.rules(node);
    attach(pass, { node, run: undefined, match, parts: unit.mutable.parts });
    const body = build.block(
      [...compiler.refresh(build.bind), code()],
      build.reference(compiler.at),
    );
    return build.lambda('rules', [compiler.parser, compiler.at, block], body);
  });
  pass.rules.set(name.atom.key, match);
  return true;
}
