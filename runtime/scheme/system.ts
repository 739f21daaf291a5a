import { elapsedMicroseconds, environmentVariables, hostCommandLine } from '#host';
import { exitProgram } from '../core/errors.ts';
import { state } from '../core/state.ts';
import { string, type SchemeString } from './strings.ts';
import { listOf, Pair, type Value } from './values.ts';

export function commandLine(): Value {
  return listOf((state.commandLine ?? hostCommandLine()).map(string));
}

export function getEnvironmentVariable(name: SchemeString): Value {
  const value = environmentVariables()[name.toString()];
  return typeof value === 'string' && string(value);
}

export function getEnvironmentVariables(): Value {
  const variables = environmentVariables();
  return listOf(
    Object.keys(variables).map((name) => new Pair(string(name), string(variables[name]!))),
  );
}

export function currentJiffy(): number {
  return elapsedMicroseconds();
}

export function exitWith(status: Value = true): never {
  return exitProgram(typeof status === 'number' ? status & 255 : status === false ? 1 : 0);
}
