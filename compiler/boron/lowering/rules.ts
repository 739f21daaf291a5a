/** Rules for `parse`, as code. */
import * as steps from '../../../runtime/boron/parse/rules.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { ExpressionOf, Rule, Rules } from '../analysis/tree.ts';
import { BITSET } from '../analysis/types.ts';
import { wordAt, type Site, type SourceBlock } from '../syntax/blocks.ts';
import { blockCode, itemCode, withItems } from './blocks.ts';
import type { Frame } from './frame.ts';
import { numbers, op, runtime } from './operations.ts';
import { assignBoxed } from './places.ts';
import { RulePosition, type Counts } from './rule-position.ts';
import { forever, leavable, nothing, steady, unless, when } from './values.ts';

const mayFail = ({ kind, shape }: Rule): boolean =>
  kind === 'capture' || kind === 'set' || kind === 'into' || shape.kind <= steps.THRU;

function hasKind(kinds: readonly number[], item: ir.Expression): ir.Expression {
  const isKind = (kind: ir.Expression, wanted: number): ir.Expression =>
    op('same', [kind, build.constant(wanted)]);
  if (kinds.length === 1) return isKind(runtime('kindOf', [item]), kinds[0]);
  const anyOf = (kind: () => ir.Expression): ir.Expression =>
    kinds
      .map((each) => isKind(kind(), each))
      .reduceRight((rest, test) => build.conditional(test, build.constant(true), rest));
  return build.withValue(runtime('kindOf', [item]), anyOf, 'kind');
}

class RuleLowerer {
  readonly position = new RulePosition();
  /** For rules that are a value: where each block of them started, and its end. */
  private readonly entries = new Map<SourceBlock, { start: ir.Variable; exit: ir.Label }>();

  constructor(
    private readonly frame: Frame,
    private readonly isValue: boolean,
    private readonly inBlock: boolean,
  ) {}

  /** As `repeatRules` in the interpreter. */
  private repetition(rules: Rules, { least, most }: Counts): ir.Expression {
    const { position } = this;
    const [count, start, end] = ['count', 'start', 'old-end'].map(steady);
    const exit = new ir.Label('repetition');
    const leave = (): ir.Expression => build.jump(exit, []);
    const isBounded = most < steps.UNLIMITED;
    const isCounted = least > 0 || isBounded;
    const isUnder = (bound: number): ir.Expression =>
      op('less', [build.reference(count), build.constant(bound)]);
    const stalls = op('hasStalled', [
      position.at(),
      ...build.references([start, end]),
      position.end(),
    ]);
    const turns = forever([
      unless(op('less', [position.at(), position.end()]), leave()),
      ...(isBounded ? [unless(isUnder(most), leave())] : []),
      build.bind(start, position.at()),
      build.bind(end, position.end()),
      this.rules(rules),
      position.ifFailed(build.block([position.move(build.reference(start))], leave())),
      ...(isCounted
        ? [build.assign(count, op('add', [build.reference(count), build.constant(1)]))]
        : []),
      ...(isBounded ? [] : [when(stalls, leave())]),
    ]);
    return build.block(
      [...(isCounted ? [build.bind(count, build.constant(0))] : []), leavable(exit, turns)],
      least > 0 ? when(isUnder(least), position.fail()) : nothing(),
    );
  }

  /** Leaves one step to the runtime. */
  private matchValue({ kind, shape, site }: Rule, value: ir.Expression): ir.Expression {
    const { position } = this;
    const origin = this.frame.originOf(site);
    if (kind !== 'literal' && shape.kind === steps.MATCH) {
      return position.moveFreely(
        position.call(this.inBlock ? 'matchInBlock' : 'matchInText', [value], origin),
      );
    }
    const name = this.inBlock
      ? 'repeatInBlock'
      : kind === 'literal'
        ? 'repeatText'
        : 'repeatInText';
    const counts = numbers([shape.least, shape.most]);
    return position.moveFreely(position.call(name, [value, ...counts], origin));
  }

