/** The copies of each routine: one for each set of operand types that is worth telling apart. */
import { Worklist } from '../../../infer/worklist.ts';
import type { Expression, Instance, Routine, Statement } from '../../ir/nodes.ts';
import * as types from '../../types/type.ts';
import type { Type } from '../../types/type.ts';
import type { Global } from '../bindings.ts';
import { Cell, Cells, type StructShape } from './cells.ts';

/** Past this many copies of a routine, calls share one. */
const MOST_INSTANCES = 8;

export interface InferenceOptions {
  /** Indexed parameters are tested for the usual array types; see `speculation.ts`. */
  speculates: boolean;
  /**
   * All the code that will ever run is in sight. Otherwise an instance must be final once it is compiled, so types have
   * no shapes or ranks, which later callers could widen.
   */
  isClosed: boolean;
  /** No array changes its rank. */
  keepsRanks: boolean;
  /** The program defines no operator or conversion, so those run none of its code. */
  keepsOperators: boolean;
}

export class TypedInstance implements Instance {
  readonly operands: Cell[];
  readonly results: Cell[];
  /** `NEVER` until it is found to return. */
  readonly returns = new Cell();
  /** For each expression in it that makes a container. */
  readonly shapes = new Map<Expression, StructShape>();
  body: Statement[] = [];

  constructor(readonly routine: Routine) {
    this.operands = routine.code.operands.map(() => new Cell());
    this.results = Array.from({ length: routine.effect.results ?? 0 }, () => new Cell());
  }
}

const isDistinguished = (type: Type): boolean => types.isSingle(type) && type !== types.OTHER;

const keyOf = (operands: Type[]): string =>
  operands
    .map((type) => (isDistinguished(type) ? `${type.kinds}:${type.element?.kinds}` : ''))
    .join();

export class Instances {
  readonly cells: Cells;
  private readonly worklist: Worklist<TypedInstance>;
  private readonly copies = new Map<Routine, Map<string, TypedInstance>>();
  private readonly globals = new Map<Global, Cell>();

  /** `infer` gives an instance its typed body. */
  constructor(
    readonly options: InferenceOptions,
    infer: (instance: TypedInstance, instances: Instances) => void,
  ) {
    this.worklist = new Worklist((instance) => infer(instance, this));
    this.cells = new Cells(this.worklist);
  }

  /** Whether a call with these operands may have a copy of its own. */
  hasRoomFor(routine: Routine, operands: Type[]): boolean {
    const copies = this.copies.get(routine);
    return !copies || copies.size < MOST_INSTANCES || copies.has(keyOf(operands));
  }

  /** The copy to call with these operands. Its own may be wider. */
  instanceFor(routine: Routine, given: Type[]): TypedInstance {
    const operands = this.hasRoomFor(routine, given) ? given : given.map(() => types.ANY);
    const key = keyOf(operands);
    if (!this.copies.has(routine)) this.copies.set(routine, new Map());
    const copies = this.copies.get(routine)!;
    if (!copies.has(key)) {
      copies.set(key, new TypedInstance(routine));
      this.worklist.add(copies.get(key)!);
    }
    const instance = copies.get(key)!;
    operands.forEach((type, at) => {
      const isKept = this.options.isClosed || isDistinguished(type);
      this.cells.widen(instance.operands[at], isKept ? type : types.ANY);
      if (type !== given[at]) this.cells.escape(given[at]);
    });
    return instance;
  }

  /** The same, with what it returns brought up to date. */
  calleeFor(routine: Routine, operands: Type[]): TypedInstance {
    const instance = this.instanceFor(routine, operands);
    this.worklist.demand(instance);
    return instance;
  }

  /** A global that functions share has one type for the whole program. */
  cellOf(global: Global): Cell {
    if (!this.globals.has(global)) {
      this.globals.set(global, new Cell(global.startsSet ? types.NEVER : types.UNSET));
    }
    return this.globals.get(global)!;
  }

  /** Infers every instance that has been asked for, and all that those can reach. */
  settle(): void {
    this.worklist.finish();
  }

  /** Nothing will call the routine again, so its instances need not be kept. */
  forget(routine: Routine): void {
    this.copies.delete(routine);
  }

  *all(): Iterable<TypedInstance> {
    for (const copies of this.copies.values()) yield* copies.values();
  }

  sharedGlobals(): ReadonlyMap<Global, Cell> {
    return this.globals;
  }
}
