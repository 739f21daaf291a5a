/** `(cellc core)`: the special forms and primitives that the standard library is written in. */
import { RUNTIME_PROCEDURES } from '../../primitives/control.ts';
import { PRIMITIVES, type SchemePrimitive } from '../../primitives/index.ts';
import { firstClassName } from '../../primitives/javascript-names.ts';
import { Environment, type Builtin } from '../bindings.ts';
import { specialForms } from '../forms/index.ts';
import type { Library } from './table.ts';

export const CORE_LIBRARY = '(cellc core)';

class PrimitiveBuiltin implements Builtin {
  readonly kind = 'builtin';
  readonly name: string;
  readonly reaches: Builtin['reaches'];

  constructor(readonly primitive: SchemePrimitive) {
    this.name = primitive.name;
    this.reaches = primitive.declaration.reaches;
  }

  get exported(): string {
    return firstClassName(this.name);
  }
}

export function coreLibrary(): Library {
  const topLevel = new Environment(undefined);
  const exports = topLevel.bindings as Library['exports'];
  for (const special of specialForms()) exports.set(special.name, special);
  for (const [name, primitive] of PRIMITIVES) exports.set(name, new PrimitiveBuiltin(primitive));
  for (const [name, declaration] of Object.entries(RUNTIME_PROCEDURES)) {
    exports.set(name, { kind: 'builtin', name, ...declaration });
  }
  return { name: CORE_LIBRARY, topLevel, importSets: [], internalNames: new Map(), exports };
}