  /** What the word is likely to hold is tried first. If it is a count, the interpreter finishes the block. */
  private guess(rule: Rule, value: ir.Expression): ir.Expression {
    const { frame, position } = this;
    const { site, shape } = rule;
    const { key, name } = wordAt(site).atom;
    const origin = frame.originOf(site);
    const variable = new ir.Variable(name);
    const held = (): ir.Expression => build.reference(variable);
    let code = this.matchValue(rule, held());
    if (shape.kind === steps.MATCH) {
      const { start, exit } = this.entries.get(site.block)!;
      const operands = [
        build.reference(start),
        blockCode(frame, site.block),
        build.constant(site.index),
      ];
      const rest = position.moveFreely(position.call('matchCounted', operands, origin));
      code = build.conditional(
        runtime('isCount', [held()]),
        build.block([rest], build.jump(exit, [])),
        code,
      );
    }
    const named = shape.kind === steps.MATCH ? frame.output.rules.get(key) : undefined;
    if (named?.kind === frame.routine.kind) {
      const match = (): ir.Expression => build.reference(frame.output.functionOf(named));
      const direct = build.call(
        match(),
        [build.reference(position.parser), position.at(), held()],
        origin,
      );
      code = build.conditional(
        runtime('hasRules', [held(), match()]),
        position.moveFreely(direct),
        code,
      );
    } else if (
      !this.inBlock &&
      frame.output.program.variables.globals.get(key)?.stored.seen.type === BITSET
    ) {
      code = build.conditional(
        runtime('isBitset', [held()]),
        position.runInSet(shape, held()),
        code,
      );
    }
    return build.block([build.bind(variable, value), code], nothing());
  }

  /** A call that is sure of its callee lets the engine inline it. */
  private storedAction(site: Site): ir.Expression {
    const { frame } = this;
    const routine = frame.output.program.blockCode.block.get(site.block.children[site.index]!);
    const action = (): ir.Expression => itemCode(frame, site);
    if (!routine || !frame.output.has(routine) || frame.output.returnsSignals.has(routine)) {
      return runtime('run', [action()]);
    }
    const code = (): ir.Expression => build.reference(frame.output.functionOf(routine));
    return build.conditional(
      runtime('hasCode', [action(), code()]),
      build.call(code(), [action()]),
      runtime('run', [action()]),
    );
  }

  /** The rules need not reach the end of the inner block. */
  private into(rules: Rules): ir.Expression {
    const { position } = this;
    const lowerer = new RuleLowerer(this.frame, this.isValue, true);
    const inner = lowerer.position;
    const past = op('add', [position.at(), build.constant(1)]);
    return position.withItem((item) => {
      const parser = runtime('parserInto', [build.reference(position.parser), item()]);
      const matching = build.block(
        [...inner.enter(parser), lowerer.rules(rules)],
        position.moveFreely(
          build.conditional(op('hasFailed', [inner.at()]), build.constant(-1), past),
        ),
      );
      return build.conditional(runtime('holdsCells', [item()]), matching, position.fail());
    });
  }

