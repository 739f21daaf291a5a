/** Varmm's two functions for state objects, which now know `chips` as well. */
import { fieldNames, setField, type Struct } from '../../../runtime/slang/index.ts';
import * as varmm from '../varmm/settings.ts';
import { session } from './session.ts';
import { defaultSettings } from './settings.ts';

export const getSettings = (): Struct => session().settings;

export function setState(name: string, values: Struct): void {
  if (name !== 'chips') return varmm.setState(name, values);
  for (const field of fieldNames(values)) setField(getSettings(), field, values[`$${field}`]!);
}

export function setStateDefaults(name: string): void {
  if (name === 'chips') setState(name, defaultSettings());
  else varmm.setStateDefaults(name);
}
