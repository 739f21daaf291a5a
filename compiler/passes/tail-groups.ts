/**
 * In continuation-passing style, the appliers of `families.ts` and the functions that call them go round by tail calls.
 * Each such group becomes one function with a label for each member, so that it neither grows the stack nor unwinds it.
 */
import * as build from '../ir/builders.ts';
import { components } from '../ir/components.ts';
import { Copier } from '../ir/copying.ts';
import { Label, Variable, type Expression, type Lambda, type Module } from '../ir/nodes.ts';
import { forEachTail, knownTarget, replaceTails, sizeOf } from '../ir/traversal.ts';

/** In nodes. The code that resumes a loop has a copy of it for each label. */
const LARGEST_GROUP = 800;
const MOST_MEMBERS = 6;

function tailCalled({ body }: Lambda): Lambda[] {
  const targets: Lambda[] = [];
  forEachTail(body, (tail) => {
    const target = knownTarget(tail);
    if (target) targets.push(target);
  });
  return targets;
}

function merge(module: Module, group: Lambda[]): void {
  const labels = new Map(group.map((lambda) => [lambda, new Label(lambda.name)]));
  const handlers = group.map((lambda) => {
    const { parameters, body } = new Copier().lambda(lambda);
    const jumping = replaceTails(body, (tail) => {
      const label = labels.get(knownTarget(tail)!);
      return label && tail.kind === 'call' ? build.jump(label, tail.operands) : tail;
    });
    return { label: labels.get(lambda)!, parameters, body: jumping };
  });
  const enter = (at: number, given: Variable[]): Expression =>
    build.jump(handlers[at].label, build.references(given.slice(0, group[at].parameters.length)));
  if (group.length === 1) {
    group[0].body = build.labels(handlers, enter(0, group[0].parameters));
    return;
  }

  const count = Math.max(...group.map(({ parameters }) => parameters.length));
  const operands = Array.from({ length: count }, () => new Variable('operand'));
  const entry = new Variable('entry');
  const start = group
    .map((_, at) => enter(at, operands))
    .reduceRight((others, own, at) =>
      build.conditional(
        build.pureJavascript(`$0 === ${at}`, [build.reference(entry)]),
        own,
        others,
      ),
    );
  const variable = new Variable(`${group[0].name}-loop`);
  const merged = build.lambda(variable.name, [entry, ...operands], build.labels(handlers, start));
  variable.global = true;
  variable.definition = merged;
  module.functions.push({ variable, lambda: merged });
  group.forEach((lambda, at) => {
    const given = operands.map((_, index) =>
      index < lambda.parameters.length
        ? build.reference(lambda.parameters[index])
        : build.constant(0),
    );
    lambda.body = build.call(build.reference(variable), [build.constant(at), ...given]);
  });
}

/** Needs closures to have been converted. */
export function mergeTailGroups(module: Module): void {
  const appliers = new Set(module.appliers.map(({ definition }) => definition as Lambda));
  for (const group of components(appliers, tailCalled)) {
    const goesRound = group.length > 1 || tailCalled(group[0]).includes(group[0]);
    if (!goesRound || group.length > MOST_MEMBERS) continue;
    const size = group.reduce((sum, { body }) => sum + sizeOf(body, LARGEST_GROUP), 0);
    if (size <= LARGEST_GROUP && group.some((each) => appliers.has(each))) merge(module, group);
  }
}
