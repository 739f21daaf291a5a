import { checkTransient } from '#limits';
import { state } from '../../core/state.ts';
import { logsToTerminal } from '../../host/engine.ts';
import { fail } from '../control/errors.ts';
import { writeText } from '../io/output.ts';
import { currentErrorPort } from '../io/ports.ts';
import { printed } from '../io/printer.ts';
import { string, type SchemeString } from '../data/strings.ts';
import { getEnvironmentVariable } from '../system.ts';
import type { Value } from '../values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    isLogMuted?: boolean;
  }
}

export function formatText(who: string, template: SchemeString, operands: Value[]): string {
  let [used, length] = [0, 0];
  const text = template.toString().replace(/~([\s\S]?)/g, (directive, letter: string) => {
    if (letter === '~') return '~';
    if (/[n%]/i.test(letter)) return '\n';
    if (!/[as]/i.test(letter)) fail(`${who}: there is no directive ${directive} in`, template);
    const operand = operands[used++];
    const part = operand === undefined ? '' : printed(operand, /s/i.test(letter));
    checkTransient((length += part.length));
    return part;
  });
  if (used !== operands.length) {
    fail(`${who}: expected ${used} to format, got ${operands.length}, for`, template);
  }
  return text;
}

export function usesColor(): boolean {
  const [wanted, refused] = ['LL_COLOR', 'NO_COLOR'].map((name) =>
    String(getEnvironmentVariable(string(name)) || ''),
  );
  return wanted ? !/^(0|no|off|false|never)$/i.test(wanted) : !refused && logsToTerminal();
}

export function writeLog(text: string): void {
  writeText('syslog', text, currentErrorPort(0)!);
}

/** `color` is the terminal's code for it, or 0. A muted log still checks its arguments. */
export function logFormatted(
  who: string,
  color: number,
  template: SchemeString,
  operands: Value[],
): void {
  const text = formatText(who, template, operands);
  if (!state.isLogMuted) writeLog(color && usesColor() ? `\x1b[${color}m${text}\x1b[0m` : text);
}

export function muteLog(mutes: Value = true): boolean {
  const earlier = state.isLogMuted === true;
  state.isLogMuted = mutes !== false;
  return earlier;
}
