/** Functions whose blocks are written in place. */
import { CFUNC, FUNC } from '../../../runtime/boron/kinds.ts';
import { toData } from '../../../runtime/boron/printing.ts';
import { numberOf } from '../../../runtime/boron/specifications.ts';
import { Series } from '../../../runtime/boron/types/series.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Program } from '../program.ts';
import type { Node } from '../source.ts';
import { Template, type Instance, type Scope } from '../templates.ts';
import {
  CALLEE,
  DOUBLE,
  isExactKind,
  isWithin,
  narrowed,
  NONE,
  typeOfKind,
  union,
} from '../types.ts';
import { attach, blockCode, scopeConstant } from './blocks.ts';
import type { Call } from './calls.ts';
import { LAST, type Pass } from './pass.ts';
import { isRaw, javaScriptVariable } from './places.ts';
import { lowerBlock } from './sequences.ts';
import { slotOf } from './slots.ts';
import { Unit } from './unit.ts';
import {
  fromBoxed,
  fromRaw,
  nothing,
  reading,
  runtime,
  type Lowered,
  type Want,
} from './values.ts';

function isWithinKind(scope: Scope, kind: Scope['kind']): boolean {
  return scope.kind === kind || (scope.kind !== 'script' && isWithinKind(scope.outer, kind));
}

function hasSeries(node: Node): boolean {
  return node.items.some((item) => item instanceof Series);
}

/** For one that may be called with anything, by code that the compiler has not seen. */
export function useAsValue(
  pass: Pass,
  template: Template,
  given = pass.program.anything,
): ir.Variable {
  const { program } = pass;
  const { plain } = template;
  program.note(template, 'isCalledBlindly');
  program.note(plain, 'isResultUsed');
  for (const fact of plain.arguments) program.learn(fact, { type: given });
  program.lose(plain.result.known);
  return instanceFunction(pass, plain);
}

export function returnsRaw(program: Program, { template, result, isRaw: raw }: Instance): boolean {
  return program.recall(result).type === DOUBLE && (raw.length > 0 || !template.isCalledBlindly);
}

export function definitionConstant(pass: Pass, template: Template): ir.Expression {
  const code = useAsValue(pass, template);
  const make = (): ir.Expression => {
    const { parameterBlock, hasBody, body, parameters, exposed } = template;
    const source =
      (parameterBlock ? `func ${toData(parameterBlock.block)}` : 'does ') +
      (hasBody ? '' : toData(body.block));
    const scope = hasBody && exposed.size > 0 ? [scopeConstant(pass, template)] : [];
    return runtime('definitionOf', [
      build.constant(parameters),
      build.reference(code),
      build.constant(source),
      ...scope,
    ]);
  };
  return pass.constant(template, `${template.name}-definition`, make, LAST);
}

/** `func` and `does`. A function in a context or in a block that is a value has a body at run time. */
export function lowerFunction({ unit, args }: Call): Lowered | undefined {
  const { program, pass, scope } = unit;
  if (!args.every(({ block }) => block)) return undefined;
  const body = args.at(-1)!.block!;
  const isDoes = args.length === 1;
  const mayRepeat = unit.start !== undefined || unit.flow.depth > 0;
  const hasBody =
    unit.root !== undefined ||
    isWithinKind(scope, 'context') ||
    isWithinKind(scope, 'open') ||
    (isDoes && mayRepeat && hasSeries(body));
  if (!program.templates.has(body)) {
    program.templates.set(
      body,
      new Template(isDoes ? undefined : args[0].block, body, scope, hasBody),
    );
  }
  const template = program.templates.get(body)!;
  template.outer = scope;
  if (hasBody) program.note(template, 'hasBody');
  if (!pass.starts.has(template)) pass.starts.set(template, unit.startOfInner());
  if (template.hasBody) program.materialize(body, 0);
  program.materializeContexts(scope);
  if (!isDoes) unit.mutable?.parts.push(args[0].block!, body);

  const emit = (want: Want): ir.Expression => {
    if (want === 'effect' || want === 'test') return build.constant(true);
    const definition = definitionConstant(pass, template);
    if (!template.hasBody) return runtime('functionOf', [definition]);
    return runtime('functionWithBody', [definition, blockCode(unit, body), build.constant(isDoes)]);
  };
  return { type: CALLEE, callees: [template], emit };
}

interface Prologue {
  readonly parameters: ir.Variable[];
  readonly statements: ir.Statement[];
  /** What puts the slots back as the call found them. */
  readonly restoring: ir.Statement[];
}

