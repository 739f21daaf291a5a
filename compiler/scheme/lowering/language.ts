/** Scheme, as the shared passes see it. */
import * as build from '../../ir/builders.ts';
import type { Language } from '../../ir/language.ts';
import { Variable, type Dispatch, type Expression, type Lambda } from '../../ir/nodes.ts';
import { counted } from '../../source/diagnostics.ts';
import { listOf } from '../primitives/calls.ts';
import { SchemePrimitive } from '../primitives/index.ts';
import * as T from '../types.ts';
import { jumpsForEscapes } from './escapes.ts';
import { loopOverConses } from './list-building.ts';
import { fuseModularProducts } from './modular.ts';
import { removeRepeatedRecordChecks } from './record-checks.ts';
import { selectModule, wrongCount, type SelectionOptions } from './selection.ts';

/** "1 argument", "at least 2 arguments", "1 or 2 arguments". */
export function describeCounts(clauses: { required: number; rest: boolean }[]): string {
  const open = Math.min(...clauses.flatMap(({ required, rest }) => (rest ? required : [])));
  const exact = [...new Set(clauses.map(({ required }) => required))].filter(
    (count) => count < open,
  );
  exact.sort((a, b) => a - b);
  let least = open;
  while (exact.at(-1) === least - 1) least = exact.pop()!;
  const counts = [...exact.map(String), ...(least < Infinity ? [`at least ${least}`] : [])];
  if (counts.length === 0) return 'not to be called';
  if (counts.length === 1 && least === Infinity) return counted(exact[0], 'argument');
  const listed =
    counts.length > 1 ? `${counts.slice(0, -1).join(', ')} or ${counts.at(-1)}` : counts[0];
  return `${listed} argument${listed === 'at least 1' ? '' : 's'}`;
}

function dispatcher({ name, clauses, origin }: Dispatch): Lambda {
  const named = Math.max(0, ...clauses.map(({ required }) => required));
  const parameters = Array.from({ length: named }, () => new Variable('operand'));
  const code = (gives: number, text: string): Expression =>
    build.operation(new SchemePrimitive(name, { takes: [], gives, code: text }), [], origin);
  // The first JavaScript argument is the fuel.
  const body = clauses.reduceRight(
    (otherwise: Expression, { target, required, rest }) => {
      const operands: Expression[] = build.references(parameters.slice(0, required));
      if (rest) operands.push(code(T.LIST, `restList(arguments, ${required + 1})`));
      const call = build.call(build.reference(target), operands);
      if (rest && required === 0) return call;
      return build.conditional(
        code(T.BOOLEAN, `arguments.length ${rest ? '>=' : '==='} ${required + 1}`),
        call,
        otherwise,
      );
    },
    code(0, wrongCount('$who', describeCounts(clauses))),
  );
  return {
    ...build.lambda(name, parameters, body, origin),
    entry: 'dispatcher',
    decorator: clauses.some(({ rest }) => rest) ? 'variadic' : undefined,
  };
}

export function schemeLanguage(options: SelectionOptions): Language {
  return {
    unwinds: true,
    types: {
      any: T.ANY,
      false: T.FALSE,
      true: T.TRUE,
      procedure: T.PROCEDURE,
      unboxable: T.INEXACT,
    },
    typeOfConstant: T.typeOfValue,
    isImmutable: (value) =>
      (T.typeOfValue(value) & (T.PAIR | T.STRING | T.VECTOR | T.BYTEVECTOR)) === 0,
    restOf: (operands) => listOf(operands),
    dispatcher,
    optimize(module) {
      jumpsForEscapes(module, options.closed);
      loopOverConses(module);
      fuseModularProducts(module);
    },
    select(module) {
      if (options.optimize) removeRepeatedRecordChecks(module);
      selectModule(module, options);
    },
  };
}
