/** The analysis of one routine, from the facts as they stand. */
import { readExpression } from './expressions.ts';
import { newTopLevel, type Program } from './program.ts';
import { Findings, Instance, type Routine } from './routines.ts';
import { readRules } from './rules.ts';
import { isWithinKind, SCRIPT, type Scope } from './scopes.ts';
import { sealedInstanceFor } from './sealing.ts';
import { readBlock, readFile } from './sequences.ts';
import type { Expression } from './tree.ts';
import * as types from './types.ts';
import { Walker, type Recursion } from './walker.ts';

/** For each parameter, what it may hold once it has passed its type check. */
export function checkedArguments(instance: Instance): types.Known[] {
  let isOptional = false;
  return instance.source.specification.parameters.map(({ prefix, kinds }, position) => {
    const absent = isOptional ? types.NONE : 0;
    const accepted = kinds?.reduce((type, kind) => type | types.typeOfKind(kind), absent) ?? -1;
    isOptional ||= prefix === '/';
    return types.narrowed(instance.arguments[position].assumed, accepted);
  });
}

/** Whether the routine is given a copy of its block, to find its words and literals in. */
export function isGivenBlock({ inclusions }: Program, routine: Routine): boolean {
  if (routine instanceof Instance) return routine.source.hasBody.isRaised;
  if (routine.kind === 'file') return inclusions.keepingLiterals.has(routine.block.source);
  return routine.kind !== 'top level';
}

function functionBody(walker: Walker, instance: Instance): Expression {
  const { source, variables, findings } = instance;
  const { parameters } = source.specification;
  checkedArguments(instance).forEach((known, position) => {
    const { key } = parameters[position].atom;
    const isFirst = parameters.findIndex(({ atom }) => atom.key === key) === position;
    if (isFirst) variables.get(key)!.given!.learn(known);
  });
  if (isWithinKind(source.scope, 'open')) walker.checkedAt = -1;
  const body = walker.traced(() => readBlock(walker, source.body));
  findings.catchesReturn = walker.evaluations > 0 && walker.mayMeet('returns');
  if (findings.catchesReturn) instance.result.learn(types.ofType(walker.program.traits.anything));
  findings.sealed = sealedInstanceFor(walker, instance);
  return body;
}

function bodyOf(walker: Walker): Expression {
  const { program, routine, instance } = walker;
  const { block, kind } = routine;
  if (instance) return functionBody(walker, instance);
  if (kind === 'top level') return readBlock(walker, block);
  if (kind === 'file') {
    if (isGivenBlock(program, routine)) program.loose.materialize(block);
    return walker.traced(() => readFile(walker, block, false));
  }
  walker.checkedAt = 0;
  if (kind === 'rules' || kind === 'block rules') {
    const inputType = kind === 'rules' ? types.TEXT | types.OTHER : types.BLOCK | types.CELLS;
    const rules = readRules({ walker, inputType, isValue: true }, block);
    return { kind: 'match', type: types.SMALL, callees: undefined, rules };
  }
  const body = walker.traced(() => readBlock(walker, block));
  program.traits.lose(body);
  return body;
}

/** Analyses routines. One is analysed again only if something that it relied on has changed. */
export class BodyAnalyzer implements Recursion {
  readonly expression = readExpression;
  private readonly open = new Set<Routine>();
  private readonly openScopes = new Map<Scope, Scope>();

  constructor(private readonly program: Program) {}

  /** The scope of a routine's own words. */
  private scopeOf(routine: Routine): Scope {
    if (routine instanceof Instance) return routine.source.scope;
    if (routine.kind === 'top level' || routine.kind === 'file') return SCRIPT;
    const outer = routine.surroundings.scope;
    if (!this.openScopes.has(outer)) this.openScopes.set(outer, { kind: 'open', outer });
    return this.openScopes.get(outer)!;
  }

  routine(routine: Routine): void {
    const { program, open } = this;
    const { inference, topLevel } = program;
    const { start } = routine instanceof Instance ? routine.source : routine.surroundings;
    routine.findings.isSetAtStart.forEach((isSet, variable) => {
      routine.isStale ||= topLevel.timeline.isSetBefore(variable, start!) !== isSet;
    });
    if (!routine.isStale || open.has(routine)) return;

    const { reader } = inference;
    inference.reader = routine;
    open.add(routine);
    routine.isStale = false;
    routine.findings = new Findings();
    if (routine.kind === 'top level') program.topLevel = newTopLevel();
    routine.body = bodyOf(new Walker(program, routine, this, this.scopeOf(routine), start));
    routine.result.learn(routine.body);
    open.delete(routine);
    inference.reader = reader;
  }
}
