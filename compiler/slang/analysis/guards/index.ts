/**
 * Prepares a program that may call `eval`, or another directive that is left to run time, for being compiled ahead of
 * time all the same. Most of its code stays as it is, and holds until text that is compiled at run time touches what it
 * assumes. Then the evaluator takes over from the source, which it can do only when no such code is running. So
 * whatever can come to a directive is made generic, and every other piece of code has returned by then.
 */
import type { SourceFile } from '../../../source/file.ts';
import { LIBRARIES } from '../../libraries/index.ts';
import { bookmarkAt } from '../../syntax/lexer.ts';
import type { Expression, Statement } from '../../syntax/tree.ts';
import { Definition, UserFunction, type Global } from '../bindings.ts';
import type { Reader } from '../reading.ts';
import { isPredefined } from '../scope.ts';
import { evaluating, group, intrinsic, referenceTo, replace } from '../synthesis.ts';
import { CallGraph, takesArguments } from './call-graph.ts';
import { guardFunction } from './functions.ts';
import { GenericCode, linkToEvaluator } from './generic-code.ts';
import { operation } from './operations.ts';
import { scopeRow, TableWriter, type FunctionRow, type GlobalRow, type Table } from './table.ts';
import { TopLevelGuards } from './top-levels.ts';

export interface Guards {
  table: Table;
  /** The files that the table refers to. The main one is first. */
  sources: SourceFile[];
  /** It runs before the rest of the top level. */
  opening: Statement;
  /** The functions that have a loop or a recursion in them, or can come to one. */
  looping: ReadonlySet<object>;
}

/** Why code that is not generic might be running when the evaluator takes over. */
function obstacle(
  { survey, topLevels }: Reader,
  { dynamic }: CallGraph,
  exported: UserFunction[],
): string | undefined {
  if ([...survey.referred].some((binding) => dynamic.has(binding))) {
    return 'a reference to a function that loads code';
  }
  if ([...survey.autoloads.keys()].some((binding) => dynamic.has(binding))) return 'autoload';
  for (const { code, steps, mayRunLater } of topLevels) {
    if (!dynamic.has(code)) continue;
    if (mayRunLater) return 'a file that loads code';
    if (steps.some(({ statement }) => statement.kind === 'handler')) {
      return 'a block at the top level';
    }
  }
  const definitions = survey.functions().flatMap((binding) => survey.definitionsOf(binding));
  const mayCallJavaScript = definitions.some((each) => each.callsUnknown && !dynamic.has(each));
  if (mayCallJavaScript && exported.some((binding) => dynamic.has(binding))) {
    return 'an export that loads code';
  }
}

/** The names that text which is compiled at run time cannot declare without changing what the program's own means. */
function namesOf({ presences, namespaces, imports, dynamism }: Reader): string[] {
  const declared = presences.points.flatMap(({ changes }) =>
    changes.flatMap((change) =>
      change.kind === 'name' && change.home.name !== '' ? change.binding.name : [],
    ),
  );
  const ofLibraries = [...imports.libraries.keys()].flatMap((name) =>
    Object.keys(LIBRARIES[name].declarations),
  );
  return [
    ...new Set([...declared, ...ofLibraries, ...namespaces.named.keys(), ...dynamism.askedNames]),
  ];
}

/**
 * A file whose name is computed is often one of settings, which assigns public variables. Those that look like settings
 * get a box, so that this needs no takeover: the top level has them once, and either they are `untyped` in any case, or
 * only functions without a loop read them and none assigns them.
 */
function settingsOf(
  { dynamism, namespaces, survey, topLevels }: Reader,
  definitions: Definition[],
  untyped: Set<Global>,
): Global[] {
  if (![...dynamism.left.keys()].some(({ name }) => name === 'evalfile')) return [];
  const kept = new Set(
    definitions.flatMap((each) => [
      ...((each.hasLoop ? each.globals : survey.writes.get(each)) ?? []),
    ]),
  );
  for (const global of untyped) kept.delete(global);
  const seen = new Set<Global>();
  for (const { code } of topLevels.flatMap(({ steps }) => steps)) {
    for (const global of code.globals) (seen.has(global) ? kept : seen).add(global);
  }
  return [...seen].filter(
    (global) =>
      global.isShared &&
      !global.isConstant &&
      !global.isBoxed &&
      !kept.has(global) &&
      namespaces.global.find(global.name) === global,
  );
}

