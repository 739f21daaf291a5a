/** The constants that stand for built-in words and for the slots of variables. */
import * as build from '../../ir/builders.ts';
import type { Expression } from '../../ir/nodes.ts';
import { allBuiltins, exportOfType, type Builtin } from '../builtins.ts';
import type { Variable } from '../templates.ts';
import { DATATYPE, FOREIGN_CONTEXT, CALLEE } from '../types.ts';
import { scopeConstant } from './blocks.ts';
import { FIRST, LAST, type Pass } from './pass.ts';
import { boxedValue, constantValue, reading, runtime, type Lowered } from './values.ts';

/** Makes the value anew. */
export function builtinCode(builtin: Builtin): Expression {
  switch (builtin.kind) {
    case 'constant':
      return build.constant(builtin.value);
    case 'datatype':
      return build.javascript(`typeValue(${exportOfType(builtin.id)})`);
    case 'environs':
      return runtime('environs', []);
    case 'native':
      return runtime('nativeOf', [
        build.constant(builtin.parameters),
        build.javascript(builtin.code),
      ]);
  }
}

export function builtinValue(pass: Pass, builtin: Builtin): Lowered {
  if (builtin.kind === 'constant') return constantValue(builtin.value);
  const known =
    builtin.kind === 'native'
      ? { type: CALLEE, callees: [builtin] }
      : builtin.kind === 'datatype'
        ? DATATYPE
        : FOREIGN_CONTEXT;
  return boxedValue(known, () => {
    if (builtin.kind === 'native') pass.program.link(builtin);
    return pass.constant(builtin, builtin.name, () => builtinCode(builtin));
  });
}

export function globalSlot(pass: Pass, variable: Variable): Expression {
  const { program } = pass;
  const { name, key } = variable;
  const make = (): Expression =>
    runtime(program.isFixed(variable) ? 'fixedVariableOf' : 'variableOf', [
      pass.scriptCode(),
      build.constant(name),
    ]);
  return pass.constant(
    variable,
    name,
    make,
    allBuiltins().has(key) ? program.firstAssignments.get(key) : FIRST,
  );
}

export function slotOf(pass: Pass, variable: Variable): Expression {
  const { owner, name, key } = variable;
  if (!owner) return globalSlot(pass, variable);
  const scope = scopeConstant(pass, owner);
  const make = (): Expression =>
    reading('$0.slots[$1]', [scope, build.constant([...owner.exposed].indexOf(key))]);
  return pass.constant(owner.plain.variables.get(key), `${name}-slot`, make, LAST);
}

export function fieldConstant(pass: Pass, name: string, key: unknown): Expression {
  return pass.constant(key, `${name}-field`, () =>
    build.javascript('new Field($0)', [build.constant(name)]),
  );
}
