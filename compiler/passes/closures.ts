/**
 * Moves every function to the top of the module.
 *
 * A known function takes its free variables as extra parameters, and a member of a family is a record. Any other is
 * made by a small factory, `(n) => function adder(x) {…}`. That keeps closures flat and safe for space, spares the
 * enclosing function a heap context on paths that make no closure, gives each turn of a loop its
 * own variables, and lets a resume function make a closure without repeating its code.
 */
import * as build from '../ir/builders.ts';
import {
  Variable,
  type Expression,
  type Functions,
  type Lambda,
  type Module,
  type Statement,
} from '../ir/nodes.ts';
import { calleeOf, freeVariables, replaceChildren } from '../ir/traversal.ts';
import { Families } from './families.ts';

/** With more free variables than this, one closure is cheaper than passing them on each call. */
const MOST_EXTRA_PARAMETERS = 10;

export function convertClosures(module: Module): void {
  const extras = new Map<Variable, Variable[]>();
  const families = new Families(module);

  function convertGroup(group: Functions): Statement[] {
    const members = group.definitions.map(({ variable, callable }) => ({
      variable,
      lambda: callable as Lambda,
    }));
    const needed = new Set<Variable>();
    for (const used of freeVariables(group)) {
      for (const variable of extras.get(used) ?? [used]) needed.add(variable);
    }
    const free = [...needed];
    if (members[0].lambda.applier) {
      const [{ variable, lambda }] = members;
      variable.global ||= free.length === 0;
      const made = build.bind(variable, families.add(variable, lambda, free));
      replaceChildren(group, convert);
      if (free.length > 0) return [made];
      module.constants.push(made);
      return [];
    }
    const areKnown = members.every(({ lambda }) => lambda.entry === 'known');
    if (free.length === 0 || (areKnown && free.length <= MOST_EXTRA_PARAMETERS)) {
      for (const member of members) {
        // For now it counts as a free variable of its callers, which stands for its own.
        member.variable.global = free.length === 0;
        if (free.length > 0) extras.set(member.variable, free);
        member.lambda.parameters = [...member.lambda.parameters, ...free];
        module.functions.push(member);
      }
      replaceChildren(group, convert);
      return [];
    }

    const variables = members.map(({ variable }) => variable);
    replaceChildren(group, convert);
    const factory = new Variable(`make-${variables[0].name}`);
    const made = variables.length === 1 ? build.reference(variables[0]) : arrayOf(variables);
    const lambda = build.lambda(factory.name, free, build.block([group], made));
    factory.global = true;
    factory.definition = lambda;
    module.functions.push({ variable: factory, lambda });
    const making = build.call(build.reference(factory), build.references(free));
    if (variables.length === 1) return [build.bind(variables[0], making)];
    const all = new Variable('closures');
    const member = (index: number): Expression =>
      build.pureJavascript('$0[$1]', [build.reference(all), build.constant(index)]);
    return [build.bind(all, making), ...variables.map((each, at) => build.bind(each, member(at)))];
  }

  function convert(node: Expression): Expression {
    const { kind } = node;
    if (kind === 'reference' || kind === 'constant') return node;
    if (kind === 'block') {
      const statements: Statement[] = [];
      for (let at = 0; at < node.statements.length; at++) {
        const statement = node.statements[at];
        if (statement.kind === 'functions') {
          convertGroup(statement).forEach((each) => statements.push(each));
        } else if (statement.kind !== 'let') statements.push(convert(statement));
        else statements.push(build.bind(statement.variable, convert(statement.value)));
      }
      const result = convert(node.result);
      const last = statements.at(-1);
      const isJustMade =
        last?.kind === 'let' && result.kind === 'reference' && last.variable === result.variable;
      return isJustMade && last.variable.definition && !last.variable.global
        ? build.block(statements.slice(0, -1), last.value)
        : build.block(statements, result);
    }
    replaceChildren(node, convert);
    if (kind !== 'call') return node;
    const extra = extras.get(calleeOf(node)!);
    if (extra) node.operands = node.operands.concat(build.references(extra));
    return node;
  }

  module.main.body = convert(module.main.body);
  for (const lifted of extras.keys()) lifted.global = true;
  families.finish();
}

function arrayOf(variables: Variable[]): Expression {
  return build.arrayOf(build.references(variables));
}
