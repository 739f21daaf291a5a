/**
 * Arithmetic on bare doubles.
 *
 * A whole tree of operations becomes one JavaScript expression, with no box in between. A leaf that
 * turns out to be neither a double nor a fixnum makes that expression NaN, and so does a root or
 * logarithm that is complex. One test at the end then sends the tree through the general code:
 *
 *   (* 0.5 (+ x y))      (t = 0.5 * (x + y.flonum)) === t ? t : unboxInexact(multiply(…))
 */
import { Complex } from '../../../runtime/scheme/numbers/complex.ts';
import { Flonum } from '../../../runtime/scheme/numbers/flonum.ts';
import * as build from '../../ir/builders.ts';
import {
  NEVER,
  Variable,
  type Expression,
  type Operation,
  type Statement,
} from '../../ir/nodes.ts';
import { contains, isAtomic, walk } from '../../ir/traversal.ts';
import { guarded } from '../primitives/declaration.ts';
import { mayAct, SchemePrimitive } from '../primitives/index.ts';
import * as T from '../types.ts';
import { boxing, typeOf, unboxing } from './representations.ts';
import type { Selector } from './selector.ts';

/** Flonums are tried first in a module that has one flonum constant for this many operations. */
const OPERATIONS_PER_FLONUM = 25;
const MOST_LEAVES = 24;

const isInexact = (node: Expression): boolean =>
  typeOf(node) !== NEVER && T.isWithin(typeOf(node), T.INEXACT);
const mayBeFlonum = (node: Expression): boolean => (typeOf(node) & T.FLONUM) !== 0;

function doubleFormOf(node: Statement): { code: string; partial?: boolean } | undefined {
  if (node.kind !== 'operation' || !(node.primitive instanceof SchemePrimitive)) return undefined;
  const { double, takes } = node.primitive.declaration;
  return node.operands.length === takes.length ? double : undefined;
}

export function usesFlonums(body: Expression): boolean {
  let operations = 0;
  let flonums = 0;
  walk(body, (node) => {
    const { kind } = node;
    if (kind === 'operation' && doubleFormOf(node)) operations++;
    if (kind === 'constant' && node.value instanceof Flonum) flonums++;
  });
  return flonums * OPERATIONS_PER_FLONUM > operations;
}

export function makesComplexNumbers(body: Expression): boolean {
  return contains(body, (node) =>
    node.kind === 'constant'
      ? node.value instanceof Complex
      : node.kind === 'operation' && /^make-(rectangular|polar)$/.test(node.primitive.name),
  );
}

/** A tree's leaves all run before its checks, so a subtree stays apart if a later operand acts. */
function canJoinTree({ operands }: Operation, at: number): boolean {
  return !operands.slice(at + 1).some(mayAct);
}

function substitute(code: string, operands: string[]): string {
  // An optional operand that was not given is always the last argument of a call.
  return code.replace(/(, )?\$(\d+)/g, (_, comma = '', at) =>
    at in operands ? `${comma}(${operands[at]})` : '',
  );
}

/** The operands of a template that works on doubles. */
class Leaves {
  readonly operands: Expression[] = [];

  constructor(private readonly selector: Selector) {}

  /** Adds a leaf. `raw` is how the template names it, and `boxed` is it as a Scheme value. */
  add(node: Expression): { raw: string; boxed: string } {
    const bare = isInexact(node);
    const raw = `$${this.operands.push(this.selector.select(node, bare)) - 1}`;
    return { raw, boxed: bare ? boxing(typeOf(node), raw) : raw };
  }
}

/** For a tree whose result is sure to be inexact. */
function certainTree(selector: Selector, root: Operation, unboxed: boolean): Expression {
  const leaves = new Leaves(selector);
  let mayFail = false;

  function visit(
    node: Expression,
    joins: boolean,
    isDivisor: boolean,
  ): { fast: string; general: string } {
    const form = doubleFormOf(node);
    if (form && joins && isInexact(node) && leaves.operands.length < MOST_LEAVES) {
      const operation = node as Operation;
      const parts = operation.operands.map((operand, at) =>
        visit(operand, canJoinTree(operation, at), at === 1 && form.code.includes('/')),
      );
      mayFail ||= form.partial === true;
      return {
        fast: substitute(
          form.code,
          parts.map(({ fast }) => fast),
        ),
        general: substitute(
          selector.template(operation, false),
          parts.map(({ general }) => general),
        ),
      };
    }
    const type = typeOf(node);
    const { raw, boxed } = leaves.add(node);
    // Division by an exact zero is an error.
    const mayBeZero =
      isDivisor && !isInexact(node) && !(node.kind === 'constant' && node.value !== 0);
    const fixnum = mayBeZero ? `(${raw} || NaN)` : raw;
    mayFail ||= mayBeZero || !(T.isWithin(type, T.FLONUM) || T.isWithin(type, T.FIXNUM));
    if (selector.expectsComplex && isInexact(node) && type & T.COMPLEX) {
      // Arithmetic on the object would give NaN too, but only after a slow call of `valueOf`.
      return { fast: `typeof ${raw} === 'number' ? ${raw} : NaN`, general: boxed };
    }
    if (isInexact(node) || T.isWithin(type, T.FIXNUM)) return { fast: fixnum, general: boxed };
    return { fast: `typeof ${raw} === 'number' ? ${fixnum} : ${raw}.flonum`, general: boxed };
  }

  const { fast, general } = visit(root, true, false);
  const result = (double: string): string => (unboxed ? double : `new Flonum(${double})`);
  const otherwise = unboxed ? unboxing(root.type, `(${general})`) : general;
  const code = mayFail ? `($t = ${fast}) === $t ? ${result('$t')} : ${otherwise}` : result(fast);
  return build.javascript(code, leaves.operands, root.origin);
}

