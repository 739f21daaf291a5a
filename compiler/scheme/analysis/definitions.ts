import { Variable } from '../../ir/nodes.ts';
import type { Span } from '../../source/file.ts';
import type { Item } from './letrec.ts';

/** The top-level code that one expansion has met. */
export class Definitions {
  /** What must exist before any of the program runs. */
  readonly preamble: Item[] = [];
  /** The definitions and expressions of the libraries that have been loaded, in order. */
  readonly libraryItems: Item[] = [];
  /** Where each variable is defined. */
  readonly spans = new Map<Variable, Span | undefined>();
  readonly recordTypes = new Set<Variable>();
  /** The bindings of JavaScript modules, whose values are not converted. */
  readonly javaScriptVariables = new Set<Variable>();
  private readonly items = new Map<Variable, Item>();
  private readonly positions = new Map<Item, number>();

  add(item: Item): void {
    this.positions.set(item, this.positions.size);
    if (item.variable) this.items.set(item.variable, item);
  }

  /** A variable that the source does not define. Unless it `isOwn`, another module gives it its value. */
  declare(name: string, value: Item['value'], isOwn = true): Variable {
    const variable = new Variable(name);
    const item = { variable, value };
    variable.global = true;
    if (isOwn) this.preamble.push(item);
    this.add(item);
    return variable;
  }

  /** A variable's first definition. */
  itemOf(variable: Variable): Item | undefined {
    return this.items.get(variable);
  }

  /** How many items were added before it. A transformer is none of them, and comes last. */
  positionOf(item: Item): number {
    return this.positions.get(item) ?? this.positions.size;
  }
}
