/** The state object `varmm`. */
import {
  fieldNames,
  INVALID_PARAMETER,
  isTrue,
  raise,
  setField,
  state,
  structOf,
  type Struct,
} from '../../../runtime/slang/index.ts';

declare module '../../../runtime/core/state.ts' {
  interface ProgramState {
    varmm?: Struct;
  }
}

const DEFAULTS = { caseinsen: 0, readheader: 0 };

export const getSettings = (): Struct => (state.varmm ??= structOf(DEFAULTS));
export const isSet = (name: keyof typeof DEFAULTS): boolean => isTrue(getSettings()[`$${name}`]!);

/** Sets the fields that `values` has. */
export function setState(name: string, values: Struct): void {
  if (name !== 'varmm') raise(INVALID_PARAMETER, `There is no state object called ${name}`);
  for (const field of fieldNames(values)) setField(getSettings(), field, values[`$${field}`]!);
}

export const setStateDefaults = (name: string): void => setState(name, structOf(DEFAULTS));
