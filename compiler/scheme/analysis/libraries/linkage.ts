/**
 * Libraries that are compiled one file at a time. An importer expands the library's source, for its
 * macros, and takes the variables from the library's own module. Both sides name them alike.
 */
import * as build from '../../../ir/builders.ts';
import { Variable, type Module } from '../../../ir/nodes.ts';
import { syntaxText } from '../../syntax/datum.ts';
import type { Item } from '../letrec.ts';
import type { Library } from './table.ts';
import { linkName } from '../../primitives/javascript-names.ts';
import * as T from '../../types.ts';

interface Link {
  variable: Variable;
  name: string;
  /** The name of a procedure that assigns it, if one of the library's macros might. */
  setter?: string | undefined;
}

function linksOf({ name: library, topLevel, exports }: Library, items: Item[]): Link[] {
  const own = topLevel.entries();
  const macros = own.flatMap(([, binding]) =>
    binding.kind === 'macro' && binding.definition ? syntaxText(binding.definition) : [],
  );
  const exported = new Set(exports.values());
  const values = new Map(items.map((item) => [item.variable, item.value()]));
  const taken = new Set<string>();
  return own.flatMap(([{ name: inside }, binding], index): Link | Link[] => {
    if (binding.kind !== 'variable' && binding.kind !== 'cell') return [];
    // A macro may expand into a use of any of the library's variables.
    if (macros.length === 0 && !exported.has(binding)) return [];
    const plain = linkName(library, inside);
    const name = taken.has(plain) ? `${plain}$${index}` : plain;
    taken.add(name);
    if (binding.kind === 'cell') {
      // A library has no cells but those of `js-import`.
      const { holder, source } = binding.javaScript!;
      return [
        { variable: holder, name },
        { variable: source, name: `${name}$source` },
      ];
    }
    const { variable } = binding;
    const value = values.get(variable);
    const isProcedure = value?.kind === 'block' && value.statements[0].kind === 'functions';
    const mayAssign = (text: string): boolean =>
      text.split(/[\s()'`,]+/).includes(inside) &&
      (!isProcedure || text.includes(`(set! ${inside} `));
    return { variable, name, setter: macros.some(mayAssign) ? `${name}$set` : undefined };
  });
}

/** For the library's own module: the items that define its setters, and then all its exports. */
export function exportLinks(library: Library, items: Item[], exports: Module['exports']): Item[] {
  return linksOf(library, items).flatMap(({ variable, name, setter }) => {
    exports.set(name, variable);
    if (!setter) return [];
    const value = new Variable('value');
    const procedure = build.closure(
      build.lambda(setter, [value], build.assign(variable, build.reference(value))),
    );
    const holder = Object.assign(new Variable(`set-${variable.name}`), { global: true });
    exports.set(setter, holder);
    return { variable: holder, value: () => procedure };
  });
}

/** For an importer: makes the library's variables imports. Returns the setters that there are. */
export function importLinks(
  library: Library,
  items: Item[],
  from: string,
): Map<Variable, Variable> {
  const setters = new Map<Variable, Variable>();
  for (const { variable, name, setter } of linksOf(library, items)) {
    variable.imported = { name, from };
    variable.type = T.ANY;
    if (!setter) continue;
    variable.assigned = true;
    setters.set(variable, Object.assign(build.imported(setter, from), { type: T.PROCEDURE }));
  }
  return setters;
}