/** Checks the arguments, and gives each variable its first value. */
function prologueOf(unit: Unit, instance: Instance): Prologue {
  const { program, pass } = unit;
  const { template } = instance;
  const prologue: Prologue = { parameters: [], statements: [], restoring: [] };
  const starting: ir.Statement[] = [];
  const firstValues = new Map<string, Lowered>();
  let flag: ir.Variable | undefined;

  template.specification.parameters.forEach(({ atom, prefix, kinds }, position) => {
    const variable = instance.variables.get(atom.key)!;
    const given = program.recall(instance.arguments[position]);
    const arrivesRaw = instance.isRaw[position] === true;
    const accepted = kinds?.reduce((type, kind) => type | typeOfKind(kind), flag ? NONE : 0) ?? -1;
    const known = narrowed(given, accepted);
    const isFirst = !firstValues.has(atom.key);
    if (isFirst) program.learn(variable.given, known);
    const isDirect =
      isFirst && !program.isExposed(variable) && arrivesRaw === isRaw(unit, variable);
    const parameter = isDirect ? javaScriptVariable(unit, variable) : new ir.Variable(atom.name);
    const as = (want: Want): ir.Expression =>
      arrivesRaw
        ? fromRaw(build.reference(parameter), want)
        : fromBoxed(build.reference(parameter), known.type, want);
    prologue.parameters.push(parameter);
    if (isFirst) firstValues.set(atom.key, { ...known, emit: as });
    if (prefix === '/') flag = parameter;
    const sure =
      kinds?.filter(isExactKind).reduce((type, kind) => type | typeOfKind(kind), 0) ?? -1;
    if (prefix === '/' || isWithin(given.type, sure)) return;
    // A JavaScript callback is a cfunc!.
    const allowed = kinds!.includes(FUNC) && template.isExported ? [...kinds!, CFUNC] : kinds!;
    const list = pass.constant(`kinds ${allowed}`, 'kinds', () =>
      build.arrayOf(allowed.map((kind) => build.constant(kind))),
    );
    const check = runtime(
      'checkKind',
      [as('boxed'), build.constant(numberOf(template.specification, position)), list],
      unit.originOf(template.body.parent!, template.parameterBlock!.index),
    );
    prologue.statements.push(
      flag ? build.conditional(build.reference(flag), check, nothing()) : check,
    );
  });

  for (const variable of instance.variables.values()) {
    const first = firstValues.get(variable.key);
    if (program.isExposed(variable)) {
      const outer = new ir.Variable(`outer-${variable.name}`);
      const assign = (value: ir.Expression): ir.Expression =>
        build.javascript('$0.value = $1', [slotOf(pass, variable), value]);
      prologue.statements.push(build.bind(outer, reading('$0.value', [slotOf(pass, variable)])));
      starting.push(assign(first?.emit('boxed') ?? build.constant(null)));
      prologue.restoring.push(assign(build.reference(outer)));
    } else if (!prologue.parameters.includes(javaScriptVariable(unit, variable))) {
      const value = first?.emit(isRaw(unit, variable) ? 'raw' : 'boxed') ?? build.constant(null);
      starting.push(build.bind(javaScriptVariable(unit, variable), value));
    }
  }
  for (const statement of starting) prologue.statements.push(statement);
  return prologue;
}

function rescued(
  body: ir.Expression,
  rescue: (thrown: ir.Expression) => ir.Expression,
): ir.Expression {
  const variable = new ir.Variable('thrown');
  return build.attempt(body, { variable, body: rescue(build.reference(variable)) });
}

function lowerInstance(pass: Pass, instance: Instance): ir.Lambda {
  const { program } = pass;
  const { template } = instance;
  const { body: node, outer, hasBody } = template;
  const start = pass.starts.get(template) ?? { time: 0 };
  const unit = new Unit(
    pass,
    template.name,
    { kind: 'function', template, outer },
    start,
    instance,
  );
  const want = !instance.isResultUsed ? 'effect' : returnsRaw(program, instance) ? 'raw' : 'boxed';
  const label = new ir.Label('return');
  unit.exit = { label, want };
  if (hasBody) unit.root = { node, block: new ir.Variable('body') };
  if (isWithinKind(outer, 'open')) unit.mutable = { checkedAt: -1, parts: [] };

  const { parameters, statements, restoring } = prologueOf(unit, instance);
  const value = unit.traced(() => lowerBlock(unit, node));
  const catchesReturn = program.has('returns') && unit.evaluations > 0;
  program.learn(instance.result, catchesReturn ? union(value, { type: program.anything }) : value);
  if (unit.mutable) attach(pass, { node, run: undefined, parts: unit.mutable.parts });

  let code = value.emit(want);
  if (template.specification.isUntraced && program.has('catches')) {
    code = rescued(code, (thrown) => runtime('rethrowUntraced', [thrown]));
  }
  if (catchesReturn) code = rescued(code, (thrown) => runtime('caughtReturn', [thrown]));
  if (restoring.length > 0) {
    code = build.attempt(code, undefined, build.block(restoring, nothing()));
  }
  if (unit.root) statements.unshift(build.bind(unit.root.block, reading('this.body', [])));
  const result = new ir.Variable('result');
  const whole = build.block(statements, want === 'effect' ? build.block([code], nothing()) : code);
  return build.lambda(
    template.name,
    parameters,
    build.labels([{ label, parameters: [result], body: build.reference(result) }], whole),
  );
}

export function instanceFunction(pass: Pass, instance: Instance): ir.Variable {
  return pass.function(instance, instance.template.name, () => lowerInstance(pass, instance));
}
