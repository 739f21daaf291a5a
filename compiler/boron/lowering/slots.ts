/** The constants that stand for built-in words and for the slots of variables. */
import type { Word } from '../../../runtime/boron/types/words.ts';
import * as build from '../../ir/builders.ts';
import type { Expression } from '../../ir/nodes.ts';
import type { SourceFunction } from '../analysis/routines.ts';
import type { Variable } from '../analysis/variables.ts';
import { allBuiltins, type Builtin, type Native } from '../builtins.ts';
import { datatype, op, runtime } from './operations.ts';
import { FIRST, LAST, type Output } from './output.ts';

/** The runtime's function for a built-in word. */
export function implementationOf({ implementation, tests, converts }: Native): Expression {
  if (tests !== undefined) return op('testFor', [datatype(tests)]);
  if (converts !== undefined) return op('converterTo', [datatype(converts)]);
  return build.reference(build.imported(implementation));
}

/** Makes the value anew. */
export function builtinCode(builtin: Builtin): Expression {
  switch (builtin.kind) {
    case 'constant':
      return build.constant(builtin.value);
    case 'datatype':
      return op('typeValue', [datatype(builtin.id)]);
    case 'environs':
      return runtime('environs', []);
    case 'native':
      return runtime('nativeOf', [build.constant(builtin.parameters), implementationOf(builtin)]);
  }
}

/** The context that has a function's slots. */
export function scopeConstant(output: Output, source: SourceFunction): Expression {
  const { slots, plain, name } = source;
  return output.constant(slots, `${name}-scope`, () => {
    const names = [...slots].map((key) => plain.variables.get(key)!.name);
    return runtime('scopeOf', [build.constant(names.join(' '))]);
  });
}

export function slotOf(output: Output, variable: Variable): Expression {
  const { variables, sources } = output.program;
  const { owner, name, key } = variable;
  if (!owner) {
    const make = (): Expression => {
      const maker = variables.isFixed(variable) ? 'fixedVariableOf' : 'variableOf';
      return runtime(maker, [output.scriptCode(), build.constant(name)]);
    };
    const order = allBuiltins().has(key) ? sources.firstAssignments.get(key) : FIRST;
    return output.constant(variable, name, make, order);
  }
  const { source } = owner;
  const scope = scopeConstant(output, source);
  const make = (): Expression =>
    op('slotAt', [scope, build.constant([...source.slots].indexOf(key))]);
  return output.constant(source.plain.variables.get(key), `${name}-slot`, make, LAST);
}

/** What remembers where one word of a path was last found. */
export function fieldConstant(output: Output, word: Word): Expression {
  const { name } = word.atom;
  return output.constant(word, `${name}-field`, () => op('newField', [build.constant(name)]));
}
