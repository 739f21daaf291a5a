/** The type that selection goes by, and the two forms of an inexact number. */
import { NEVER, UNKNOWN, type Expression, type Type } from '../../ir/nodes.ts';
import type { SchemePrimitive } from '../primitives/index.ts';
import * as T from '../types.ts';

export function typeOf(node: Expression): Type {
  if (node.kind === 'constant') return T.typeOfValue(node.value);
  if (node.type !== UNKNOWN) return node.type;
  const gives = node.kind === 'operation' && (node.primitive as SchemePrimitive).declaration?.gives;
  return typeof gives === 'number' && gives !== NEVER ? gives : T.ANY;
}

/** Templates from one representation of an inexact number to the other. */
export const boxing = (type: Type, code = '$0'): string =>
  T.isWithin(type, T.FLONUM) ? `new Flonum(${code})` : `boxInexact(${code})`;
export const unboxing = (type: Type, code = '$0'): string =>
  T.isWithin(type, T.FLONUM) ? `${code}.flonum` : `unboxInexact(${code})`;
