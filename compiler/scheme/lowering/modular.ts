/**
 * Random generators and hashes multiply past 2^53 only to reduce the product at once:
 *
 *   (modulo (+ (* seed 1103515245) 12345) 2147483648)      (bitwise-and (* hash 16777619) #xffffffff)
 *
 * As one operation, that needs no bignum in between. Under a constant mask of 32 bits or fewer, the
 * same goes for a whole tree of sums, shifts and bitwise operations, as in a rotation.
 */
import * as build from '../../ir/builders.ts';
import type { Expression, Module, Operation, Statement } from '../../ir/nodes.ts';
import { contains, rewrite } from '../../ir/traversal.ts';
import { mayAct, primitive, PRIMITIVES } from '../primitives/index.ts';

const FUSED = new Map([
  ['modulo', '%modulo-of-product'],
  ['remainder', '%remainder-of-product'],
  ['bitwise-and', '%bits-of-product'],
]);

/** A factor may be a ratio, and a shift may be to the right, so their operands keep all their bits. */
const LOW_FORMS = new Map([
  ['+', { name: '%low-sum', descends: true }],
  ['-', { name: '%low-difference', descends: true }],
  ['bitwise-and', { name: '%low-and', descends: true }],
  ['bitwise-ior', { name: '%low-or', descends: true }],
  ['bitwise-xor', { name: '%low-xor', descends: true }],
  ['*', { name: '%low-product', descends: false }],
  ['arithmetic-shift', { name: '%low-shift', descends: false }],
]);

function isOperation(node: Expression, name: string): node is Operation {
  return node.kind === 'operation' && node.primitive === PRIMITIVES.get(name);
}

/** The factors and the addend of `(* a b)` or `(+ (* a b) c)`. */
function termsOf(node: Expression): Expression[] | undefined {
  if (isOperation(node, '*')) return [...node.operands, build.constant(0)];
  if (!isOperation(node, '+')) return undefined;
  const [left, right] = (node as Operation).operands;
  if (isOperation(left, '*')) return [...left.operands, right];
  // The addend moves after the factors, which only a plain value may do unseen.
  const isPlain = left.kind === 'constant' || left.kind === 'reference';
  return isPlain && isOperation(right, '*') ? [...right.operands, left] : undefined;
}

const isMask = (node: Expression): boolean =>
  node.kind === 'constant' && typeof node.value === 'number' && node.value >>> 0 === node.value;

function lowWordOf(node: Expression): Expression {
  if (node.kind !== 'operation') return node;
  const { name } = node.primitive;
  const form = LOW_FORMS.get(name);
  if (!form || node.primitive !== PRIMITIVES.get(name)) return node;
  return primitive(
    form.name,
    form.descends ? node.operands.map(lowWordOf) : node.operands,
    node.origin,
  );
}

function masked(node: Statement): Expression | undefined {
  if (node.kind !== 'operation' || node.primitive !== PRIMITIVES.get('bitwise-and')) {
    return undefined;
  }
  const [value, mask] = isMask(node.operands[0]) ? node.operands.toReversed() : node.operands;
  return isMask(mask) ? primitive('%masked', [lowWordOf(value), mask], node.origin) : undefined;
}

function fused(node: Statement): Expression | undefined {
  if (node.kind !== 'operation') return undefined;
  const {
    primitive: { name },
    operands,
    origin,
  } = node;
  if (!FUSED.has(name) || !isOperation(node, name)) return undefined;
  const isMaskFirst =
    name === 'bitwise-and' && ['constant', 'reference'].includes(operands[0].kind);
  const [product, modulus] = isMaskFirst ? operands.toReversed() : operands;
  const terms = termsOf(product);
  return terms && !mayAct(node)
    ? primitive(FUSED.get(name)!, [...terms, modulus], origin)
    : undefined;
}

export function fuseModularProducts({ main }: Module): void {
  const reduced = (node: Statement): Expression | undefined => masked(node) ?? fused(node);
  if (!contains(main.body, (node) => reduced(node) !== undefined)) return;
  main.body = rewrite(main.body, (node) => reduced(node) ?? node);
}
