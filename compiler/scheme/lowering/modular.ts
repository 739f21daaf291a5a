/**
 * Random generators and hashes multiply past 2^53 only to reduce the product at once:
 *
 *   (modulo (+ (* seed 1103515245) 12345) 2147483648)      (bitwise-and (* hash 16777619) #xffffffff)
 *
 * As one operation, that needs no bignum in between.
 */
import * as build from '../../ir/builders.ts';
import type { Expression, Module, Operation } from '../../ir/nodes.ts';
import { rewrite } from '../../ir/traversal.ts';
import { mayAct, primitive, PRIMITIVES } from '../primitives/index.ts';

const FUSED: Readonly<Record<string, string | undefined>> = {
  modulo: '%modulo-of-product',
  remainder: '%remainder-of-product',
  'bitwise-and': '%bits-of-product',
};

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

export function fuseModularProducts(module: Module): void {
  module.main.body = rewrite(module.main.body, (node) => {
    if (node.kind !== 'operation' || !isOperation(node, node.primitive.name)) return node;
    const fused = Object.hasOwn(FUSED, node.primitive.name) && FUSED[node.primitive.name];
    const terms = fused && termsOf(node.operands[0]);
    return terms && !mayAct(node)
      ? primitive(fused, [...terms, node.operands[1]], node.origin)
      : node;
  });
}
