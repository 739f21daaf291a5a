/** The host's own objects, as an environment sees them: their types, and when they are released. */
import { addFinalizer, release, type Finalizer } from '../../runtime/core/finalizers.ts';
import type { Pairings } from '../../runtime/core/javascript.ts';
import { checkNotReleased, released, TypeProtocol, type HostType } from './host-types.ts';

type CellMaker = (object: object, type: TypeProtocol | undefined) => object;

/** An object that has a deleter. The script has a cell for it, whose collection is what is watched. */
interface Owned {
  readonly owner: HostObjects;
  readonly type: TypeProtocol | undefined;
  readonly deleter: () => void;
  cell: Pick<WeakRef<object>, 'deref'>;
  finalizer: Finalizer;
  holds: number;
}

/** An object has one owner, however many environments it is handed to. */
const ownership = new WeakMap<object, Owned>();

const weakly = (cell: object): Owned['cell'] =>
  typeof WeakRef === 'function' ? new WeakRef(cell) : { deref: () => cell };

function isTypedArray(object: object): object is Uint8Array {
  return ArrayBuffer.isView(object) && 'subarray' in object;
}

export class HostObjects {
  readonly pairings: Pairings;
  private readonly types: TypeProtocol[];
  /** The cells that the host holds. */
  private readonly held = new Set<object>();

  constructor(
    private readonly cellFor: CellMaker,
    private readonly parent?: HostObjects,
  ) {
    this.types = [...(parent?.types ?? [])];
    const paired = new WeakMap<object, unknown>();
    const get = (object: object): unknown =>
      this.ownedCell(object) ?? paired.get(object) ?? this.typedCell(object);
    const inside = { get, has: paired.has.bind(paired), set: paired.set.bind(paired) };
    this.pairings = { inside, outside: new WeakMap() };
  }

  addType(host: HostType<object>): TypeProtocol {
    const type = new TypeProtocol(host, destroyOwned);
    if (this.types.some(({ name }) => name === type.name)) {
      throw new TypeError(`there is already a type ${type.name}`);
    }
    this.types.unshift(type);
    return type;
  }

  private descendsFrom(other: HostObjects): boolean {
    return this === other || !!this.parent?.descendsFrom(other);
  }

  private typeOf(object: object): TypeProtocol | undefined {
    return this.types.find(({ host }) => host.is(object));
  }

  private typedCell(object: object): object | undefined {
    const type = this.typeOf(object);
    if (!type) return undefined;
    const { host } = type;
    if (!host.destroy || ownership.has(object)) return this.cellFor(object, type);
    return this.own(object, () => host.destroy!(object), type);
  }

  private ownedCell(object: object): object | undefined {
    const owned = ownership.get(object);
    if (!owned || isTypedArray(object)) return undefined;
    checkNotReleased(object);
    if (!this.descendsFrom(owned.owner)) return this.cellFor(object, this.typeOf(object));
    return this.liveCell(object, owned);
  }

  /** The old cell may have been collected, with its finalizer yet to run. That one is called off. */
  private liveCell(object: object, owned: Owned): object {
    let cell = owned.cell.deref();
    if (cell) return cell;
    owned.finalizer.action = () => undefined;
    release(owned.finalizer);
    cell = this.cellFor(object, owned.type);
    owned.cell = weakly(cell);
    owned.finalizer = addFinalizer(cell, owned.deleter);
    return cell;
  }

  /** A typed array is its own cell, so the deleter must not refer to it. */
  private own(object: object, action: () => void, type: TypeProtocol | undefined): object {
    const isOwnCell = isTypedArray(object);
    const cell = isOwnCell ? object : this.cellFor(object, type);
    const deleter = releasing(isOwnCell ? weakly(object) : strongly(object), action);
    const finalizer = addFinalizer(cell, deleter);
    ownership.set(object, { owner: this, type, deleter, cell: weakly(cell), finalizer, holds: 0 });
    return cell;
  }

  wrap<Own extends object>(object: Own, deleter: (object: Own) => void): Own {
    if (
      typeof object !== 'object' ||
      object === null ||
      Array.isArray(object) ||
      object instanceof Error
    ) {
      throw new TypeError('only an object that is not an array or an error can be wrapped');
    }
    if (ownership.has(object)) throw new TypeError('the object already has a deleter');
    const wrapped = isTypedArray(object) ? (viewOf(object) as Own) : object;
    this.own(wrapped, deleter.bind(undefined, object), this.typeOf(object));
    return wrapped;
  }

  /** A value of a type with `destroy` may not have crossed yet. */
  private ownedAs(object: object): Owned {
    if (!ownership.has(object)) this.typedCell(object);
    const owned = ownership.get(object);
    if (!owned || !this.descendsFrom(owned.owner)) {
      throw new TypeError('the object has no deleter in this environment');
    }
    return owned;
  }

  hold(object: object): void {
    const owned = this.ownedAs(object);
    checkNotReleased(object);
    owned.owner.held.add(this.liveCell(object, owned));
    owned.holds++;
  }

  release(object: object): void {
    const owned = this.ownedAs(object);
    if (owned.holds === 0) throw new TypeError('the object is not being held');
    if (--owned.holds === 0) owned.owner.held.delete(owned.cell.deref()!);
  }

  destroy(object: object): void {
    const owned = this.ownedAs(object);
    owned.owner.held.delete(owned.cell.deref()!);
    release(owned.finalizer);
  }
}

const strongly = (object: object): Owned['cell'] => ({ deref: () => object });

/** Apart from its callers, so that the closure does not share their variables with the cell. */
function releasing(object: Owned['cell'], action: () => void): () => void {
  return () => {
    const live = object.deref();
    if (live) released.add(live);
    action();
  };
}

/** A `Buffer` gets a plain view, which every language takes as it is. */
function viewOf(array: Uint8Array): Uint8Array {
  return array instanceof Uint8Array
    ? new Uint8Array(array.buffer, array.byteOffset, array.length)
    : (array as Uint8Array).subarray();
}

function destroyOwned(object: object): void {
  const owned = ownership.get(object);
  if (owned) release(owned.finalizer);
}
