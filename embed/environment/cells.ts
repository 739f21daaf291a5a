/** Source text as data, the same for every language. */
export type Cell =
  /** Boron's `none` and S-Lang's `NULL`. */
  | { kind: 'nothing' }
  | { kind: 'boolean'; value: boolean }
  | { kind: 'integer'; value: number | bigint }
  | { kind: 'real'; value: number }
  | { kind: 'character'; value: string }
  | { kind: 'string'; value: string }
  | { kind: 'bytes'; value: Uint8Array }
  /** `form` is for Boron's `word:`, `:word`, `'word` and `/word`. */
  | { kind: 'symbol'; name: string; form?: 'set' | 'get' | 'quoted' | 'option' }
  /** `tail` is what follows Scheme's dot. `form` is for Boron's kin of the block. */
  | { kind: 'list'; items: Cell[]; tail?: Cell; form?: 'paren' | 'path' | 'set-path' | 'lit-path' }
  /** Scheme's vector and S-Lang's array. */
  | { kind: 'vector'; items: Cell[] }
  /** S-Lang's structure. */
  | { kind: 'record'; fields: [name: string, value: Cell][] }
  /** Any other literal, such as a ratio or a date, as it is written. */
  | { kind: 'other'; text: string };

/** How a language writes data. It needs no environment. */
export interface Notation {
  read(text: string, name: string): Cell[];
  print(cell: Cell): string;
  /** What goes between one datum and the next. */
  readonly separator: string;
}

export function unprintable(language: string, what: string): never {
  throw new TypeError(`${language} has no way to write ${what}`);
}
