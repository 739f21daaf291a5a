/** `(cellc core)`: the special forms and primitives that the standard library is written in. */
import { camelCase } from '../emit/names.ts';
import { specialForms } from './forms/index.ts';
import type { Library } from './libraries.ts';
import { RUNTIME_PROCEDURES } from './primitives/control.ts';
import { PRIMITIVES } from './primitives/index.ts';
import { Scope } from './scope.ts';

export const CORE_LIBRARY = '(cellc core)';

/** The name of the runtime's export for a primitive as a value. */
export function firstClassName(primitive: string): string {
  return `${camelCase(primitive.replace(/!$/, '-in-place'))}$`;
}

export function coreLibrary(): Library {
  const scope = new Scope();
  const { bindings } = scope;
  for (const special of specialForms()) bindings.set(special.name, special);
  for (const [name, primitive] of PRIMITIVES) {
    bindings.set(name, {
      kind: 'builtin',
      name,
      primitive,
      get exported() {
        return firstClassName(name);
      },
    });
  }
  for (const [name, exported] of Object.entries(RUNTIME_PROCEDURES)) {
    bindings.set(name, { kind: 'builtin', name, exported });
  }
  const exports = bindings as Library['exports'];
  return { name: CORE_LIBRARY, scope, importSets: [], internalNames: new Map(), exports };
}
