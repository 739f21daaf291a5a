/** The position of compiled `parse` rules, which is negative once they have failed, and the steps over elements. */
import { UNLIMITED, type Step } from '../../../runtime/boron/parse/rules.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { op, runtime } from './operations.ts';
import { forever, leavable, nothing, steady, unless, when } from './values.ts';

export type Counts = Pick<Step, 'least' | 'most'>;

export class RulePosition {
  readonly parser = new ir.Variable('parser');
  readonly variable = steady('at');
  /** The input's elements and its end, which only an action can change. */
  private readonly codes = steady('codes');
  private readonly limit = steady('end');

  at(): ir.Expression {
    return build.reference(this.variable);
  }

  end(): ir.Expression {
    return build.reference(this.limit);
  }

  /** A function of the runtime that takes the parser and the position first. */
  call(name: string, operands: ir.Expression[], origin?: ir.Origin): ir.Expression {
    return runtime(name, [build.reference(this.parser), this.at(), ...operands], origin);
  }

  move(position: ir.Expression): ir.Expression {
    return build.assign(this.variable, position);
  }

  fail(): ir.Expression {
    return this.move(build.constant(-1));
  }

  ifFailed(action: ir.Expression): ir.Expression {
    return when(op('hasFailed', [this.at()]), action);
  }

  /** `set` makes the statement that gives a variable its value. */
  refresh(set: (variable: ir.Variable, value: ir.Expression) => ir.Statement): ir.Statement[] {
    return [
      set(this.codes, op('items', [build.reference(this.parser)])),
      set(this.limit, op('inputEnd', [build.reference(this.parser)])),
    ];
  }

  /** Starts at the position of a parser's input. */
  enter(parser: ir.Expression): ir.Statement[] {
    return [
      build.bind(this.parser, parser),
      build.bind(this.variable, op('inputStart', [build.reference(this.parser)])),
      ...this.refresh(build.bind),
    ];
  }

  /** Fails at the end of the input. */
  withItem(use: (item: () => ir.Expression) => ir.Expression): ir.Expression {
    const item = (): ir.Expression => op('item', [build.reference(this.codes), this.at()]);
    return build.conditional(op('less', [this.at(), this.end()]), use(item), this.fail());
  }

  /** A step that may run actions. */
  moveFreely(position: ir.Expression): ir.Expression {
    return build.block([this.move(position), ...this.refresh(build.assign)], nothing());
  }

  /** Moves past the elements that pass a test, and fails unless there are enough. */
  run({ least, most }: Counts, test: (code: ir.Expression) => ir.Expression): ir.Expression {
    const passes = (end: ir.Expression): ir.Expression =>
      build.conditional(
        op('less', [this.at(), end]),
        test(op('item', [build.reference(this.codes), this.at()])),
        build.constant(false),
      );
    const advance = this.move(op('add', [this.at(), build.constant(1)]));
    if (most === 1 && least <= 1) {
      return build.conditional(passes(this.end()), advance, least > 0 ? this.fail() : nothing());
    }
    const [start, limit] = [new ir.Variable('start'), new ir.Variable('limit')];
    const exit = new ir.Label('run');
    const last =
      most < UNLIMITED
        ? op('limitOfRun', [this.end(), this.at(), build.constant(most)])
        : this.end();
    const turns = forever([unless(passes(build.reference(limit)), build.jump(exit, [])), advance]);
    const running = [build.bind(limit, last), leavable(exit, turns)];
    if (least <= 0) return build.block(running, nothing());
    const isShort = op('isShortRun', [this.at(), build.reference(start), build.constant(least)]);
    return build.block([build.bind(start, this.at()), ...running], when(isShort, this.fail()));
  }

  runInSet(counts: Counts, set: ir.Expression): ir.Expression {
    const bits = new ir.Variable('bits');
    return build.block(
      [build.bind(bits, runtime('bitsOf', [set]))],
      this.run(counts, (code) => op('hasBit', [build.reference(bits), code])),
    );
  }

  /** `to` or `thru` the first element that is not to be skipped. */
  scan(isSkipped: (element: ir.Expression) => ir.Expression, goesPast: boolean): ir.Expression {
    const skipping = this.run({ least: 0, most: UNLIMITED }, isSkipped);
    const found = op(goesPast ? 'foundPast' : 'foundAt', [this.at(), this.end()]);
    return build.block([skipping], this.move(found));
  }
}
