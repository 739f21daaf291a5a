import * as build from '../../../ir/builders.ts';
import type { Expression } from '../../../ir/nodes.ts';
import { assignCell } from '../../primitives/cells.ts';
import type { List } from '../../syntax/objects.ts';
import { resolve, topLevelOf, type Environment } from '../bindings.ts';
import type { Expander } from '../expander.ts';
import { Shape, type Forms } from './shapes.ts';

function assignment(expander: Expander, form: List, environment: Environment): Expression {
  const { faults, world } = expander;
  const shape = new Shape(expander, form, '(set! variable value)');
  const [first, source] = shape.operands(2, 2);
  const target = shape.identifier(first);
  const { name, scopes } = target;
  const home = topLevelOf(scopes);
  const imported = resolve(target);
  if (imported?.kind === 'builtin' && home) world.topLevels.assignsBuiltin(name, imported, home);
  const binding = expander.variableOf(target);
  const value = expander.expand(source, environment, name);
  if (!binding) return build.block([value], expander.unknownNames.reference(target));
  // A library's macro may assign that library's variables, wherever it is used.
  const isWritten = !scopes.isIntroduced && target.key === name;
  if (binding.kind === 'builtin' || (binding.home && binding.home !== home && isWritten)) {
    const hint = 'a definition of that name here would hide the import';
    return faults.refuse('bad-form', `${name} is imported, and cannot be assigned`, target, hint);
  }
  expander.dialect?.noteAssignment(target, binding);
  if (binding.kind === 'cell') return assignCell(binding, value, expander.origin(form));
  if (!binding.variable.imported) return build.assign(binding.variable, value);
  const setter = world.linker.setterOf(binding.variable);
  if (setter) return build.call(build.reference(setter), [value], expander.origin(form));
  const message = `${name} is a constant of a separately compiled library`;
  const hint = 'name the variable in the macro that assigns it, or export a procedure that does';
  return faults.refuse('unsupported', message, target, hint);
}

export const assignmentForms: Forms = { 'set!': { expand: assignment } };
