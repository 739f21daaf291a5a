/**
 * Gives types to what records and vectors hold.
 *
 *   (define totals (make-vector 100 0.0))
 *   (vector-set! totals i (+ (vector-ref totals i) x))
 *
 * Where every store is in sight, a field, or the items of a class of vectors, become one variable to
 * inference: a place. Here it only ever holds inexact numbers, so they are kept without boxes.
 */
import { Variable, type Module, type Operation } from '../../../ir/nodes.ts';
import { walk } from '../../../ir/traversal.ts';
import type { Declaration, RecordField, Use } from '../../primitives/declaration.ts';
import { SchemePrimitive } from '../../primitives/index.ts';
import * as T from '../../types.ts';
import { declarationOf, VectorFlow, type ValueClass } from './flow.ts';

/** Vectors that are nested deeper are not looked into for printing, and so get no places. */
const DEEPEST_SHOWN = 4;

/**
 * `(make-vector n)` that is then filled with inexact numbers has them bare too, and a hole for an item
 * that is still unspecified. They get boxes as they are read, which V8 mostly optimises away.
 */
const hasHoles = ({ type, unboxed }: Variable): boolean =>
  !unboxed && (type & T.INEXACT) !== 0 && T.isWithin(type, T.INEXACT | T.UNSPECIFIED);

const isBare = (place: Variable): boolean => place.unboxed || hasHoles(place);

function withItemsUnboxed(code: string, stores: Declaration['stores'], { types }: Use): string {
  const operand = (at: number): string => {
    if (!stores![at]) return `$${at}`;
    return T.isWithin(types[at], T.FLONUM) ? `$${at}.flonum` : `bareItem($${at})`;
  };
  return code
    .replace('...$all', () => types.map((_, at) => `$${at}`).join(', '))
    .replace(/\$(\d+)/g, (_, at) => operand(Number(at)));
}

class Places {
  private readonly places = new Map<ValueClass | RecordField, Variable>();

  constructor(
    private readonly flow: VectorFlow,
    private readonly fields: Set<RecordField>,
  ) {}

  private placeFor(key: ValueClass | RecordField): Variable {
    if (!this.places.has(key)) this.places.set(key, new Variable('place'));
    return this.places.get(key)!;
  }

  private ofField(field: RecordField | undefined): Variable | undefined {
    return field && this.fields.has(field) ? this.placeFor(field) : undefined;
  }

  /** The places of a class's items, of their items, and so on. */
  private inside(vectors: ValueClass): Variable[] {
    return nestedClasses(vectors).map((each) => this.placeFor(each));
  }

  private ofVectorOperation(node: Operation, declaration: Declaration): Declaration | undefined {
    const { roles, rest, gives, bareCode } = declaration.vectors!;
    const inside = this.inside(this.flow.subjects.get(node)!);
    if (inside.length === 0) return undefined;
    const [place] = inside;
    const isShown = roles[0] === 'shown';
    const stores = node.operands.map((_, at) =>
      (roles[at] ?? rest) === 'item' ? place : undefined,
    );
    const code = (use: Use): string => {
      const chosen = (isBare(place) && bareCode) || declaration.code;
      const text = typeof chosen === 'string' ? chosen : chosen(use);
      const depth = inside.findIndex(isBare) + 1;
      if (isShown) return depth > 0 ? text.replaceAll('$0', () => `boxedAt($0, ${depth})`) : text;
      if (!hasHoles(place)) return text;
      if (gives !== 'item') return withItemsUnboxed(text, stores, use);
      return `typeof ($t = ${text}) === 'number' ? new Flonum($t) : boxedItem($t)`;
    };
    return { ...declaration, loads: gives === 'item' ? place : undefined, stores, code };
  }

  private ofRecordOperation(declaration: Declaration): Declaration | undefined {
    const { loaded, stored = [], defined } = declaration.fields!;
    const loads = this.ofField(loaded);
    const stores = stored.map((field) => this.ofField(field));
    if (!defined) {
      return loads || stores.some(Boolean) ? { ...declaration, loads, stores } : undefined;
    }
    const layers = defined.map((field) => [
      this.placeFor(field),
      ...this.inside(this.flow.classOf(field)),
    ]);
    const code = (): string => {
      const depths = layers.map((places) =>
        places.findIndex((place, depth) => (depth === 0 ? place.unboxed : isBare(place))),
      );
      const definition = declaration.code as string;
      return depths.some((depth) => depth >= 0)
        ? `withBareFields(${definition}, [${depths}])`
        : definition;
    };
    return { ...declaration, code };
  }

  attach(node: Operation): void {
    const declaration = declarationOf(node)!;
    const attached = declaration.vectors
      ? this.ofVectorOperation(node, declaration)
      : this.ofRecordOperation(declaration);
    if (attached) node.primitive = new SchemePrimitive(node.primitive.name, attached);
  }
}

/** A class of vectors, that of the vectors in them, and so on, as long as they are closed. */
function nestedClasses(outer: ValueClass): ValueClass[] {
  const classes: ValueClass[] = [];
  for (let next = outer.root; !next.isOpen && next.knownItems; next = next.knownItems) {
    if (classes.includes(next) || classes.push(next) > DEEPEST_SHOWN) break;
  }
  return classes;
}

/** The module must be the whole program, and its entries must have been separated. */
export function attachPlaces(module: Module): void {
  const operations: Operation[] = [];
  const fields = new Set<RecordField>();
  let makesVectors = false;
  walk(module.main.body, (node) => {
    const declaration = node.kind === 'operation' && declarationOf(node);
    if (!declaration || !(declaration.vectors ?? declaration.fields)) return;
    operations.push(node as Operation);
    declaration.fields?.defined?.forEach((field) => fields.add(field));
    makesVectors ||= node.primitive.name === 'vector' || node.primitive.name === 'make-vector';
  });
  if (!makesVectors && fields.size === 0) return;

  const flow = new VectorFlow(module, fields);
  const shown = [...fields].map((field) => flow.classOf(field));
  for (const [node, subject] of flow.subjects) {
    if (declarationOf(node)!.vectors!.roles[0] === 'shown') shown.push(subject);
  }
  for (const each of shown) nestedClasses(each)[DEEPEST_SHOWN]?.open();
  const places = new Places(flow, fields);
  for (const node of operations) places.attach(node);
}
