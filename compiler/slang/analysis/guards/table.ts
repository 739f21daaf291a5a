/** What a module tells the evaluator of the code that was compiled ahead of time. It is written out as JSON. */
import type { SourceFile } from '../../../source/file.ts';
import type { Bookmark } from '../../syntax/lexer.ts';
import { arityOf, type Global, type UserFunction } from '../bindings.ts';
import type { Change } from '../changes.ts';
import type { Continuation } from '../reading.ts';
import type { Scope } from '../scope.ts';

/** The name of its file, and the keys of its namespaces. */
export type ScopeRow = [file: string, statics: string, privates: string];

/** A `source` is an index into the script's sources, and a `binding`, a `scope` or a `home` one into the table's lists. */
export interface PlaceRow {
  source: number;
  scope: number;
  from: Bookmark;
  outer?: PlaceRow & { pushesResult: boolean; feature: string | undefined };
  /** It is in the top level of the main file, which `slsh_main` follows. */
  isMain?: boolean;
}

export interface GlobalRow {
  kind: 'global';
  name: string;
  isConstant: boolean;
  isShared: boolean;
  isReferred: boolean;
  /** The code keeps it in a variable of its own, and its box has only a copy. */
  isCopied: boolean;
  /** Its value has gone into the name of a file. */
  isFolded: boolean;
}

export interface FunctionRow {
  kind: 'function';
  name: string;
  /** It is compiled for any arguments, and does the same whenever it is called. */
  isCallable: boolean;
  takesArguments: boolean;
  loops: boolean;
}

export type ChangeRow =
  | Exclude<Change, { kind: 'name' | 'definition' | 'autoload' }>
  | { kind: 'name'; home: number; binding: number }
  | {
      kind: 'definition';
      binding: number;
      place: PlaceRow;
      answers: [number, boolean][];
      arity: number | undefined;
    }
  | { kind: 'autoload'; binding: number; file: string; namespace: string };

export interface Table {
  bindings: (GlobalRow | FunctionRow)[];
  changes: ChangeRow[];
  places: PlaceRow[];
  scopes: ScopeRow[];
  /** The keys of namespaces. */
  homes: string[];
  /** For each file that the program may have changed, the paths that it is looked for at. */
  expectations: { paths: string[]; source: number }[];
  /** The names and features that the code declares, uses as those of namespaces, or takes to be absent. */
  names: string[];
  features: string[];
  /** How many of the script's sources, from the first, have been compiled. */
  compiledSources: number;
  hasHooks: boolean;
  /** An error that passes through the code notes where it was. */
  tracksPlaces: boolean;
}

const indexIn = <Key>(indices: Map<Key, number>, key: Key): number =>
  indices.get(key) ?? indices.set(key, indices.size).size - 1;

/** Numbers what the table refers to. */
export class TableWriter {
  readonly sources = new Map<SourceFile, number>();
  readonly bindings = new Map<Global | UserFunction, number>();
  readonly scopes = new Map<Scope, number>();
  readonly homes = new Map<string, number>();
  readonly changes: ChangeRow[] = [];
  readonly places: PlaceRow[] = [];
  readonly expectations: Table['expectations'] = [];

  source(file: SourceFile): number {
    return indexIn(this.sources, file);
  }

  private placeRow({ file, scope, from, outer }: Continuation): PlaceRow {
    const row = { source: this.source(file), scope: indexIn(this.scopes, scope), from };
    if (!outer) return row;
    const { pushesResult, feature } = outer;
    return { ...row, outer: { ...this.placeRow(outer), pushesResult, feature } };
  }

  place(continuation: Continuation, isMain: boolean): number {
    return this.places.push({ ...this.placeRow(continuation), isMain }) - 1;
  }

  add(change: Change): void {
    this.changes.push(this.rowOf(change));
  }

  private rowOf(change: Change): ChangeRow {
    if (!('binding' in change)) return change;
    const binding = indexIn(this.bindings, change.binding);
    if (change.kind === 'name') {
      return { kind: 'name', home: indexIn(this.homes, change.home.key), binding };
    }
    if (change.kind === 'autoload') return { ...change, binding };
    const { definition, start: from, answers } = change;
    const place = this.placeRow({
      file: definition.span.file,
      scope: definition.scope,
      from,
      outer: undefined,
    });
    return { kind: 'definition', binding, place, answers, arity: arityOf(definition) };
  }
}

export const scopeRow = ({ file, statics, privates }: Scope): ScopeRow => [
  file,
  statics.key,
  privates.key,
];
