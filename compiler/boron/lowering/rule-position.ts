/** The position of compiled `parse` rules, which is negative once they have failed, and the steps over characters. */
import * as steps from '../../../runtime/boron/parse/rules.ts';
import type { Step } from '../../../runtime/boron/parse/rules.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import {
  forever,
  leavable,
  nothing,
  reading,
  runtime,
  steady,
  unless,
  type Lowered,
} from './values.ts';

export class RulePosition {
  readonly parser = new ir.Variable('parser');
  readonly at = steady('at');

  /** The input's elements and its end, which only an action can change. */
  readonly codes = steady('codes');
  readonly limit = steady('end');

  protected call(name: string, operands: ir.Expression[], origin?: ir.Origin): ir.Expression {
    return runtime(name, [...build.references([this.parser, this.at]), ...operands], origin);
  }

  protected move(position: ir.Expression): ir.Expression {
    return build.assign(this.at, position);
  }

  protected hasFailed(): ir.Expression {
    return reading('$0 < 0', [build.reference(this.at)]);
  }

  protected end(): ir.Expression {
    return build.reference(this.limit);
  }

  /** `set` makes the statement that gives a variable its value. */
  refresh(
    set: (variable: ir.Variable, value: ir.Expression) => ir.Statement = build.assign,
  ): ir.Statement[] {
    const part = (code: string): ir.Expression => reading(code, [build.reference(this.parser)]);
    return [set(this.codes, part('$0.store.items')), set(this.limit, part('$0.end'))];
  }

  /** A step that may run actions. */
  protected moveFreely(position: ir.Expression): ir.Expression {
    return build.block([this.move(position), ...this.refresh()], nothing());
  }

  /** Moves past the characters that pass a test, and fails unless there are enough. */
  protected run(
    { least, most }: Pick<Step, 'least' | 'most'>,
    test: (code: ir.Expression) => ir.Expression,
  ): ir.Expression {
    const [start, limit] = ['start', 'limit'].map((name) => new ir.Variable(name));
    const at = (): ir.Expression => build.reference(this.at);
    const passes = (end: ir.Expression): ir.Expression =>
      build.conditional(
        reading('$0 < $1', [at(), end]),
        test(reading('$0[$1]', [build.reference(this.codes), at()])),
        build.constant(false),
      );
    const advance = (): ir.Expression => this.move(reading('$0 + 1', [at()]));
    const fail = (): ir.Expression => this.move(build.constant(-1));
    if (most === 1 && least <= 1) {
      return build.conditional(passes(this.end()), advance(), least > 0 ? fail() : nothing());
    }
    const exit = new ir.Label('run');
    const last =
      most < steps.UNLIMITED
        ? reading('Math.min($0, $1 + $2)', [this.end(), at(), build.constant(most)])
        : this.end();
    const turns = forever(() => [
      unless(passes(build.reference(limit)), build.jump(exit, [])),
      advance(),
    ]);
    const isShort = reading('$0 - $1 < $2', [at(), build.reference(start), build.constant(least)]);
    return build.block(
      [
        ...(least > 0 ? [build.bind(start, at())] : []),
        build.bind(limit, last),
        leavable(exit, turns),
      ],
      least > 0 ? build.conditional(isShort, fail(), nothing()) : nothing(),
    );
  }

  protected runInSet(step: Step, set: Lowered): ir.Expression {
    const bits = new ir.Variable('bits');
    const test = (code: ir.Expression): ir.Expression =>
      reading('($0[$1 >> 3] >> ($1 & 7) & 1) === 1', [build.reference(bits), code]);
    return build.block(
      [build.bind(bits, runtime('bitsOf', [set.emit('boxed')]))],
      this.run(step, test),
    );
  }

  /** For a character that has no other case. */
  protected scan(code: number, goesPast: boolean): ir.Expression {
    const at = build.reference(this.at);
    const skipping = this.run({ least: 0, most: steps.UNLIMITED }, (each) =>
      reading('$0 !== $1', [each, build.constant(code)]),
    );
    return build.block(
      [skipping],
      this.move(reading(`$0 < $1 ? $0${goesPast ? ' + 1' : ''} : -1`, [at, this.end()])),
    );
  }
}
