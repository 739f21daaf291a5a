/**
 * Makes each function either known or escaping. One that is both called directly and used as a
 * value is split: the value is a small wrapper, and direct calls go to a worker, which needs no
 * check of its argument count and can take unboxed numbers.
 */
import * as build from '../ir/builders.ts';
import { isOnlyCalled, takeCensus } from '../ir/census.ts';
import { splitFunctions } from '../ir/groups.ts';
import type { Semantics } from '../ir/semantics.ts';
import {
  Variable,
  type Block,
  type Definition,
  type Functions,
  type Module,
  type Statement,
} from '../ir/nodes.ts';
import { calleeOf, knownTarget, walk } from '../ir/traversal.ts';

const maySplit = (node: Statement): boolean =>
  node.kind === 'functions' && node.definitions.length > 1;

export function separateEntries(module: Module, language: Semantics): void {
  const groups: Functions[] = [];
  const blocks: Block[] = [];
  walk(module.main.body, (node) => {
    const { kind } = node;
    if (kind === 'block') blocks.push(node);
    if (kind !== 'functions') return;
    groups.push(node);
    for (const definition of node.definitions) {
      const { callable } = definition;
      if (callable.kind === 'dispatch') definition.callable = language.dispatcher(callable);
    }
  });
  takeCensus(module);

  const workers = new Map<Variable, Variable>();
  function split(definition: Definition): Definition[] {
    const { variable, callable } = definition;
    if (callable.kind !== 'lambda' || callable.entry !== 'known' || isOnlyCalled(variable)) {
      return [definition];
    }
    if (variable.calls === 0) {
      callable.entry = 'escaping';
      return [definition];
    }
    const worker = new Variable(variable.name);
    worker.global = variable.global;
    workers.set(variable, worker);
    const parameters = callable.parameters.map(({ name }) => new Variable(name));
    const forward = build.call(build.reference(worker), build.references(parameters));
    const wrapper = build.lambda(callable.name, parameters, forward, callable.origin);
    wrapper.entry = 'escaping';
    return [
      { variable: worker, callable },
      { variable, callable: wrapper },
    ];
  }

  for (const group of groups) group.definitions = group.definitions.flatMap(split);
  if (workers.size > 0) {
    walk(module.main.body, (node) => {
      if (node.kind !== 'call') return;
      const worker = workers.get(calleeOf(node)!);
      if (worker && knownTarget(node)) node.callee = build.reference(worker);
    });
  }
  for (const block of blocks) {
    if (!block.statements.some(maySplit)) continue;
    block.statements = block.statements.flatMap((statement): Statement[] =>
      statement.kind === 'functions' ? splitFunctions(statement.definitions) : [statement],
    );
  }
  if (workers.size > 0) takeCensus(module);
}
