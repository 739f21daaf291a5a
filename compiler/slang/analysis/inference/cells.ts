/**
 * What is known of a place that several routines see: an operand, a result, a global, or a field. A cell only widens,
 * and whoever has read it is then inferred again.
 */
import type { Worklist } from '../../../infer/worklist.ts';
import type { Instance } from '../../ir/nodes.ts';
import { TypeTable } from '../../types/table.ts';
import * as types from '../../types/type.ts';
import type { Shape, Type } from '../../types/type.ts';

export class Cell {
  readonly readers = new Set<Instance>();

  constructor(public type: Type = types.NEVER) {}
}

/** The cell itself has all that the field ever holds. */
export class FieldCell extends Cell {
  /** The same without the value that it starts with, for a structure that is known to have had it assigned. */
  readonly assigned = new Cell();
  /** The runtime converts what is stored to the type that the cell starts with, as for `Assoc_Type[Int_Type]`. */
  isFixed = false;
  /** The runtime converts what is stored to this kind of container, unless it is one. */
  accepts = types.ANY;
}

export interface StructShape extends Shape {
  readonly fields: ReadonlyMap<string, FieldCell>;
}

export class Cells {
  readonly table = new TypeTable((shapes) => this.lose(shapes));
  private shapeCount = 0;
  private readonly lost = new Set<Shape>();
  private losing: Shape[] | undefined;

  constructor(private readonly worklist: Pick<Worklist<Instance>, 'addAll'>) {}

  read(cell: Cell, reader: Instance): Type {
    cell.readers.add(reader);
    return cell.type;
  }

  widen(cell: Cell, type: Type): void {
    // The union may lose a shape that this very cell is a field of, and so widen it further.
    for (let wider; (wider = this.table.union(cell.type, type)) !== cell.type;) {
      cell.type = this.table.union(cell.type, wider);
      this.worklist.addAll(cell.readers);
    }
  }

  store(field: FieldCell, given: Type): void {
    const isKept = !field.isFixed && types.isWithin(given, field.accepts);
    if (!isKept) this.escape(given);
    if (field.isFixed || given === types.NEVER) return;
    const type = isKept ? given : types.ANY;
    this.widen(field, type);
    this.widen(field.assigned, type);
  }

  newShape(names: string[], isNamed = false): StructShape {
    return {
      id: this.shapeCount++,
      isNamed,
      fields: new Map(names.map((name) => [name, new FieldCell()])),
    };
  }

  /** A value of this type goes where inference cannot follow it, so anything may be stored in its fields. */
  escape({ shapes }: Type): void {
    if (shapes) this.lose(shapes);
  }

  /** The shapes in those fields are lost in their turn, which a queue keeps from recursing. */
  private lose(shapes: readonly Shape[]): void {
    const fresh = shapes.filter((shape) => !this.lost.has(shape));
    for (const shape of fresh) this.lost.add(shape);
    if (this.losing) return void this.losing.push(...fresh);
    this.losing = fresh;
    for (const { fields } of this.losing as StructShape[]) {
      for (const field of fields.values()) this.store(field, types.ANY);
    }
    this.losing = undefined;
  }
}
