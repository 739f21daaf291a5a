/** What JavaScript sees of a library: names, parameters, types and comments. */
import type {
  ExportDescription,
  ParameterDescription,
  SignatureDescription,
} from '../../../emit/declarations.ts';
import { camelCase } from '../../../emit/names.ts';
import * as build from '../../../ir/builders.ts';
import { takeCensus } from '../../../ir/census.ts';
import { Copier } from '../../../ir/copying.ts';
import type { Semantics } from '../../../ir/semantics.ts';
import type { Expression, Lambda, Module, Type, Variable } from '../../../ir/nodes.ts';
import { forEachTail, knownTarget, walk } from '../../../ir/traversal.ts';
import { removeDeadCode } from '../../../passes/dead-code.ts';
import { separateEntries } from '../../../passes/entries.ts';
import { inline } from '../../../passes/inlining.ts';
import { inferTypes } from '../../../passes/types.ts';
import { commentAbove } from '../../../source/comments.ts';
import type { ExportedVariable } from '../../analysis/exports.ts';
import { schemeSemantics } from '../semantics.ts';
import { templateText } from '../../primitives/declaration.ts';
import { PRIMITIVES } from '../../primitives/index.ts';
import * as T from '../../types.ts';
import { requiredType, suggestedType } from './requirements.ts';

/** Each kind of `runtime/scheme/javascript/boundary.ts`, with its Scheme and TypeScript types. */
const KINDS: [kind: string, type: Type, declared: string][] = [
  ['number', T.NUMBER, 'number'],
  ['string', T.STRING, 'string'],
  ['symbol', T.SYMBOL, 'string'],
  ['char', T.CHAR, 'string'],
  ['boolean', T.BOOLEAN, 'boolean'],
  ['list', T.LIST, 'unknown[]'],
  ['vector', T.VECTOR, 'unknown[]'],
  ['bytevector', T.BYTEVECTOR, 'Uint8Array'],
  ['procedure', T.PROCEDURE, '(...args: any[]) => unknown'],
  ['record', T.RECORD, 'Readonly<Record<string, unknown>>'],
];

export interface JavaScriptExport extends ExportDescription {
  variable: Variable;
  /** The template that makes the export from the variable, `$0`. What came from JavaScript needs none. */
  wrapper?: string;
}

function describeParameter(
  lambda: Lambda,
  parameter: Variable,
): ParameterDescription & { check: unknown[] } {
  const name = camelCase(parameter.name);
  const required = requiredType(lambda, parameter);
  const [kind, , declared] = KINDS.find(([, type]) => T.isWithin(required, type)) ?? [];
  if (declared) {
    return {
      name,
      type: declared.replace('unknown[]', 'ArrayLike<unknown>'),
      check: [name, kind, true],
    };
  }
  const suggested = suggestedType(lambda, parameter);
  const prefers = (type: Type, over: Type): boolean =>
    (suggested & type) !== 0 && (suggested & over) === 0;
  const preferred = prefers(T.VECTOR, T.LIST)
    ? 'vector'
    : prefers(T.SYMBOL, T.STRING)
      ? 'symbol'
      : prefers(T.CHAR, T.STRING) && 'char';
  return { name, type: 'unknown', check: preferred ? [name, preferred] : [name] };
}

/** A pair that does not start a list crosses as an object, and types do not tell the two apart. */
function makesOnlyLists(code: Expression): boolean {
  let lists = true;
  const bodies = new Set([code]);
  for (const body of bodies) {
    walk(body, (node) => {
      const target = knownTarget(node);
      if (target) bodies.add(target.body);
      const isCons = node.kind === 'operation' && node.primitive === PRIMITIVES.get('cons');
      if (isCons && !T.isWithin(node.operands[1].type, T.LIST)) lists = false;
    });
    forEachTail(body, (tail) => {
      if (tail.kind === 'operation' && /^(ass|%ass)/.test(tail.primitive.name)) lists = false;
    });
  }
  return lists;
}

/** Complex numbers aside, which cross as handles. */
function declaredType(type: Type, code: Expression): string {
  if (type === T.UNSPECIFIED) return 'void';
  if (type & (T.OTHER | T.EOF) || (type & T.PAIR && !makesOnlyLists(code))) return 'unknown';
  const parts = KINDS.flatMap(([kind, bits, declared]) => {
    const only =
      kind === 'boolean' && (type & bits) !== bits && type & ~bits
        ? String((type & T.TRUE) !== 0)
        : declared;
    return type & bits ? [kind === 'procedure' && type !== bits ? `(${only})` : only] : [];
  });
  return [...new Set(parts), ...(type & T.UNSPECIFIED ? ['undefined'] : [])].join(' | ') || 'never';
}

