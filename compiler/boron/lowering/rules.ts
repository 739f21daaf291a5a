/** Rules for a string or a binary, as code. */
import * as kinds from '../../../runtime/boron/kinds.ts';
import * as steps from '../../../runtime/boron/parse/rules.ts';
import type { Step } from '../../../runtime/boron/parse/rules.ts';
import { Char } from '../../../runtime/boron/types/chars.ts';
import { isText, lowerCode, upperCode } from '../../../runtime/boron/types/strings.ts';
import { isWord } from '../../../runtime/boron/types/words.ts';
import { kindOf } from '../../../runtime/boron/values.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { keyOf, type Node } from '../source.ts';
import * as types from '../types.ts';
import { lowerGetWord } from './expressions.ts';
import { quotedItem } from './literals.ts';
import { placeOf } from './resolution.ts';
import { RulePosition } from './rule-position.ts';
import { lowerBlock } from './sequences.ts';
import type { Unit } from './unit.ts';
import {
  boxedValue,
  forever,
  leavable,
  nothing,
  reading,
  runtime,
  steady,
  unless,
  type Lowered,
} from './values.ts';

export type Code = () => ir.Expression;

/** Anything unusual is left to the interpreter, which has the errors for it. `isRule` judges a word that might be a count. */
export function isCompilable(node: Node, isRule: (node: Node, index: number) => boolean): boolean {
  return steps.stepsOf(node.block, false).every(({ kind, index }) => {
    const item = node.items[index];
    const written = kindOf(item);
    if (index >= node.items.length || kind === steps.BREAK || kind === steps.BITS) return false;
    if (kind === steps.PLACE) return isWord(item);
    if (kind !== steps.MATCH && kind !== steps.REPEAT) return true;
    if (isWord(item)) {
      return kind === steps.REPEAT || isRule(node, index);
    }
    return written === kinds.BLOCK
      ? isCompilable(node.child(index)!, isRule)
      : [kinds.CHAR, kinds.STRING, kinds.BINARY].includes(written);
  });
}

export class RuleCompiler extends RulePosition {
  constructor(
    protected readonly unit: Unit,
    private readonly inputType: ir.Type,
  ) {
    super();
  }

  protected operand(node: Node, index: number): Lowered {
    const { unit } = this;
    const value = isWord(node.items[index])
      ? lowerGetWord({ unit, node }, index)
      : quotedItem(unit, node, index, false);
    if (value.type & types.BLOCK) {
      unit.noteCall(true);
      unit.program.include(unit.program.ruleNames, keyOf(node.items[index]));
    }
    return value;
  }

  /** As `repeatRules` in the interpreter. */
  private repetition(node: Node, { least, most }: Step): Code {
    const rules = this.unit.flow.repeatedly(() => this.rules(node));
    const [count, start, end] = ['count', 'start', 'old-end'].map(steady);
    const exit = new ir.Label('repetition');
    const leave = (): ir.Expression => build.jump(exit, []);
    const isCounted = least > 0 || most < steps.UNLIMITED;
    return () => {
      const stalls = reading('$0 === $1 && $2 === $3', [
        ...build.references([this.at, start, end]),
        this.end(),
      ]);
      const turns = forever(() => [
        unless(reading('$0 < $1', [build.reference(this.at), this.end()]), leave()),
        ...(most < steps.UNLIMITED
          ? [unless(reading('$0 < $1', [build.reference(count), build.constant(most)]), leave())]
          : []),
        build.bind(start, build.reference(this.at)),
        build.bind(end, this.end()),
        rules(),
        build.conditional(
          this.hasFailed(),
          build.block([this.move(build.reference(start))], leave()),
          nothing(),
        ),
        ...(isCounted ? [build.assign(count, reading('$0 + 1', [build.reference(count)]))] : []),
        ...(most < steps.UNLIMITED ? [] : [build.conditional(stalls, leave(), nothing())]),
      ]);
      const isShort = reading('$0 < $1', [build.reference(count), build.constant(least)]);
      const ending =
        least > 0
          ? build.conditional(isShort, this.move(build.constant(-1)), nothing())
          : nothing();
      return build.block(
        [...(isCounted ? [build.bind(count, build.constant(0))] : []), leavable(exit, turns)],
        ending,
      );
    };
  }

  protected match(node: Node, step: Step, origin: ir.Origin): Code {
    const { index, kind, least, most } = step;
    const item = node.items[index];
    if (kindOf(item) === kinds.BLOCK) {
      return kind === steps.MATCH
        ? this.rules(node.child(index)!)
        : this.repetition(node.child(index)!, step);
    }
    const counts = (): ir.Expression[] => [build.constant(least), build.constant(most)];
    if (item instanceof Char) {
      return () =>
        this.run(step, (code) => reading('$0 === $1', [code, build.constant(item.code)]));
    }
    const rule = this.operand(node, index);
    if (rule.type === types.BITSET) return () => this.runInSet(step, rule);
    const direct = isWord(item) ? undefined : 'repeatText';
    if (!direct && kind === steps.MATCH) {
      return () => this.moveFreely(this.call('matchInText', [rule.emit('boxed')], origin));
    }
    return () =>
      this.moveFreely(
        this.call(direct ?? 'repeatInText', [rule.emit('boxed'), ...counts()], origin),
      );
  }

