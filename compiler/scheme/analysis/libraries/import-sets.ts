/** `only`, `except`, `prefix` and `rename`. */
import { closestSpelling } from '../../../source/spelling.ts';
import { headSpelling, isProperList, type List, type Syntax } from '../../syntax/objects.ts';
import { faultyBinding, type Binding } from '../bindings.ts';
import type { Expander } from '../expander.ts';
import { Shape } from '../forms/shapes.ts';

type Imports = ReadonlyMap<string, Binding>;

const SHAPE =
  '(only set name ...), (except set name ...), (prefix set prefix) or (rename set (old new) ...)';

export const modifierOf = (set: Syntax): string | undefined =>
  isProperList(set) && set.items[1]?.kind === 'list' ? headSpelling(set) : undefined;

export function importSet(
  expander: Expander,
  set: Syntax,
  exportsOf: (name: Syntax) => Imports,
): Imports {
  const modifier = modifierOf(set);
  if (!modifier) return exportsOf(set);
  const shape = new Shape(expander, set as List, SHAPE);
  const [inner, ...operands] = shape.operands(1);
  const available = importSet(expander, inner, exportsOf);
  const entryFor = (syntax: Syntax): [string, Binding] => {
    const { name } = shape.identifier(syntax);
    const binding = available.get(name);
    if (binding) {
      expander.references?.refer(syntax, binding);
      return [name, binding];
    }
    const close = closestSpelling(name, available.keys());
    const hint = close && `did you mean ${close}?`;
    const message = `${name} is not among these imports`;
    const fault = expander.faults.error('bad-import', message, syntax, hint);
    if (close && modifier === 'only') expander.unknownNames.excuseName(close);
    return [name, faultyBinding(fault)];
  };
  const without = (listed: Imports): [string, Binding][] =>
    [...available].filter(([name]) => !listed.has(name));

  switch (modifier) {
    case 'only':
      return new Map(operands.map(entryFor));
    case 'except':
      return new Map(without(new Map(operands.map(entryFor))));
    case 'prefix': {
      const prefix = shape.identifier(shape.operands(2, 2)[1]).name;
      return new Map([...available].map(([name, binding]) => [prefix + name, binding]));
    }
    case 'rename': {
      const pairs = operands.map((pair) => shape.items(pair, 2, 2));
      const old = pairs.map(([from]) => entryFor(from));
      const renamed = pairs.map(([, to], at): [string, Binding] => [
        shape.identifier(to).name,
        old[at][1],
      ]);
      return new Map([...without(new Map(old)), ...renamed]);
    }
    default:
      return shape.fail();
  }
}
