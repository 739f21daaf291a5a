/**
 * Some functions go round by tail calls, and are entered at more than one: the states of a state machine, or the appliers
 * of `families.ts` in continuation-passing style. Each such group becomes one function with a label for each member, so
 * that it neither grows the stack nor unwinds it.
 */
import * as build from '../ir/builders.ts';
import { components } from '../ir/components.ts';
import { Copier } from '../ir/copying.ts';
import { Label, Variable, type Expression, type Lambda, type Module } from '../ir/nodes.ts';
import {
  contains,
  forEachTail,
  tailsOf,
  knownTarget,
  replaceTails,
  sizeOf,
} from '../ir/traversal.ts';

/** In nodes. The code that resumes a loop has a copy of it for each label. */
const LARGEST_GROUP = 800;
const MOST_MEMBERS = 8;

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

/** Whether it makes a call that it must wait for, and so may need code to resume. */
function waits({ body }: Lambda): boolean {
  const tails = tailsOf(body);
  return contains(body, (node) => node.kind === 'call' && !tails.has(node));
}

/** Needs closures to have been converted. */
export function mergeTailGroups(module: Module): void {
  const appliers = new Set(module.appliers.map(({ definition }) => definition as Lambda));
  const lambdas = module.functions.map(({ lambda }) => lambda);
  for (const group of components(lambdas, tailCalled)) {
    const hasApplier = group.some((each) => appliers.has(each));
    // Any other function that calls itself is a loop already.
    if (group.length === 1 && !(hasApplier && tailCalled(group[0]).includes(group[0]))) continue;
    if (group.length > MOST_MEMBERS || (!hasApplier && group.some(waits))) continue;
    const size = group.reduce((sum, { body }) => sum + sizeOf(body, LARGEST_GROUP), 0);
    if (size <= LARGEST_GROUP) merge(module, group);
  }
}
