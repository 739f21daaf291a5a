/** The only place where ESTree nodes are made from nothing. */
import type * as ES from 'estree';
import type { Origin } from '../ir/nodes.ts';

/** What the generator reads beyond ESTree. */
export interface Annotations {
  origin?: Origin | undefined;
  /** A call that a linker may drop if its value is unused. */
  pure?: boolean;
}

export function identifier(name: string): ES.Identifier {
  return { type: 'Identifier', name };
}

/** Safe inside an HTML script element, and in engines that end a line at U+2028. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /<(?=[/!]|script)|[\x7f-\uffff]/gi,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** One node, since a variable may also be called `undefined` until names are spelled. */
const UNDEFINED: ES.Identifier = { type: 'Identifier', name: 'undefined' };

export function literal(value: unknown): ES.Expression {
  if (value === undefined) return UNDEFINED;
  if (typeof value === 'string') return { type: 'Literal', value, raw: quote(value) };
  if (typeof value === 'boolean' || value === null) return { type: 'Literal', value };
  if (typeof value !== 'number') throw new Error(`a ${typeof value} constant was not selected`);
  if (value < 0 || Object.is(value, -0)) return unary('-', literal(-value));
  return Number.isFinite(value) ? { type: 'Literal', value } : identifier(String(value));
}

export function unary(operator: ES.UnaryOperator, argument: ES.Expression): ES.Expression {
  return { type: 'UnaryExpression', operator, prefix: true, argument };
}

export function binary(
  operator: ES.BinaryOperator,
  left: ES.Expression,
  right: ES.Expression,
): ES.Expression {
  return { type: 'BinaryExpression', operator, left, right };
}

export function negation(test: ES.Expression): ES.Expression {
  if (test.type === 'UnaryExpression' && test.operator === '!') return test.argument;
  if (test.type === 'BinaryExpression' && (test.operator === '===' || test.operator === '!==')) {
    return { ...test, operator: test.operator === '===' ? '!==' : '===' };
  }
  return unary('!', test);
}

const isLiteral = (node: ES.Expression, value: unknown): boolean =>
  node.type === 'Literal' && node.value === value;

/** The test is a boolean, so `a ? b : false` is `a && b`. */
export function conditional(
  test: ES.Expression,
  consequent: ES.Expression,
  alternate: ES.Expression,
): ES.Expression {
  const logical = (
    operator: '&&' | '||',
    left: ES.Expression,
    right: ES.Expression,
  ): ES.Expression =>
    isLiteral(right, operator === '&&')
      ? left
      : { type: 'LogicalExpression', operator, left, right };
  if (isLiteral(alternate, false)) return logical('&&', test, consequent);
  if (isLiteral(consequent, true)) return logical('||', test, alternate);
  if (isLiteral(consequent, false)) return logical('&&', negation(test), alternate);
  if (isLiteral(alternate, true)) return logical('||', negation(test), consequent);
  return { type: 'ConditionalExpression', test, consequent, alternate };
}

export function assignment(
  left: ES.Identifier | ES.MemberExpression,
  right: ES.Expression,
  operator: ES.AssignmentOperator = '=',
): ES.Expression {
  return { type: 'AssignmentExpression', operator, left, right };
}

export function sequence(expressions: ES.Expression[]): ES.Expression {
  return expressions.length === 1 ? expressions[0] : { type: 'SequenceExpression', expressions };
}

export function call(
  callee: ES.Expression,
  operands: ES.Expression[],
  origin?: Origin,
): ES.Expression & Annotations {
  return { type: 'CallExpression', callee, arguments: operands, optional: false, origin };
}

export function array(elements: ES.Expression[]): ES.Expression {
  return { type: 'ArrayExpression', elements };
}

export function block(body: ES.Statement[]): ES.BlockStatement {
  return { type: 'BlockStatement', body };
}

export type FunctionNode = ES.FunctionExpression & Annotations;

export function functionExpression(
  params: ES.Identifier[],
  body: ES.Statement[],
  origin?: Origin,
): FunctionNode {
  return { type: 'FunctionExpression', id: null, params, body: block(body), origin };
}

export function functionDeclaration(id: ES.Identifier, code: FunctionNode): ES.FunctionDeclaration {
  return { ...code, type: 'FunctionDeclaration', id };
}

