import { Table } from '#builtins';
import type { Cell } from '../../core/cell.ts';
import { state } from '../../core/state.ts';
import { quoted } from '../io/string-escapes.ts';

/** Names that would read as something else: delimiters, other syntax, or the start of a number. */
const NEEDS_BARS =
  // eslint-disable-next-line no-control-regex
  /^$|^\.$|^#|[\x00-\x20\x7f-\xa0\s()[\]"';`,|\\]|^[+-](?:i$|inf\.0|nan\.0)|^[+-]?\.?\d[\d.+\-/@defilsna]*$/i;
/** `1+` and `-1+` start like numbers, and are common names. */
const ENDS_IN_SIGN = /^[+-]?\d+[+-]$/;

export class SchemeSymbol implements Cell {
  /** Zero until it is first needed. */
  hash = 0;
  /** Whether the name has a code unit for each character, once that is needed. */
  isNarrow: boolean | undefined = undefined;

  constructor(readonly name: string) {}

  print(asData: boolean): string {
    const { name } = this;
    return asData && NEEDS_BARS.test(name) && !ENDS_IN_SIGN.test(name) ? quoted(name, '|') : name;
  }
}

const symbols = /* @__PURE__ */ new Table<string, SchemeSymbol>();

export function symbol(name: string): SchemeSymbol {
  let found = symbols.get(name);
  if (!found) symbols.set(name, (found = new SchemeSymbol(name)));
  return found;
}

export function isInterned(name: SchemeSymbol): boolean {
  return symbols.get(name.name) === name;
}

declare module '../../core/state.ts' {
  interface ProgramState {
    generatedSymbols?: number;
  }
}

/** A symbol that is like no other, whatever its name. */
export function gensym(prefix = 'g'): SchemeSymbol {
  return new SchemeSymbol(prefix + (state.generatedSymbols = (state.generatedSymbols ?? 0) + 1));
}