/** Undefined if the program turns out to have to be compiled as it is reached. `exported` is what JavaScript may call. */
export function addGuards(reader: Reader, exported: UserFunction[]): Guards | undefined {
  const { survey, dynamism, topLevels, presences, namespaces, variables } = reader;
  const [main] = topLevels;
  const { span, scope } = main.code;
  const graph = new CallGraph(reader);
  const problem = obstacle(reader, graph, exported);
  if (problem) return void dynamism.giveUp(problem, dynamism.reason!.span);

  // Text that is compiled at run time may ask where an error came from that this code has caught.
  survey.asksForPlaces ||=
    survey.catchesInGlobal || [...survey.catchers].some((code) => graph.dynamic.has(code));

  const table = new TableWriter();
  const guards = new TopLevelGuards(reader, graph, table);
  table.place({ file: span.file, scope, from: bookmarkAt(0), outer: undefined }, true);
  const start = presences.point(presences.root, span);
  for (const binding of namespaces.global.bindings.values()) {
    if (binding.kind === 'global' && isPredefined(binding.name)) {
      start.changes.push({ kind: 'name', home: namespaces.global, binding });
    }
  }
  const stepPoints = new Set(topLevels.flatMap(({ steps }) => steps.map(({ point }) => point)));
  for (const point of presences.points) if (!stepPoints.has(point)) guards.note([point]);
  for (const topLevel of topLevels) {
    guards.noteSteps(topLevel);
    for (const step of topLevel.steps) table.source(step.statement.span.file);
    if (!graph.dynamic.has(topLevel.code)) continue;
    for (const call of topLevel.calls) {
      replace(call, group([{ ...call }, operation('finish', [], call.span)], call.span));
    }
  }

  const generic = new GenericCode(graph, dynamism);
  const definitions = survey.functions().flatMap((binding) => survey.definitionsOf(binding));
  for (const topLevel of topLevels) guards.makeGeneric(topLevel, generic);
  for (const each of definitions) {
    if (graph.dynamic.has(each)) guardFunction(each, graph, generic, dynamism);
  }
  if (dynamism.total) return undefined;
  for (const name of dynamism.left.keys()) linkToEvaluator(name);
  const untyped = new Set(
    definitions.filter(takesArguments).flatMap((each) => [...(survey.writes.get(each) ?? [])]),
  );
  for (const global of settingsOf(reader, definitions, untyped)) generic.boxed.add(global);
  for (const global of generic.boxed) global.isBoxed = true;
  for (const topLevel of topLevels) guards.addGuards(topLevel, untyped, generic.boxed);

  // Text that is compiled at run time can name no private function, but `__get_reference` can.
  const visible = new Set(
    namespaces.all().flatMap(({ name, bindings }) => (name ? [...bindings.values()] : [])),
  );
  const hasCallable = (binding: UserFunction): boolean =>
    visible.has(binding) ||
    binding.varies ||
    survey.referred.has(binding) ||
    generic.mentioned.has(binding);
  const rowOf = (binding: Global | UserFunction): GlobalRow | FunctionRow => {
    const { name } = binding;
    if (binding.kind === 'global') {
      const { isConstant, isShared, isBoxed } = binding;
      const [isReferred, isFolded] = [
        isBoxed && !generic.boxed.has(binding),
        variables.folded.has(binding),
      ];
      return {
        kind: 'global',
        name,
        isConstant,
        isShared,
        isReferred,
        isCopied: !isBoxed,
        isFolded,
      };
    }
    const isCallable =
      hasCallable(binding) && !graph.dynamic.has(binding) && !graph.sensitive.has(binding);
    return {
      kind: 'function',
      name,
      isCallable,
      takesArguments: graph.takesArguments(binding),
      loops: graph.looping.has(binding),
    };
  };
  const objectOf = (binding: Global | UserFunction): Expression => {
    if (binding.kind === 'global') return referenceTo(guards.boxed(binding), span);
    return hasCallable(binding) ? referenceTo(binding, span) : intrinsic('NULL', span);
  };

  const bindings = [...table.bindings.keys()];
  const publisher = new UserFunction('publish');
  publisher.definition = new Definition(publisher.name, span, scope);
  const shared = bindings.filter((each): each is Global => each.kind === 'global' && each.isShared);
  publisher.definition.body = guards.publishing(shared, span);
  const objects: Expression = { kind: 'list', items: bindings.map(objectOf), span };
  const attaching = operation('attach', [objects, referenceTo(publisher, span)], span);
  return {
    table: {
      bindings: bindings.map(rowOf),
      changes: table.changes,
      places: table.places,
      scopes: [...table.scopes.keys()].map(scopeRow),
      homes: [...table.homes.keys()],
      expectations: table.expectations,
      names: namesOf(reader),
      features: presences.keys(),
      compiledSources: table.sources.size,
      hasHooks: survey.hasHooks,
      tracksPlaces: survey.asksForPlaces,
    },
    sources: [...table.sources.keys()],
    opening: evaluating([attaching, ...start.items], span),
    looping: graph.looping,
  };
}
