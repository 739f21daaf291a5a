/**
 * `letrec*`, after Ghuloum and Dybvig, "Fixing letrec (reloaded)" (2009). Values are computed in
 * their order, and each group of procedures is made just before something needs it. A variable that
 * code could read before its turn is declared first, assigned in its turn, and checked when read.
 */
import * as build from '../../ir/builders.ts';
import { splitFunctions } from '../../ir/groups.ts';
import type { Definition, Expression, Statement, Variable } from '../../ir/nodes.ts';
import { forEachUse, walkOwn } from '../../ir/traversal.ts';

/** A definition or an expression of a body. It is expanded only once all names are known. */
export interface Item {
  variable?: Variable | undefined;
  value(): Expression;
  /** What a top-level variable holds before it is defined: the import that it hides. */
  earlier?: (() => Expression) | undefined;
}

/** If the value is just a procedure, the functions that make it, with `variable` as its name. */
export function procedureDefinitions(
  variable: Variable,
  value: Expression,
): Definition[] | undefined {
  if (variable.assigned || value.kind !== 'block' || value.result.kind !== 'reference') {
    return undefined;
  }
  const [group, ...others] = value.statements;
  if (group.kind !== 'functions' || others.length > 0) return undefined;
  const last = group.definitions.at(-1)!;
  let isNamedInside = false;
  // `(letrec ((f …)) f)` has the same shape, and there the inner name must stay.
  // The expander counts references, and a plain `lambda` has none.
  if (last.variable.references > 0) {
    forEachUse(group, (used) => (isNamedInside ||= used === last.variable));
  }
  if (last.variable !== value.result.variable || isNamedInside) return undefined;
  return [...group.definitions.slice(0, -1), { variable, callable: last.callable }];
}

/** The variables that are read while the items run, outside any procedure, before their turn. */
function findReadTooSoon(items: Item[], values: Expression[]): Set<Variable> {
  const waiting = new Set(items.map(({ variable }) => variable));
  const found = new Set<Variable>();
  values.forEach((value, index) => {
    walkOwn(
      value,
      (node) => node.kind === 'reference' && waiting.has(node.variable) && found.add(node.variable),
    );
    waiting.delete(items[index].variable);
  });
  return found;
}

/** The variables that hide an import, and that a procedure called before their turn may read. */
function findHiddenTooLate(items: Item[], values: Expression[]): Variable[] {
  const waiting = new Set(items.flatMap(({ variable, earlier }) => (earlier ? variable! : [])));
  if (waiting.size === 0) return [];
  const unreached = new Map<Variable | undefined, Expression>();
  items.forEach(({ variable }, index) => {
    if (variable && procedureDefinitions(variable, values[index])) {
      unreached.set(variable, values[index]);
    }
  });
  const procedures = new Set(unreached.keys());
  const found: Variable[] = [];
  items.forEach(({ variable }, index) => {
    const reached = procedures.has(variable) ? [] : [values[index]];
    for (const code of reached) {
      forEachUse(code, (used) => {
        if (waiting.delete(used)) found.push(used);
        if (unreached.has(used)) reached.push(unreached.get(used)!);
        unreached.delete(used);
      });
    }
    waiting.delete(variable!);
  });
  return found;
}

export function letrec(items: Item[], result: Expression): Expression {
  const values = items.map((item) => item.value());
  if (items.every(({ variable }) => !variable)) return build.block(values, result);

  const readTooSoon = findReadTooSoon(items, values);
  for (const variable of findHiddenTooLate(items, values)) readTooSoon.add(variable);
  const procedures = new Map<Variable, Definition[]>();
  const unready = new Map<Variable, Item>();
  items.forEach((item, index) => {
    const { variable } = item;
    if (!variable) return;
    const definitions = !readTooSoon.has(variable) && procedureDefinitions(variable, values[index]);
    if (definitions) procedures.set(variable, definitions);
    else unready.set(variable, item);
    if (definitions && variable.global) for (const each of definitions) each.variable.global = true;
  });

  const defined = new Set(unready.keys());
  procedures.forEach((group) => group.forEach(({ variable }) => defined.add(variable)));
  const declarations: Statement[] = [];
  const statements: Statement[] = [];
  const declared = new Set<Variable>();

  function makeProceduresFor(code: Expression | Variable[]): void {
    const needed: Definition[] = [];
    const need = (variable: Variable): void => {
      for (const definition of procedures.get(variable) ?? []) needed.push(definition);
      procedures.delete(variable);
      const item = unready.get(variable);
      if (!item) return;
      unready.delete(variable);
      declared.add(variable);
      variable.assigned = true;
      variable.early = !item.earlier;
      declarations.push(build.bind(variable, item.earlier?.() ?? build.constant(undefined)));
    };
    if (Array.isArray(code)) code.forEach(need);
    else forEachUse(code, need);
    const functionsUsed = new Map<Definition, Variable[]>();
    for (const definition of needed) {
      const used: Variable[] = [];
      functionsUsed.set(definition, used);
      forEachUse(definition.callable, (variable) => {
        if (!defined.has(variable)) return;
        used.push(variable);
        need(variable);
      });
    }
    const usesOf = (definition: Definition): Variable[] => functionsUsed.get(definition)!;
    for (const group of splitFunctions(needed, usesOf)) statements.push(group);
  }

  const isProcedure = new Set(procedures.keys());
  items.forEach(({ variable }, index) => {
    if (variable && isProcedure.has(variable)) return;
    const value = values[index];
    makeProceduresFor(value);
    if (!variable) return void statements.push(value);
    statements.push(
      declared.has(variable) ? build.assign(variable, value) : build.bind(variable, value),
    );
    unready.delete(variable);
  });
  makeProceduresFor([...procedures.keys()]);
  return build.block([...declarations, ...statements], result);
}
