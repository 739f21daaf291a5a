/** The intrinsics that are about the function that they are written in. */
import * as build from '../../ir/builders.ts';
import { refuse } from '../../source/diagnostics.ts';
import { positionAt } from '../../source/file.ts';
import * as types from '../types.ts';
import { codeOfCount } from './calls.ts';
import type { Context, Count } from './context.ts';
import { stringOf } from './expressions.ts';
import { runHandler } from './functions.ts';
import { boxed, constantOf, literal, truthValue, type Item } from './items.ts';
import { lowerStatement } from './statements.ts';
import { fieldTemplate } from './structs.ts';
import { boxOf } from './variables.ts';

/** The qualifier's value, or undefined. */
function qualifierNamed(context: Context, name: Item): Item['code'] {
  const known = constantOf(name);
  if (typeof known === 'string') return context.js(fieldTemplate(known, true), context.qualifiers);
  return context.js("$1?.['$' + $0]", stringOf(context, name), context.qualifiers);
}

function qualifier(context: Context, count: Count): Item {
  if (count !== 1 && count !== 2) {
    context.expose();
    const code = context.js('popQualifier($0, $1)', codeOfCount(count), context.qualifiers);
    return { type: types.ANY, code: context.bind(code, 'qualifier') };
  }
  const [name, fallback = literal(types.NULL, null)] = context.takeMany(count);
  const operands = [qualifierNamed(context, name), boxed(fallback)];
  return { type: types.ANY, code: context.js('$0 !== undefined ? $0 : $1', ...operands) };
}

/** The block is compiled where it is run, since it shares the function's variables and can return. */
function runUserBlock(context: Context, name: string): void {
  if (context.enclosures.some((each) => each.kind === 'user-block' && each.name === name)) {
    refuse('unsupported', `${name} cannot run itself`, context.span);
  }
  const missing = (): void =>
    context.emitLast(context.js("raise(SYNTAX_ERROR, 'No block for X_USERBLOCK')"));
  context.within({ kind: 'user-block', name }, () => runHandler(context, name, missing));
}

function valueOfSpecial(context: Context, name: string, count: Count): Item | undefined {
  const { definition, unit, span } = context;
  switch (name) {
    case '_NARGS':
      return context.count;
    case '__FILE__':
      return literal(types.STRING, unit.options.pathOf(span.file));
    case '__LINE__':
      return literal(types.UINT, positionAt(span.file, span.start).line);
    case '_function_name':
      return literal(types.STRING, definition.name ?? '');
    case '__qualifiers':
      return { type: types.STRUCT | types.NULL, code: context.qualifiers };
    case 'qualifier':
      return qualifier(context, count);
    case 'qualifier_exists':
      return truthValue(
        context.js('$0 !== undefined', qualifierNamed(context, context.take())),
        types.INT,
      );
    case 'dup': {
      const [item] = context.holdMany(1);
      context.push(item);
      return item;
    }
    case '_$': {
      const boxes = [...definition.locals.values()].flatMap((local) => boxOf(context, local) ?? []);
      const operands = [
        stringOf(context, context.take()),
        build.arrayOf(boxes),
        unit.literal(definition.scope, 'scope'),
      ];
      return { type: types.STRING, code: context.js('expandDollars(...$all)', ...operands) };
    }
  }
}

export function lowerSpecial(context: Context, name: string, count: Count): void {
  if (name.startsWith('X_USER_BLOCK')) return runUserBlock(context, name.slice(2));
  if (name !== 'EXECUTE_ERROR_BLOCK') return context.push(valueOfSpecial(context, name, count)!);
  const { enclosures } = context;
  const block = context.innermost('error-block');
  if (!block) return;
  context.enclosures = enclosures.filter((each) => each !== block);
  lowerStatement(context, block.body);
  context.enclosures = enclosures;
}
