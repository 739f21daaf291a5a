import { InvalidArgumentError, Option, type Command } from 'commander';
import { LANGUAGE_NAMES } from '../compiler/source/languages.ts';
import { DEFAULT_LIMITS, limitOption, type Limits } from '../compiler/source/limits.ts';
import type { AccessKind } from '../runtime/host/gated/gate.ts';
import { realPath, stringOf, textOf } from '../runtime/host/system/node-files.ts';
import type { Permission } from './sandbox.ts';

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function parseLimit(setting: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const [, option, digits] = /^([a-z-]+)=(\d+)$/.exec(setting) ?? [];
  const names = Object.keys(DEFAULT_LIMITS);
  const name = names.find((each) => limitOption(each) === option);
  if (name) return { ...earlier, [name]: Number(digits) };
  throw new InvalidArgumentError(
    `Write NAME=NUMBER, where NAME is one of ${names.map(limitOption).join(', ')}.`,
  );
}

export function parsePermission(setting: string, earlier: Permission[] = []): Permission[] {
  const [, kind = setting, path] = /^(read|write)=(.+)$/s.exec(setting) ?? [];
  if (!path && kind !== 'exec' && kind !== 'env') {
    throw new InvalidArgumentError('Write read=PATH, write=PATH, exec or env.');
  }
  const real = path && textOf(realPath(stringOf(path), true));
  return [...earlier, { kind: kind as AccessKind, path: real }];
}

export function withSourceOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--lang <language>', 'the source language, whatever the extension').choices([
        ...LANGUAGE_NAMES,
        'lamblisp',
      ]),
    )
    .option('-I <dir>', 'also look here for libraries and included files', collect)
    .option('-D <name>', 'add a feature for cond-expand, or a symbol for #ifdef', collect);
}

export function withCommonOptions(command: Command): Command {
  return withSourceOptions(command)
    .option('-g', 'S-Lang: keep what the debugger needs, and show variables in tracebacks')
    .option('-t', 'S-Lang: do not call slsh_main')
    .addOption(new Option('-O <level>', '-O0 turns the optimiser off').choices(['0', '1']))
    .option('--limit <name=n>', 'raise or lower a limit', parseLimit)
    .addOption(new Option('--fuel <slots>').argParser(Number).hideHelp());
}
