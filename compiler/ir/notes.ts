import type { Variable } from './nodes.ts';

/**
 * A pass's table of what it knows about each variable. The entries are kept in the variables, which is several times
 * quicker than a `Map`. So a table is good only until another one is written to.
 */
export class Notes<Entry> {
  get(variable: Variable): Entry | undefined {
    return variable.notedIn === this ? (variable.note as Entry) : undefined;
  }

  set(variable: Variable, entry: Entry | undefined): void {
    variable.notedIn = this;
    variable.note = entry;
  }
}