export function declaration(
  kind: 'const' | 'let' | 'var',
  bindings: [ES.Pattern, ES.Expression?][],
): ES.VariableDeclaration {
  const declarations = bindings.map(([id, init]): ES.VariableDeclarator => ({
    type: 'VariableDeclarator',
    id,
    init: init ?? null,
  }));
  return { type: 'VariableDeclaration', kind, declarations };
}

export function statement(expression: ES.Expression): ES.Statement {
  return { type: 'ExpressionStatement', expression };
}

export function returning(argument: ES.Expression): ES.Statement {
  return { type: 'ReturnStatement', argument: argument === UNDEFINED ? null : argument };
}

export function when(
  test: ES.Expression,
  then: ES.Statement[],
  otherwise: ES.Statement[] = [],
): ES.Statement {
  if (then.length === 0 && otherwise.length > 0) return when(negation(test), otherwise);
  const isOneLine =
    then.length === 1 &&
    otherwise.length === 0 &&
    !('body' in then[0] || 'test' in then[0] || 'declarations' in then[0]);
  const isChain = otherwise.length === 1 && otherwise[0].type === 'IfStatement';
  const alternate = otherwise.length === 0 ? null : isChain ? otherwise[0] : block(otherwise);
  return { type: 'IfStatement', test, consequent: isOneLine ? then[0] : block(then), alternate };
}

export function labelled(label: ES.Identifier, body: ES.Statement): ES.Statement {
  return { type: 'LabeledStatement', label, body };
}

export function labelledBlock(label: ES.Identifier, body: ES.Statement[]): ES.Statement {
  return labelled(
    label,
    body.length === 1 && body[0].type === 'LabeledStatement' ? body[0] : block(body),
  );
}

export function forever(body: ES.Statement[]): ES.Statement {
  return { type: 'ForStatement', init: null, test: null, update: null, body: block(body) };
}

export function leave(
  type: 'BreakStatement' | 'ContinueStatement',
  label: ES.Identifier,
): ES.Statement {
  return { type, label };
}

export function cases(discriminant: ES.Expression, bodies: ES.Statement[][]): ES.Statement {
  return {
    type: 'SwitchStatement',
    discriminant,
    cases: bodies.map((body, index) => ({
      type: 'SwitchCase',
      test: literal(index),
      consequent: [block(body)],
    })),
  };
}

export function attempt(
  body: ES.Statement[],
  rescue: { param: ES.Identifier; body: ES.Statement[] } | undefined,
  cleanup: ES.Statement[] | undefined,
): ES.Statement {
  return {
    type: 'TryStatement',
    block: block(body),
    handler: rescue ? { type: 'CatchClause', param: rescue.param, body: block(rescue.body) } : null,
    finalizer: cleanup ? block(cleanup) : null,
  };
}

/** Pairs are the other module's name and ours. A namespace, named `*`, needs its own declaration. */
export function importing(names: [string, ES.Identifier][], from: string): ES.ImportDeclaration[] {
  const named = names.filter(([name]) => name !== '*');
  const groups: ES.ImportDeclaration['specifiers'][] = names
    .filter(([name]) => name === '*')
    .map(([, local]) => [{ type: 'ImportNamespaceSpecifier', local }]);
  if (named.length > 0 || groups.length === 0) {
    groups.push(
      named.map(([name, local]) => ({
        type: 'ImportSpecifier',
        imported: identifier(name),
        local,
      })),
    );
  }
  const source = literal(from) as ES.Literal;
  return groups.map((specifiers) => ({
    type: 'ImportDeclaration',
    specifiers,
    source,
    attributes: [],
  }));
}

export function exporting(names: [string, ES.Identifier][]): ES.ExportNamedDeclaration {
  const specifiers = names.map(([name, local]): ES.ExportSpecifier => ({
    type: 'ExportSpecifier',
    exported: identifier(name),
    local,
  }));
  return {
    type: 'ExportNamedDeclaration',
    declaration: null,
    specifiers,
    source: null,
    attributes: [],
  };
}

export function member(object: ES.Expression, name: string): ES.Expression {
  return {
    type: 'MemberExpression',
    object,
    property: identifier(name),
    computed: false,
    optional: false,
  };
}

export function element(object: ES.Expression, index: number): ES.MemberExpression {
  return {
    type: 'MemberExpression',
    object,
    property: literal(index),
    computed: true,
    optional: false,
  };
}
