/** Environments as dictionaries, whose entries read and write compiled variables. */
import type { Failure } from '../../core/errors.ts';
import { fail } from '../control/errors.ts';
import type { SchemeSymbol } from '../data/symbols.ts';
import type { Pair, Procedure, Value } from '../values.ts';
import { Dictionary, DictionaryFrame } from './dictionaries.ts';

/** What the compiler does for LambLisp while a program runs. */
export interface LambLispEvaluator {
  /** Undefined unless the value is what `environment` or `interaction-environment` gives. */
  dictionaryOf(environment: Value): Dictionary | undefined;
  /** `home` is a library's name, false for the program, or the compiler's own scope. */
  topLevel(home: Value): Dictionary;
  expand(form: Value, environment: Value, isRepeated: boolean): Value;
}

/** A pair whose `cdr` is kept somewhere else. */
export function liveEntry(
  key: Value,
  get: () => Value | undefined,
  set: (value: Value) => void,
): Pair {
  return Object.defineProperty({ car: key, cdr: false }, 'cdr', { get, set });
}

/** Neither procedure unwinds. The getter fails if the variable's definition has not been evaluated. */
export function variableEntry(name: SchemeSymbol, get: Procedure, set: Procedure | false): Pair {
  const valueIfAny = (): Value | undefined => {
    try {
      return get(0)!;
    } catch (error) {
      if ((error as Failure).raised === undefined) throw error;
      return undefined;
    }
  };
  return liveEntry(name, valueIfAny, (value) =>
    set ? set(0, value) : fail(`${name.name} is imported or is syntax, and cannot be assigned`),
  );
}

/** A body makes its frame once for each call, so that what a program adds to it stays. */
export function variableFrame(
  frame: DictionaryFrame | false,
  entries: Pair[],
  parent: Value,
): Value {
  frame ||= new DictionaryFrame();
  for (const entry of entries) if (!frame.place(entry.car)) frame.add(entry);
  return new Dictionary(frame, parent);
}
