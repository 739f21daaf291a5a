/** Notices when evaluated text may have undone what the sealed instances of functions take for granted. */
import { state } from '../core/state.ts';
import { variableOf, type Script } from './binding.ts';
import { DECLARATIONS } from './declarations.ts';
import type { Cursor } from './evaluator.ts';
import { CONTEXT, GET_WORD } from './kinds.ts';
import { kindOf } from './scalars.ts';
import { NOTHING_ADDED, NOTHING_REDEFINED } from './trust.ts';
import { holdsCells } from './types/series.ts';
import { Word } from './types/words.ts';
import type { Value } from './values.ts';

/** Serialized data may be nested without end. */
const DEEPEST_INSPECTED = 64;

/** Whether a built-in word may give a function as a value, or make words that do. */
function mayGiveFunction(key: string): boolean {
  if (/^to-(get-word|block|paren)$/.test(key)) return true;
  return DECLARATIONS.some(
    ([name, , , , traits]) => name === key && /defines|fetches|names|loads/.test(traits ?? ''),
  );
}

/** `seen` has the names that are known to be harmless. */
function isHarmless(value: Value, seen: Record<string, true | undefined>, depth: number): boolean {
  if (value instanceof Word) {
    const { key } = value.atom;
    if (value.type.id === GET_WORD || (!seen['$' + key] && mayGiveFunction(key))) return false;
    return (seen['$' + key] = true);
  }
  if (!holdsCells(value)) return kindOf(value) < CONTEXT;
  const { items, length } = value.store;
  for (let at = 0; at < length; at++) {
    if (depth > DEEPEST_INSPECTED || !isHarmless(items[at], seen, depth + 1)) return false;
  }
  return true;
}

function lowerTrust(script: Script, most: number): void {
  script.trust = Math.min(script.trust, most);
}

/** `names` are those of the globals that the program gives only functions. */
export function watchScript(script: Script, names: string): void {
  const seen = {};
  script.trust = NOTHING_ADDED;
  script.noteText = (text) => {
    const isTrusted = script.trust === NOTHING_ADDED && isHarmless(text, seen, 0);
    if (!isTrusted) lowerTrust(script, NOTHING_REDEFINED);
  };
  script.variables.noteAssignment = () => lowerTrust(script, 0);
  for (const name of names.split(' ')) if (name) variableOf(script, name).isLocked = true;
}

/** A guard has failed, so the evaluator may read the program's own words in a way that was not foreseen. */
export function unforeseen(cursor: Cursor): Cursor {
  lowerTrust(state.script!, NOTHING_REDEFINED);
  return cursor;
}
