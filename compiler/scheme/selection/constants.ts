/** Scheme's constants, as the JavaScript that makes them when the module loads. */
import { Char } from '../../../runtime/scheme/data/characters.ts';
import { Complex } from '../../../runtime/scheme/numbers/complex.ts';
import { Flonum } from '../../../runtime/scheme/numbers/flonum.ts';
import { Ratio } from '../../../runtime/scheme/numbers/ratios.ts';
import { printed } from '../../../runtime/scheme/io/printer.ts';
import { SchemeString } from '../../../runtime/scheme/data/strings.ts';
import { SchemeSymbol } from '../../../runtime/scheme/data/symbols.ts';
import { isPair, EOF, NIL, UNSPECIFIED, type Value } from '../../../runtime/scheme/values.ts';
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Module } from '../../ir/nodes.ts';
import type { SelectionOptions } from './selector.ts';

const UNIQUE_NAMES: ReadonlyMap<unknown, string> = new Map([
  [NIL, 'NIL'],
  [EOF, 'EOF'],
  [UNSPECIFIED, 'UNSPECIFIED'],
]);

/** Deeper data is written as text, which JavaScript's parser does not have to descend into. */
const DEEPEST_WRITTEN = 100;

function isShallowTree(root: Value): boolean {
  const seen = new Set<Value>();
  const visit = (value: Value, depth: number): boolean => {
    for (; isPair(value) || Array.isArray(value); value = value.cdr) {
      if (seen.has(value) || depth > DEEPEST_WRITTEN) return false;
      seen.add(value);
      if (Array.isArray(value)) return value.every((item) => visit(item, depth + 1));
      if (!visit(value.car, depth + 1)) return false;
    }
    return true;
  };
  return visit(root, 0);
}

function nameFor(value: unknown): string {
  if (value instanceof SchemeSymbol) return `${value.name.slice(0, 30)}-symbol`;
  if (value instanceof Char) return `char-${value.print(true).slice(2)}`;
  return value instanceof SchemeString ? 'text' : value instanceof Flonum ? 'flonum' : 'literal';
}

export class ConstantPool {
  private readonly variables = new Map<unknown, Variable>();

  constructor(
    private readonly module: Module,
    private readonly options: SelectionOptions,
  ) {}

  expressionFor(value: unknown): Expression {
    // An engine without BigInt is to fail where the number is used, and the program can catch it.
    if (typeof value === 'bigint' && this.options.compact) {
      return build.javascript('big($0)', [build.constant(String(value))]);
    }
    if (typeof value !== 'object' && typeof value !== 'bigint' && typeof value !== 'function') {
      return build.constant(value);
    }
    let variable = this.variables.get(value);
    if (!variable) this.variables.set(value, (variable = this.define(value)));
    return build.reference(variable);
  }

  private define(value: unknown): Variable {
    const unique = UNIQUE_NAMES.get(value);
    if (unique) return build.imported(unique);
    const variable = new Variable(nameFor(value));
    variable.global = true;
    this.module.constants.push(build.bind(variable, this.definitionOf(value as Value)));
    return variable;
  }

  private definitionOf(value: Value): Expression {
    const { literals } = this.options;
    if (literals) {
      return build.pureJavascript('literals[$0]', [build.constant(literals.push(value) - 1)]);
    }
    if (isShallowTree(value)) return this.making(value);
    return build.pureJavascript('readLiteral($0)', [
      build.constant(printed(value, true, 'shared')),
    ]);
  }

  private making(value: Value): Expression {
    const code = (text: string, ...operands: unknown[]): Expression =>
      build.pureJavascript(text, operands.map(build.constant));
    const parts = (text: string, ...values: Value[]): Expression =>
      build.pureJavascript(
        text,
        values.map((part) => this.making(part)),
      );
    const array = (items: Iterable<Value>): Expression =>
      build.arrayOf(Array.from(items, (item) => this.making(item)));

    if (typeof value === 'bigint') return code('big($0)', String(value));
    if (value instanceof SchemeSymbol) return code('symbol($0)', value.name);
    if (value instanceof Char) return code('char($0)', value.code);
    if (value instanceof SchemeString) {
      const text = value.toString();
      return code(text.length === value.length ? 'narrowString($0)' : 'string($0)', text);
    }
    if (value instanceof Flonum) return code('new Flonum($0)', value.flonum);
    if (value instanceof Ratio) {
      return parts('new Ratio($0, $1)', value.numerator, value.denominator);
    }
    if (value instanceof Complex) return parts('new Complex($0, $1)', value.real, value.imaginary);
    if (value instanceof Uint8Array) {
      return build.pureJavascript('new Uint8Array($0)', [array(value)]);
    }
    if (Array.isArray(value)) return array(value);
    if (!isPair(value)) return this.expressionFor(value);
    const items: Value[] = [];
    let tail: Value = value;
    for (; isPair(tail); tail = tail.cdr) items.push(tail.car);
    return build.pureJavascript('listOf($0, $1)', [
      array(items),
      ...(tail === NIL ? [] : [this.making(tail)]),
    ]);
  }
}
