/** What evaluating a typed expression may do, besides giving its value or failing. */
import * as types from '../types/type.ts';
import type { Application, Expression } from './nodes.ts';
import { operandsOf } from './traversal.ts';

/** Whether the operation itself may run the program's code, or change an array that exists. */
export function isEffect({ operation, operands, type }: Application): boolean {
  switch (operation.op) {
    case 'call':
      return true;
    case 'intrinsic':
      return !operation.signature.isPure;
    case 'dereference':
      return !types.isWithin(operands[0].type, types.ARRAYS);
    // The program may have defined these for a type of its own.
    case 'binary':
    case 'unary':
    case 'increment':
      return type === types.ANY;
    default:
      return false;
  }
}

export function hasEffect(node: Expression): boolean {
  return (node.kind === 'operation' && isEffect(node)) || operandsOf(node).some(hasEffect);
}
