/** The intrinsics that are about the function that they are written in. */
import { positionAt } from '../../source/file.ts';
import * as ir from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import * as types from '../types/type.ts';
import { runHandler } from './handlers.ts';
import type { Lowering } from './lowering.ts';
import { countAsValue, type Count } from './stack.ts';

function qualifierNamed({ code, qualifiers }: Lowering, name: Expression): Expression {
  return code.apply({ op: 'qualifier' }, name, qualifiers);
}

function qualifier(lowering: Lowering, count: Count): Expression {
  const { code, qualifiers } = lowering;
  if (count !== 1 && count !== 2) {
    code.expose();
    return code.hold(code.service('popQualifier', countAsValue(count), qualifiers), 'qualifier');
  }
  const [name, fallback = ir.NULL] = code.takeMany(count);
  return code.service('givenOr', qualifierNamed(lowering, name), fallback);
}

function valueOfSpecial(lowering: Lowering, name: string, count: Count): Expression | undefined {
  const { code, variables, options, blueprint } = lowering;
  const { definition } = blueprint;
  const { file, start } = code.span;
  switch (name) {
    case '_NARGS':
      return lowering.count;
    case '__FILE__':
      return ir.string(options.pathOf(file));
    case '__LINE__':
      return ir.constant(types.UINT, positionAt(file, start).line);
    case '_function_name':
      return ir.string(definition.name ?? '');
    case '__qualifiers':
      return lowering.qualifiers;
    case 'qualifier':
      return qualifier(lowering, count);
    case 'qualifier_exists':
      return code.service('isGiven', qualifierNamed(lowering, code.take()));
    case 'dup': {
      const [value] = code.holdMany(1);
      code.push(value);
      return value;
    }
    case '_$': {
      const boxes = [...definition.locals.values()].flatMap(
        (local) => variables.boxOf(local) ?? [],
      );
      const text = code.apply({ op: 'to-string' }, code.take());
      const scope = code.apply({ op: 'scope', scope: definition.scope });
      return code.service('expandDollars', text, code.listOf(boxes), scope);
    }
  }
}

export function lowerSpecial(lowering: Lowering, name: string, count: Count): void {
  const { code, enclosures } = lowering;
  if (name.startsWith('X_USER_BLOCK')) {
    return runHandler(lowering, name.slice(2), () => code.fail('noUserBlock'));
  }
  if (name !== 'EXECUTE_ERROR_BLOCK') return code.push(valueOfSpecial(lowering, name, count)!);
  const block = enclosures.innermost('error-block');
  if (block) enclosures.outside(block, () => lowering.statement(block.body));
}