  private step(rule: Rule): ir.Expression {
    const { frame, position } = this;
    const { shape, site } = rule;
    const resume = (): ir.Expression => position.moveFreely(position.call('resumed', []));
    const goesPast = shape.kind === steps.THRU;
    switch (rule.kind) {
      case 'skip':
        return position.move(position.call('skipCount', [build.constant(shape.least)]));
      case 'scan-char':
        return position.scan((code) => op('differs', [code, build.constant(rule.code)]), goesPast);
      case 'scan-typed':
        return position.scan((item) => op('isFalse', [hasKind(rule.kinds, item)]), goesPast);
      case 'typed':
        return position.run(shape, (item) => hasKind(rule.kinds, item));
      case 'keyword':
        return position.run(shape, (item) =>
          runtime('isKeyword', [item, build.constant(rule.key)]),
        );
      case 'equal':
        return position.run(shape, (item) => runtime('isEqual', [item, frame.boxed(rule.value)]));
      case 'set':
        return position.withItem((item) => assignBoxed(frame, rule.assignment, item));
      case 'into':
        return this.into(rule.rules);
      case 'scan': {
        const operands = [frame.boxed(rule.value), build.constant(goesPast)];
        return position.move(
          position.call(this.inBlock ? 'scanBlock' : 'scanText', operands, frame.originOf(site)),
        );
      }
      case 'char':
        return position.run(shape, (code) => op('same', [code, build.constant(rule.code)]));
      case 'group':
        return shape.kind === steps.MATCH
          ? this.rules(rule.rules)
          : this.repetition(rule.rules, shape);
      case 'literal':
      case 'word':
        return rule.value.type === BITSET && !this.inBlock
          ? position.runInSet(shape, frame.boxed(rule.value))
          : this.matchValue(rule, frame.boxed(rule.value));
      case 'guessed':
        return this.guess(rule, frame.boxed(rule.value));
      case 'place': {
        const operands = [build.reference(position.parser), frame.boxed(rule.value)];
        return position.move(runtime('placeOf', operands, frame.originOf(site)));
      }
      case 'mark':
        return assignBoxed(frame, rule.assignment, () => position.call('markAt', []));
      case 'slice':
        return assignBoxed(frame, rule.assignment, () =>
          position.call('sliceTo', [frame.boxed(rule.value)]),
        );
      case 'capture': {
        const start = new ir.Variable(`${wordAt(site).atom.name}-start`);
        return build.block(
          [build.bind(start, position.at()), this.sequence(rule.between)],
          assignBoxed(frame, rule.assignment, () =>
            position.call('captured', [build.reference(start)]),
          ),
        );
      }
      case 'action':
        return build.block(
          [frame.lower(rule.value, 'effect')],
          rule.isQuiet ? nothing() : resume(),
        );
      case 'stored-action':
        return build.block([this.storedAction(site)], resume());
    }
  }

  private sequence(rules: Rule[]): ir.Expression {
    const exit = new ir.Label('rule');
    const codes = rules.flatMap((rule, at) => {
      const isChecked = mayFail(rule) && at < rules.length - 1;
      return [
        this.step(rule),
        ...(isChecked ? [this.position.ifFailed(build.jump(exit, []))] : []),
      ];
    });
    return leavable(exit, build.block(codes, nothing()));
  }

  private alternatives({ alternatives }: Rules): ir.Expression {
    const { position } = this;
    const [first, ...others] = alternatives.map((each) => this.sequence(each));
    if (others.length === 0) return first;
    const start = new ir.Variable('start');
    const retries = others.map((code) => {
      const back = position.move(op('lesser', [build.reference(start), position.end()]));
      return position.ifFailed(build.block([back], code));
    });
    return build.block([build.bind(start, position.at()), first, ...retries], nothing());
  }

  rules(rules: Rules): ir.Expression {
    if (!this.isValue) return this.alternatives(rules);
    const [start, exit] = [new ir.Variable('entry'), new ir.Label('rules')];
    this.entries.set(rules.block, { start, exit });
    return withItems(this.frame, rules.block, () =>
      build.block(
        [build.bind(start, this.position.at())],
        leavable(exit, this.alternatives(rules)),
      ),
    );
  }
}

export function parseCode(frame: Frame, node: ExpressionOf<'parse'>): ir.Expression {
  const lowerer = new RuleLowerer(frame, false, node.rules.inBlock);
  const { position } = lowerer;
  const operands = frame.allBoxed([node.input, node.matchesCase]);
  return build.block(
    [
      ...position.enter(runtime('parserOf', operands, frame.originOf(node.site))),
      lowerer.rules(node.rules),
    ],
    position.call('hasReachedEnd', []),
  );
}

/** For rules that are a value. The function gives the position after them. */
export function matcherOf(frame: Frame, rules: Rules): ir.Lambda {
  const lowerer = new RuleLowerer(frame, true, rules.inBlock);
  const { position } = lowerer;
  const body = build.block([...position.refresh(build.bind), lowerer.rules(rules)], position.at());
  return build.lambda('rules', [position.parser, position.variable, frame.given!], body);
}
