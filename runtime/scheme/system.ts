import { elapsedMicroseconds, environmentVariable, hostCommandLine, variableNames } from '#host';
import { exitProgram } from '../core/errors.ts';
import { state } from '../core/state.ts';
import { string, type SchemeString } from './data/strings.ts';
import { listOf, type Value } from './values.ts';

export function commandLine(): Value {
  return listOf((state.commandLine ?? hostCommandLine()).map(string));
}

export function getEnvironmentVariable(name: SchemeString): Value {
  const value = environmentVariable(name.toString());
  return value !== undefined && string(value);
}

export function getEnvironmentVariables(): Value {
  return listOf(
    variableNames().map((name) => ({ car: string(name), cdr: string(environmentVariable(name)!) })),
  );
}

export function currentJiffy(): number {
  return elapsedMicroseconds();
}

export function exitWith(status: Value = true): never {
  return exitProgram(typeof status === 'number' ? status & 255 : status === false ? 1 : 0);
}