function isUncertain(node: Expression): node is Operation {
  return (
    !!doubleFormOf(node) && !isInexact(node) && (node as Operation).operands.every(mayBeFlonum)
  );
}

/** For a tree whose leaves may all be flonums, or may as well be exact. */
function speculativeTree(selector: Selector, root: Operation): Expression {
  const bindings: Statement[] = [];
  const leaves: Expression[] = [];

  /** Gives the code on doubles, and makes each leaf safe to evaluate twice. */
  function visit(node: Operation): string {
    const parts = node.operands.map((operand, at) => {
      if (isUncertain(operand) && leaves.length < MOST_LEAVES && canJoinTree(node, at)) {
        return visit(operand);
      }
      if (!isAtomic(operand)) {
        const variable = new Variable('operand');
        bindings.push(build.bind(variable, selector.select(operand)));
        node.operands[at] = { ...build.reference(variable), type: typeOf(operand) };
      }
      return `$${leaves.push(selector.select(node.operands[at])) - 1}.flonum`;
    });
    return substitute(doubleFormOf(node)!.code, parts);
  }

  const fast = visit(root);
  selector.speculates = false;
  const general = selector.select(root);
  selector.speculates = true;
  const double = new Variable('double');
  const attempt = build.javascript(`typeof $0 === 'number' ? NaN : ${fast}`, leaves);
  const succeeded = build.pureJavascript('$0 === $0', [build.reference(double)]);
  const boxed = build.pureJavascript('new Flonum($0)', [build.reference(double)]);
  return build.block(
    [...bindings, build.bind(double, attempt)],
    build.conditional(succeeded, boxed, general),
  );
}

/** Fixnums are exact as doubles, so the two compare directly. */
function comparison(selector: Selector, node: Operation, operator: string): Expression {
  const leaves = new Leaves(selector);
  const tests: string[] = [];
  const parts = node.operands.map((operand) => {
    const type = typeOf(operand);
    const { raw, boxed } = leaves.add(operand);
    if (T.isWithin(type, T.FLONUM) || T.isWithin(type, T.FIXNUM)) return { fast: raw, boxed };
    const isBare = isInexact(operand) || !mayBeFlonum(operand);
    tests.push(isBare ? `typeof ${raw} === 'number'` : `${raw}.constructor === Flonum`);
    return { fast: isBare ? raw : `${raw}.flonum`, boxed };
  });
  const general = substitute(
    selector.template(node, false),
    parts.map(({ boxed }) => boxed),
  );
  return build.javascript(
    guarded(tests, `${parts[0].fast} ${operator} ${parts[1].fast}`, general),
    leaves.operands,
    node.origin,
  );
}

function ofOneDouble(selector: Selector, node: Operation, code: string): Expression {
  const leaves = new Leaves(selector);
  const { raw, boxed } = leaves.add(node.operands[0]);
  const tests = T.isWithin(typeOf(node.operands[0]), T.FLONUM)
    ? []
    : [`typeof ${raw} === 'number'`];
  const general = substitute(selector.template(node, false), [boxed]);
  return build.javascript(guarded(tests, `(${code})`, general), leaves.operands, node.origin);
}

/** Undefined if the operation has nothing to gain from bare doubles. */
export function selectInexact(
  selector: Selector,
  node: Operation,
  unboxed: boolean,
): Expression | undefined {
  const { operator, ofDouble, double } = (node.primitive as SchemePrimitive).declaration;
  if (node.type === NEVER || !(operator ?? ofDouble ?? double)) return undefined;
  if (operator && node.operands.some(isInexact)) return comparison(selector, node, operator);
  if (ofDouble && isInexact(node.operands[0])) return ofOneDouble(selector, node, ofDouble);
  if (doubleFormOf(node) && isInexact(node)) return certainTree(selector, node, unboxed);
  return selector.hot && selector.speculates && isUncertain(node)
    ? speculativeTree(selector, node)
    : undefined;
}
