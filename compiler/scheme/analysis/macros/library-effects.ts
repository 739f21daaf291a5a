/**
 * Which of a library's commands its compile-time instance must run. Implicit phasing instantiates a library for a
 * transformer that refers to one of its variables. All that the transformer can see of that is the state that it
 * reaches, so only the commands that can change this state are run:
 *
 *   (define table (make-hash-table))     needed by the transformer
 *   (register! 'plus +)                  reaches `table`, and is run
 *   (display (solve puzzle))             does not
 */
import type { Expression, Variable } from '../../../ir/nodes.ts';
import { forEachUse } from '../../../ir/traversal.ts';
import { mayAct } from '../../primitives/index.ts';
import { procedureDefinitions, type Item } from '../letrec.ts';

const isProcedure = ({ variable, value }: Item): boolean =>
  !!variable && !!procedureDefinitions(variable, value());

/** A literal may not be changed, and neither can what is made from nothing at any time, such as a record type. */
const isFixed = (value: Expression): boolean =>
  value.kind === 'constant' ||
  (value.kind === 'operation' && !!value.primitive.timeless && value.operands.length === 0);

export class LibraryEffects {
  private readonly libraries = new Map<Item, string>();
  /** The items that mention each variable. They are indexed only once a transformer needs state. */
  private readonly users = new Map<Variable, Item[]>();
  private readonly unindexed: Item[][] = [];

  /** For a library that has been expanded whole. */
  add(library: string, items: Item[]): void {
    for (const item of items) this.libraries.set(item, library);
    this.unindexed.push(items);
  }

  libraryOf(item: Item): string | undefined {
    return this.libraries.get(item);
  }

  private usersOf(variable: Variable): Item[] {
    for (const item of this.unindexed.splice(0).flat()) {
      forEachUse(item.value(), (used) => {
        const users = this.users.get(used);
        if (!users) this.users.set(used, [item]);
        else if (users.at(-1) !== item) users.push(item);
      });
    }
    return this.users.get(variable) ?? [];
  }

  /** The items that may change what the needed ones hold, in the libraries of those. */
  affecting(needed: Item[]): Item[] {
    const own = needed.filter((item) => this.libraries.has(item));
    const instantiated = new Set(own.map((item) => this.libraryOf(item)));
    const holdsState = (item: Item): boolean =>
      !!item.variable && (item.variable.assigned || !(isProcedure(item) || isFixed(item.value())));
    const reached = new Set(own.filter(holdsState));
    for (const { variable } of reached) {
      for (const user of variable ? this.usersOf(variable) : []) reached.add(user);
    }
    return [...reached].filter(
      (item) =>
        instantiated.has(this.libraryOf(item)) && !isProcedure(item) && mayAct(item.value()),
    );
  }
}
