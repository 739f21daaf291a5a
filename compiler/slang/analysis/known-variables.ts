/** The values of globals between top-level statements, for `variable dir = "lib"; evalfile (dir + "/a.sl");`. */
import type { Definition, Global, Local } from './bindings.ts';
import type { Known } from './known-values.ts';
import type { Region } from './presence.ts';

interface History {
  /** In all the text that has been read. */
  writes: number;
  /** Those that may happen at any time: in a function, or through a reference. */
  unseenWrites: number;
  /** The top levels that assign it. */
  writers: Set<Definition>;
  latest: { value: Known; region: Region; writer: Definition; calls: number } | undefined;
}

/** The code that asks for a value. */
export interface Asker {
  region: Region;
  /** Undefined for a function. */
  topLevel: Definition | undefined;
  /** It may run after text that has not been read yet. */
  mayRunLater: boolean;
}

export class KnownVariables {
  /** The variables whose values have been used. */
  readonly folded = new Set<Global>();
  private readonly histories = new Map<Global, History>();
  /** How often other code has had a chance to run. */
  private calls = 0;

  /** `assume` is given what must still be true once all has been read. */
  constructor(private readonly assume: (holds: () => boolean, variable: Global) => void) {}

  /** With no `writer`, the write may happen at any time. */
  noteWrite(variable: Global, writer: Definition | undefined): void {
    let history = this.histories.get(variable);
    if (!history) {
      history = { writes: 0, unseenWrites: 0, writers: new Set(), latest: undefined };
      this.histories.set(variable, history);
    }
    history.writes++;
    history.latest = undefined;
    if (writer) history.writers.add(writer);
    else history.unseenWrites++;
  }

  noteCall(): void {
    this.calls++;
  }

  /** Whether code other than the statement at hand may assign it. */
  isVolatile(variable: Local | Global): boolean {
    if (variable.kind === 'local') return variable.isBoxed;
    const history = this.histories.get(variable);
    return !!history && (history.unseenWrites > 0 || history.writers.size > 1);
  }

  assign(variable: Global, value: Known, region: Region, writer: Definition): void {
    this.histories.get(variable)!.latest = { value, region, writer, calls: this.calls };
  }

  /** Gives the value that the variable has now, for a statement of `topLevel` that is about to assign it. */
  snapshot(variable: Global, topLevel: Definition, region: Region): () => Known {
    const latest = this.histories.get(variable)?.latest;
    const isKnown =
      latest?.writer === topLevel && latest.calls === this.calls && latest.region.precedes(region);
    return () => (isKnown ? (this.folded.add(variable), latest.value) : undefined);
  }

  valueOf(variable: Global, { region, topLevel, mayRunLater }: Asker): Known {
    const history = this.histories.get(variable);
    if (!history?.latest?.region.precedes(region)) return undefined;
    const { latest, writes, unseenWrites } = history;
    if (latest.writer !== topLevel) {
      if (writes > 1) return undefined;
      this.assume(() => history.writes === 1, variable);
    } else if (this.isVolatile(variable) && latest.calls !== this.calls) {
      return undefined;
    } else if (mayRunLater && latest.calls !== this.calls) {
      this.assume(() => history.unseenWrites === unseenWrites, variable);
    }
    this.folded.add(variable);
    return latest.value;
  }
}
