/** Makes the types of one compilation, and interns them. */
import type { Lattice } from '../../infer/flow-facts.ts';
import * as types from './type.ts';
import type { Shape, Type, TypeParts } from './type.ts';

/** A value that may have more shapes than this is taken to have any. */
const MOST_SHAPES = 8;

export class TypeTable implements Lattice<Type> {
  readonly initial = types.UNSET;
  private readonly interned = new Map(types.CONSTANT_TYPES);
  private readonly unions = new Map<Type, Map<Type, Type>>();

  /** `lose` is told of the shapes that a union has dropped, since their structures are then out of sight. */
  constructor(private readonly lose: (shapes: readonly Shape[]) => void) {}

  private intern(parts: TypeParts): Type {
    const key = types.keyOf(parts);
    if (!this.interned.has(key)) this.interned.set(key, types.typeOfParts(parts));
    return this.interned.get(key)!;
  }

  private unitedShapes(a: Type, b: Type): readonly Shape[] | undefined {
    if (!types.mayBe(a, types.CONTAINERS)) return b.shapes;
    if (!types.mayBe(b, types.CONTAINERS)) return a.shapes;
    const all = [...new Set([...(a.shapes ?? []), ...(b.shapes ?? [])])];
    if (a.shapes && b.shapes && all.length <= MOST_SHAPES) return all.sort((x, y) => x.id - y.id);
    this.lose(all);
    return undefined;
  }

  union(a: Type, b: Type): Type {
    if (a === b || b === types.NEVER) return a;
    if (a === types.NEVER) return b;
    let known = this.unions.get(a);
    if (!known) this.unions.set(a, (known = new Map()));
    let united = known.get(b);
    if (!united) {
      const areArrays = a.element && b.element;
      united = this.intern({
        kinds: a.kinds | b.kinds,
        element: areArrays ? this.union(a.element!, b.element!) : (a.element ?? b.element),
        rank: areArrays && a.rank !== b.rank ? undefined : (a.rank ?? b.rank),
        mayBeRange: a.mayBeRange || b.mayBeRange,
        shapes: this.unitedShapes(a, b),
      });
      known.set(b, united);
    }
    return united;
  }

  unionOf(all: Type[]): Type {
    return all.reduce((sum, type) => this.union(sum, type), types.NEVER);
  }

  /** The part of a type that is of none of the kinds in `set`. */
  without(type: Type, set: Type): Type {
    if (!types.mayBe(type, set)) return type;
    return this.intern({
      kinds: type.kinds & ~set.kinds,
      ...(!set.element && { element: type.element, rank: type.rank, mayBeRange: type.mayBeRange }),
      shapes: type.kinds & ~set.kinds & types.CONTAINERS.kinds ? type.shapes : undefined,
    });
  }

  arrayOf(element: Type, rank?: number): Type {
    if (element === types.NEVER) return element;
    const other = types.isWithin(element, types.ELEMENTS) ? 0 : types.OTHER.kinds;
    return this.intern({
      kinds: types.ARRAYS.kinds,
      element: this.intern({ kinds: (element.kinds & types.ELEMENTS.kinds) | other }),
      rank,
    });
  }

  /** What indexing may give, for the arrays in a type. A string that was never stored is NULL. */
  elementOf({ element = types.NEVER }: Type): Type {
    if (types.mayBe(element, types.OTHER)) return types.ANY;
    return types.mayBe(element, types.STRING) ? this.union(element, types.NULL) : element;
  }

  asRange(type: Type): Type {
    return this.intern({ ...type, mayBeRange: true });
  }

  containerOf({ kinds, element }: Type, shape: Shape): Type {
    return this.intern({ kinds, element, shapes: [shape] });
  }

  /** Without the rank and the shapes. */
  outlineOf({ kinds, element }: Type): Type {
    return this.intern({ kinds, element });
  }
}