class GlobalCopier extends Copier {
  protected override rename(variable: Variable): Variable {
    return Object.assign(super.rename(variable), { global: variable.global });
  }

  copyOf(variable: Variable): Variable {
    return this.renamed(variable);
  }
}

/** A simplified copy, so that the declarations do not depend on the optimiser's level. */
function simplifiedCopy(
  original: Module,
  variables: ExportedVariable[],
  language: Semantics,
): Module {
  const copier = new GlobalCopier();
  const module = build.moduleOf(copier.expression(original.main.body), true);
  for (const { name, variable } of variables) module.exports.set(name, copier.copyOf(variable));
  takeCensus(module);
  inline(module, language);
  removeDeadCode(module);
  return module;
}

interface Clause {
  lambda: Lambda;
  parameters: ReturnType<typeof describeParameter>[];
  rest: string | undefined;
}

interface Procedure {
  /** The shortest first. */
  clauses: Clause[];
  isAsync: boolean;
}

function clauseOf(lambda: Lambda, hasRest: boolean): Clause {
  const required = lambda.parameters.slice(0, hasRest ? -1 : undefined);
  const rest = hasRest ? camelCase(lambda.parameters.at(-1)!.name) : undefined;
  return { lambda, parameters: required.map((each) => describeParameter(lambda, each)), rest };
}

/** The procedure that a variable is, through aliases and `js-async`. */
function procedureOf(variable: Variable, values: Map<Variable, Expression>): Procedure | undefined {
  const { definition } = variable;
  if (definition?.kind === 'lambda') {
    return { clauses: [clauseOf(definition, false)], isAsync: false };
  }
  if (definition?.clauses.length) {
    const clauses = definition.clauses.map(({ target, rest }) =>
      clauseOf(target.definition as Lambda, rest),
    );
    return {
      clauses: clauses.sort((a, b) => a.parameters.length - b.parameters.length),
      isAsync: false,
    };
  }
  const value = values.get(variable);
  const isAsync = value?.kind === 'operation' && value.primitive === PRIMITIVES.get('js-async');
  const inner = isAsync ? value.operands[0] : value;
  const aliased = inner?.kind === 'reference' ? procedureOf(inner.variable, values) : undefined;
  return aliased && { ...aliased, isAsync: isAsync || aliased.isAsync };
}

/** Needs types to have been inferred. */
function describeProcedure(
  name: string,
  { clauses, isAsync }: Procedure,
): Pick<JavaScriptExport, 'signatures' | 'wrapper'> {
  const signatures = clauses.map(({ lambda, parameters, rest }): SignatureDescription => {
    const result = declaredType(lambda.resultType, lambda.body);
    return { parameters, rest, result: isAsync ? `Promise<${result}>` : result };
  });
  const checks = clauses.map(({ parameters, rest }) => ({
    parameters: parameters.map(({ check }) => check),
    ...(rest && { rest: true }),
  }));
  const text = JSON.stringify(checks).replaceAll('$', '\\x24');
  return { signatures, wrapper: `exportProcedure($0, ${templateText(name)}, ${text})` };
}

export function describeExports(
  original: Module,
  variables: ExportedVariable[],
): JavaScriptExport[] {
  const language = schemeSemantics({ optimize: true, closed: false, compact: false, features: [] });
  const module = simplifiedCopy(original, variables, language);
  const values = new Map<Variable, Expression>();
  walk(module.main.body, (node) => {
    if (node.kind === 'let' && !node.variable.assigned) values.set(node.variable, node.value);
  });
  // Procedures are found before their entries are split, and their results after.
  const procedures = new Map(
    [...module.exports].map(([name, copy]) => [name, procedureOf(copy, values)]),
  );
  separateEntries(module, language);
  inferTypes(module, language);

  return variables.map(({ name, variable, span, isJavaScript }) => {
    const common = {
      name,
      variable,
      comment: (span && commentAbove(span, ';')?.trim()) || undefined,
    };
    if (isJavaScript) return { ...common, type: 'unknown' };
    const procedure = procedures.get(name);
    if (procedure) return { ...common, ...describeProcedure(name, procedure) };
    const copy = module.exports.get(name)!;
    const type = declaredType(copy.type & T.ANY, values.get(copy) ?? module.main.body);
    return { ...common, type: type === 'void' ? 'undefined' : type, wrapper: 'toJavaScript($0)' };
  });
}
