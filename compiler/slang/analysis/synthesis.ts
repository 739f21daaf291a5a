/** Resolved syntax that no one wrote, for what the analysis puts in place of a directive. */
import type { Span } from '../../source/file.ts';
import { intrinsicNamed } from '../intrinsics/index.ts';
import type { Expression, Name, Statement } from '../syntax/tree.ts';
import type { Binding } from './bindings.ts';

export function nameOf(binding: Binding, span: Span): Name {
  return { kind: 'name', namespace: undefined, name: binding.name, binding, span };
}

export const intrinsic = (name: string, span: Span): Name => nameOf(intrinsicNamed(name)!, span);

export function integer(value: number, span: Span): Expression {
  return { kind: 'integer', type: 'Int', value: BigInt(value), span };
}

export function string(bytes: string, span: Span): Expression {
  return { kind: 'string', type: 'String', bytes, expands: false, span };
}

/** With no items, it does nothing and gives nothing. */
export const group = (items: Expression[], span: Span): Expression => ({
  kind: 'group',
  items,
  span,
});

export function referenceTo(binding: Binding, span: Span): Expression {
  return { kind: 'reference', target: nameOf(binding, span), span };
}

export function assignment(binding: Binding, value: Expression): Expression {
  const { span } = value;
  return { kind: 'assignment', operator: '=', target: nameOf(binding, span), value, span };
}

export function choice(test: Expression, value: Expression, otherwise: Expression): Expression {
  return { kind: 'conditional', clauses: [{ test, value }], otherwise, span: otherwise.span };
}

/** For branches that may give any number of values. Each is given one more, which is dropped. */
export function either(test: Expression, items: Expression[], otherwise: Expression[]): Expression {
  const { span } = test;
  const padded = (each: Expression[]): Expression => group([...each, integer(0, span)], span);
  const value = choice(test, padded(items), padded(otherwise));
  return { kind: 'assignment', operator: '=', target: group([], span), value, span };
}

/** A call of an export of the runtime that programs have no name for. `signature` is as an intrinsic's. */
export function runtimeCall(signature: string, operands: Expression[], span: Span): Expression {
  const name = signature.slice(0, signature.indexOf('('));
  const callee = nameOf({ kind: 'intrinsic', name, declaration: signature }, span);
  return { kind: 'call', callee, operands, qualifiers: [], span };
}

export function raising(errorClass: string, message: string, span: Span): Expression {
  const operands = [intrinsic(errorClass, span), string(message, span)];
  return runtimeCall('raise(int, string): void', operands, span);
}

export function evaluating(items: Expression[], span: Span): Statement {
  return { kind: 'expressions', items, span };
}

export function block(statements: Statement[], span: Span): Statement {
  return { kind: 'block', statements, span };
}

export function when(test: Expression, body: Statement, otherwise?: Statement): Statement {
  const clauses = [{ test: [test], negated: false, body }];
  return { kind: 'if', clauses, otherwise, span: test.span };
}

/** Changes a node where it stands, and gives a copy of what it was. */
export function replace<Node extends Expression | Statement>(node: Node, replacement: Node): Node {
  const original: Node = { ...node };
  const fields: Node = { ...replacement };
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, fields);
  return original;
}