  protected step(node: Node, step: Step): Code {
    const { unit } = this;
    const { index, kind } = step;
    const item = node.items[index];
    const origin = unit.originOf(node, index);
    switch (kind) {
      case steps.SKIP:
        return () => this.move(this.call('skipCount', [build.constant(step.least)]));
      case steps.TO:
      case steps.THRU: {
        if (item instanceof Char && lowerCode(item.code) === upperCode(item.code)) {
          return () => this.scan(item.code, kind === steps.THRU);
        }
        const target = this.operand(node, index);
        return () =>
          this.move(
            this.call(
              'scanText',
              [target.emit('boxed'), build.constant(kind === steps.THRU)],
              origin,
            ),
          );
      }
      case steps.MARK: {
        const stored = placeOf(unit, node, index, true).store(
          boxedValue(this.inputType, () => this.call('markAt', [])),
        );
        return () => stored.emit('effect');
      }
      case steps.SLICE: {
        const start = lowerGetWord({ unit, node }, index);
        const sliced = boxedValue(types.union(start), () =>
          this.call('sliceTo', [start.emit('boxed')]),
        );
        const stored = placeOf(unit, node, index, true).store(sliced);
        return () => stored.emit('effect');
      }
      case steps.ACTION: {
        const { epoch } = unit.flow;
        const action = lowerBlock(unit, node.child(index)!, true);
        const isQuiet = unit.flow.epoch === epoch;
        return () =>
          build.block(
            [action.emit('effect')],
            isQuiet ? nothing() : this.moveFreely(this.call('resumed', [])),
          );
      }
      case steps.PLACE: {
        const position = this.operand(node, index);
        return () =>
          this.move(
            runtime('placeOf', [build.reference(this.parser), position.emit('boxed')], origin),
          );
      }
      default:
        return this.match(node, step, origin);
    }
  }

  /**
   * The length of a run such as `name: some letter :name`, where nothing between can look at the word;
   * otherwise 0. The word is then assigned once, and not twice.
   */
  private captureAt(node: Node, list: Step[], first: number): number {
    const isPlain = ({ kind, index }: Step): boolean => {
      const item = node.items[index];
      const isSet = isWord(item) && placeOf(this.unit, node, index).known.type === types.BITSET;
      return (
        kind === steps.SKIP ||
        (kind <= steps.THRU && (isSet || item instanceof Char || isText(item)))
      );
    };
    if (list[first].kind !== steps.MARK) return 0;
    let last = first + 1;
    while (last < list.length && isPlain(list[last])) last++;
    const closes =
      list[last]?.kind === steps.SLICE &&
      keyOf(node.items[list[last].index]) === keyOf(node.items[list[first].index]);
    return closes ? last - first + 1 : 0;
  }

  private capture(node: Node, list: Step[]): Code {
    const start = new ir.Variable('from');
    const between = this.sequence(node, list.slice(1, -1));
    const captured = boxedValue(this.inputType, () =>
      this.call('captured', [build.reference(start)]),
    );
    const stored = placeOf(this.unit, node, list[0].index, true).store(captured);
    return () =>
      build.block([build.bind(start, build.reference(this.at)), between()], stored.emit('effect'));
  }

  private sequence(node: Node, list: Step[]): Code {
    const exit = new ir.Label('rule');
    const check = (): ir.Expression =>
      build.conditional(this.hasFailed(), build.jump(exit, []), nothing());
    const codes: Code[] = [];
    this.unit.flow.maybe(() => {
      for (let at = 0; at < list.length;) {
        const length = this.captureAt(node, list, at);
        const mayFail = length > 0 || list[at].kind <= steps.THRU;
        codes.push(
          length > 0 ? this.capture(node, list.slice(at, at + length)) : this.step(node, list[at]),
        );
        at += length || 1;
        if (mayFail && at < list.length) codes.push(check);
      }
    });
    return () =>
      leavable(
        exit,
        build.block(
          codes.map((code) => code()),
          nothing(),
        ),
      );
  }

  rules(node: Node): Code {
    this.unit.mutable?.parts.push(node);
    const alternatives: Step[][] = [[]];
    for (const step of steps.stepsOf(node.block, false)) {
      if (step.kind === steps.OR) alternatives.push([]);
      else alternatives.at(-1)!.push(step);
    }
    const [first, ...others] = alternatives.map((list) => this.sequence(node, list));
    if (others.length === 0) return first;
    const start = new ir.Variable('start');
    const retry = (code: Code): ir.Expression => {
      const back = this.move(reading('Math.min($0, $1)', [build.reference(start), this.end()]));
      return build.conditional(this.hasFailed(), build.block([back], code()), nothing());
    };
    return () =>
      build.block(
        [build.bind(start, build.reference(this.at)), first(), ...others.map(retry)],
        nothing(),
      );
  }
}
