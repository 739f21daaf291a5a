/**
 * Makes errors cheap where a `guard` uses them as control flow.
 *
 *   (guard (e ((error-object? e) (error-object-message e))) (parse line))
 *
 * These clauses take every error object and let none go, so nothing can ever show its traceback, and none is captured.
 * A call of `error` near the guard's body then unwinds the stack as `raise` does, and does not throw.
 */
import * as build from '../../ir/builders.ts';
import {
  Variable,
  type Call,
  type Expression,
  type Lambda,
  type Module,
  type Operation,
  type Statement,
} from '../../ir/nodes.ts';
import {
  calleeOf,
  forEachChild,
  knownTarget,
  replaceChildren,
  walk,
  walkOwn,
} from '../../ir/traversal.ts';
import { primitive, PRIMITIVES } from '../primitives/index.ts';
import * as T from '../types.ts';

/** How many calls away an error object is followed. */
const DEEPEST_USE = 2;
/** How many calls from a guard's body an `error` may be, and still unwind. A function pays for being able to. */
const DEEPEST_ERROR = 3;

const INSPECTIONS = [
  'error-object-message',
  'error-object-irritants',
  'eq?',
  'eqv?',
  'equal?',
  'display',
  'write',
];

const is = (node: Operation, name: string): boolean => node.primitive === PRIMITIVES.get(name);

const refersTo = (node: Statement, variable: Variable): boolean =>
  node.kind === 'reference' && node.variable === variable;

function functionOf(node: Statement): Lambda | undefined {
  const definition = node.kind === 'reference' ? node.variable.definition : undefined;
  return definition?.kind === 'lambda' ? definition : undefined;
}

/** Whether a test holds when `error` is an error object, if that is known. */
function outcomeOf(test: Expression, error: Variable): boolean | undefined {
  if (test.kind === 'constant') return test.value !== false;
  if (test.kind === 'if') {
    const first = outcomeOf(test.test, error);
    const [yes, no] = [outcomeOf(test.consequent, error), outcomeOf(test.alternative, error)];
    if (first !== undefined) return first ? yes : no;
    return yes === no ? yes : undefined;
  }
  if (test.kind !== 'operation' || !test.primitive.tests) return undefined;
  if (!refersTo(test.operands[0], error)) return undefined;
  if (is(test, 'error-object?')) return true;
  return test.primitive.tests.sometimes & T.OTHER ? undefined : false;
}

/** Whether a function may keep or pass on the error object that is its parameter `at`, or use the one after it. */
function mayKeep({ parameters, body }: Lambda, at: number, depth: number): boolean {
  const error = parameters[at];
  const raise = depth === 0 ? parameters[at + 1] : undefined;
  const isError = (node: Expression): boolean => refersTo(node, error);

  function keeps(node: Statement): boolean {
    if (node.kind === 'reference') return node.variable === error || node.variable === raise;
    if (node.kind === 'if') {
      const outcome = outcomeOf(node.test, error);
      return (
        keeps(node.test) ||
        (outcome !== false && keeps(node.consequent)) ||
        (outcome !== true && keeps(node.alternative))
      );
    }
    if (
      node.kind === 'operation' &&
      (node.primitive.tests || INSPECTIONS.some((name) => is(node, name)))
    ) {
      return node.operands.some((operand) => !isError(operand) && keeps(operand));
    }
    const target = depth < DEEPEST_USE && knownTarget(node);
    if (target) {
      return (node as Call).operands.some((operand, index) =>
        isError(operand) ? mayKeep(target, index, depth + 1) : keeps(operand),
      );
    }
    let found = false;
    forEachChild(node, (child) => (found ||= keeps(child)));
    return found;
  }

  return error.assigned || keeps(body);
}

/** The functions that `roots` refer to, those that they refer to, and so on for a few steps. */
function functionsNear(roots: Lambda[]): Iterable<Lambda> {
  const distances = new Map(roots.map((root) => [root, 0]));
  for (const [lambda, distance] of distances) {
    if (distance === DEEPEST_ERROR) break;
    walkOwn(lambda.body, (node) => {
      const used = functionOf(node);
      if (used && !distances.has(used)) distances.set(used, distance + 1);
    });
  }
  return distances.keys();
}

function unwindForErrors(lambda: Lambda, raiseError: Variable): void {
  function convert(node: Expression): Expression {
    if (node.kind !== 'block') replaceChildren(node, convert);
    else {
      node.statements = node.statements.map((statement) => {
        if (statement.kind === 'let') statement.value = convert(statement.value);
        return statement.kind === 'let' || statement.kind === 'functions'
          ? statement
          : convert(statement);
      });
      node.result = convert(node.result);
    }
    if (node.kind !== 'operation' || !is(node, 'error')) return node;
    const error = new Variable('error');
    return build.block(
      [
        build.bind(error, primitive('%make-error', node.operands)),
        build.call(build.reference(raiseError), [build.reference(error)], node.origin),
      ],
      primitive('%handler-returned', [build.reference(error)], node.origin),
    );
  }
  lambda.body = convert(lambda.body);
}

/** Needs to know what each variable defines, from a census. */
export function cheapenGuardedErrors(module: Module): void {
  const bodies: Lambda[] = [];
  const { body: program } = module.main;
  const enteredOnce = new Set(
    program.kind === 'block' ? [...program.statements, program.result] : [],
  );
  walk(program, (node) => {
    if (node.kind !== 'call' || calleeOf(node)?.imported?.name !== 'callWithGuard') return;
    const [body, select] = node.operands.map(functionOf);
    if (!select || mayKeep(select, 0, 0)) return;
    node.operands = [node.operands[0], node.operands[1], build.constant(true)];
    if (body && !enteredOnce.has(node)) bodies.push(body);
  });
  const raiseError = build.imported('raiseError');
  raiseError.type = T.PROCEDURE;
  for (const lambda of functionsNear(bodies)) unwindForErrors(lambda, raiseError);
}
