/**
 * The protocol of a heap cell. Each class carries its own printing and comparison, so a program
 * that prints links only the types that it can create.
 */
export interface Cell {
  /** The cell as data that reads back (`asData`), or as text for people. */
  print(asData: boolean): string | Layout;
  /** Comparison by contents. A cell without it is equal only to itself. */
  equals?(other: unknown): boolean;
}

/** How a cell that holds others is printed. The printer visits the items, and so sees cycles. */
export interface Layout {
  open: string;
  items: ArrayLike<unknown>;
  /** Text that goes before the item at the same index. */
  captions?: string[];
  close: string;
}
