/** How a fused loop reads its operands. */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Reference, type Statement } from '../../ir/nodes.ts';
import type { Formula } from '../ir/operations.ts';
import * as types from '../types/type.ts';
import { complexItem, partsOf } from './complex.ts';
import { literal, NOTHING, type Item } from './items.ts';
import { selectScalar } from './scalars.ts';

/** Nothing else refers to it, so it is dead once the loop has run. */
export const isTemporary = ({ isNew, range }: Item): boolean => !!isNew && !range;
export const isArray = ({ type }: Item): boolean => types.mayBe(type, types.ARRAYS);

/** What a loop reads for one position. */
type Reader = (at: Expression) => Item;

const applied = (template: string, ...operands: Expression[]): Expression =>
  build.pureJavascript(template, operands);

/** A loop's parameters, and the code that takes them apart before its first turn. */
export class Inputs {
  readonly parameters: Variable[] = [];
  readonly before: Statement[] = [];
  dims: Expression | undefined;
  count!: Expression;
  /** Whether an element may fail to be computed. */
  mayFail = false;
  /** The parameters for each operand. */
  readonly given: Expression[][] = [];
  private readonly spreads: Expression[] = [];
  private readonly readers = new Map<number, Reader>();

  constructor(
    private readonly operands: Item[],
    private readonly firsts: number[],
  ) {
    operands.forEach(({ code, range }, at) => {
      const names = range
        ? ['first', 'last', 'step']
        : [code.kind === 'reference' ? code.variable.name : 'operand'];
      this.given.push(
        firsts[at] < at ? this.given[firsts[at]] : names.map((name) => this.parameter(name)),
      );
    });
  }

  parameter(name: string): Expression {
    this.parameters.push(new Variable(name));
    return build.reference(this.parameters.at(-1)!);
  }

  private bound(name: string, template: string, ...operands: Expression[]): Expression {
    const variable = new Variable(name);
    this.before.push(build.bind(variable, build.javascript(template, operands)));
    return build.reference(variable);
  }

  private agree(dims: string, count: string, operand: Expression): void {
    if (this.dims) {
      this.before.push(build.javascript(`checkShape($1, ${dims})`, [operand, this.dims]));
    } else {
      [this.dims, this.count] = [
        this.bound('dims', dims, operand),
        this.bound('count', count, operand),
      ];
    }
  }

  private ofArray(array: Expression, type: types.Type, view?: Item['view']): Reader {
    this.agree('$0.dims', '$0.length', array);
    const name = `${(array as Reference).variable.name}-data`;
    if (type === types.COMPLEX) {
      const parts = this.bound(name, 'partsOf($0)', array);
      return (at) =>
        complexItem([], applied('$0[2 * $1]', parts, at), applied('$0[2 * $1 + 1]', parts, at));
    }
    const data = this.bound(name, '$0.data', array);
    if (!view) return (at) => ({ type, code: applied('$0[$1]', data, at) });
    const first = this.bound('first', '$0.first', array);
    if (view === 'run') {
      return (at) => ({ type, code: applied('$0[$1 + $2 | 0]', data, first, at) });
    }
    const step = this.bound('step', '$0.step', array);
    return (at) => ({ type, code: applied('$0[$1 + imul($2, $3) | 0]', data, first, at, step) });
  }

  private ofSpread(spread: Expression): Reader {
    this.spreads.push(spread);
    const [data, mask] = [
      this.bound('data', '$0.data', spread),
      this.bound('mask', '$0.mask', spread),
    ];
    return (at) => ({ type: types.DOUBLE, code: applied('$0[$1 & $2]', data, at, mask) });
  }

  /** A spread has a shape only if it is an array, so these come after the operands that are sure to have one. */
  agreeOnSpreads(): void {
    const { spreads } = this;
    if (!this.dims) {
      this.dims = this.bound(
        'dims',
        spreads.map((_, at) => `$${at}.dims`).join(' ?? '),
        ...spreads,
      );
      this.count = this.bound('count', 'countElements($0)', this.dims);
    }
    for (const spread of spreads) {
      this.before.push(build.javascript('$1.dims && checkShape($0, $1.dims)', [this.dims, spread]));
    }
  }

  private ofOperand(index: number): Reader {
    const operand = this.operands[index];
    const type = types.arithmeticKindOf(operand.type)!;
    const [code, , step] = this.given[index];
    if (operand.range) {
      this.agree(
        '[$0]',
        '$0',
        this.bound('length', 'rangeLength($0, $1, $2)', ...this.given[index]),
      );
      return (at) => ({ type, code: applied('$0 + imul($1, $2) | 0', code, at, step) });
    }
    if (operand.view === 'spread') return this.ofSpread(code);
    if (isArray(operand)) return this.ofArray(code, type, operand.view);
    if (type !== types.COMPLEX) return () => ({ type, code });
    const { before, real, imaginary } = partsOf({ type, code });
    this.before.push(...before);
    return () => complexItem([], real, imaginary);
  }

  private ofGather({ source, position }: Extract<Formula, { kind: 'gather' }>): Reader {
    const [array] = this.given[source];
    const type = this.operands[source].type.element!;
    const size = this.bound('size', '$0.length', array);
    const data = this.bound('source', '$0.data', array);
    const positions =
      position.kind === 'operand' && !this.operands[position.index].view
        ? this.ofArray(
            this.bound('index', 'closedIndex($0, $1)', this.given[position.index][0], size),
            types.INT,
          )
        : this.readerOf(position);
    this.mayFail = true;
    const template = '$0[$1 >>> 0 < $2 ? $1 : checkIndex($1, $2)]';
    return (at) => ({ type, code: build.javascript(template, [data, positions(at).code, size]) });
  }

  readerOf(formula: Formula): Reader {
    switch (formula.kind) {
      case 'constant':
        return () => literal(formula.type, formula.value);
      case 'operand': {
        const index = this.firsts[formula.index];
        if (!this.readers.has(index)) this.readers.set(index, this.ofOperand(index));
        return this.readers.get(index)!;
      }
      case 'gather':
        return this.ofGather(formula);
      case 'apply': {
        const { scalar } = formula;
        const readers = formula.operands.map((operand) => this.readerOf(operand));
        const reader: Reader = (at) =>
          selectScalar(
            scalar,
            readers.map((each) => each(at)),
          );
        const divides =
          scalar.kind === 'binary' && (scalar.operator === '/' || scalar.operator === 'mod');
        this.mayFail ||= divides && types.mayBe(reader(NOTHING).type, types.INTEGERS);
        return reader;
      }
    }
  }

  /** For a store, whose target is the first operand: whether it must not be written until every element is known. */
  isUnsafe(): Expression {
    if (this.mayFail) return build.constant(true);
    const [{ type }] = this.operands;
    const tests = this.operands.flatMap((operand, at) => {
      if (
        at === 0 ||
        operand.type.element !== type.element ||
        operand.range ||
        isTemporary(operand)
      ) {
        return [];
      }
      return operand.view ? `clashes($0, $${at})` : `$0.data === $${at}.data`;
    });
    return build.javascript(
      tests.join(' || ') || 'false',
      this.given.map(([code]) => code),
    );
  }
}
