/** `cellc repl`. It is built with `cellc/embed`, whose runtime it uses. */
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { boron, scheme, ScriptError, slang, type EnvironmentOptions } from '../embed/index.ts';
import { Repl } from '../embed/repl.ts';
import { STATUS_OF_CLOSED_PIPE, writeAll } from '../runtime/host/node.ts';
import { configureHost } from '../runtime/public.ts';

const LANGUAGES = { scheme, lamblisp: scheme, slang, boron };
const HISTORY_SIZE = 1000;

export type ReplLanguage = keyof typeof LANGUAGES;

/** The latest first. A home that cannot be written to only loses the history. */
function openHistory(language: string): { lines: string[]; add(line: string): void } {
  const path = process.env.CELLC_HISTORY ?? join(homedir(), `.cellc_history_${language}`);
  const quietly = (action: () => void): void => {
    try {
      action();
    } catch {
      // See above.
    }
  };
  let lines: string[] = [];
  quietly(() => {
    const all = readFileSync(path, 'utf8').split('\n').filter(Boolean);
    lines = all.slice(-HISTORY_SIZE);
    if (all.length > 2 * HISTORY_SIZE) writeFileSync(path, `${lines.join('\n')}\n`);
  });
  const add = (line: string): void =>
    quietly(() => appendFileSync(path, `${line}\n`, { mode: 0o600 }));
  return { lines: lines.reverse(), add };
}

class Screen {
  private isAtLineStart = true;

  write(text: string): void {
    if (text) this.isAtLineStart = text.endsWith('\n');
    if (process.stdout.isTTY) return void process.stdout.write(text);
    // Node's stream would queue what a pipe has no room for, and `process.exit` would drop it.
    try {
      writeAll(1, text);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EPIPE') process.exit(STATUS_OF_CLOSED_PIPE);
      throw error;
    }
  }

  /** A prompt would rub out a line that has not ended. */
  endLine(): void {
    if (!this.isAtLineStart) this.write('\n');
  }
}

/** Gives the status to end with, if the text asks for that. */
function evaluate(repl: Repl, text: string, screen: Screen): number | undefined {
  try {
    const results = repl.evaluate(text);
    screen.endLine();
    for (const result of results) screen.write(`${result}\n`);
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    screen.endLine();
    if (error.exitStatus !== undefined) return error.exitStatus;
    writeAll(2, `${error.report}\n`);
  }
}

export function startRepl(
  language: ReplLanguage,
  options: EnvironmentOptions,
  version: string,
): void {
  const { stdin, stdout } = process;
  const isTerminal = !!stdin.isTTY && !!stdout.isTTY;
  const screen = new Screen();
  configureHost({ stdout: (text) => screen.write(text) });
  const repl = Repl.onTerminal(LANGUAGES[language], { ...options, commandLine: ['cellc'] });
  if (language === 'lamblisp') repl.evaluate('(import (lamblisp))');

  const history = isTerminal ? openHistory(language) : undefined;
  const reader = createInterface({
    input: stdin,
    output: isTerminal ? stdout : undefined,
    history: history?.lines,
    historySize: HISTORY_SIZE,
    completer: (line: string) => repl.complete(line),
  });
  const firstPrompt = `${language}> `;
  let pending: string[] = [];
  const prompt = (): void => {
    reader.setPrompt(pending.length > 0 ? '... '.padStart(firstPrompt.length) : firstPrompt);
    if (isTerminal) reader.prompt();
  };
  const finish = (status: number): void => {
    try {
      repl.environment.dispose();
    } catch (error) {
      writeAll(2, `${(error as ScriptError).report ?? error}\n`);
    }
    process.exit(status);
  };
  const runPending = (): void => {
    // Only a terminal that is not raw turns Ctrl-C into a signal.
    if (isTerminal) stdin.setRawMode(false);
    const status = evaluate(repl, pending.splice(0).join('\n'), screen);
    if (status !== undefined) finish(status);
    if (isTerminal) stdin.setRawMode(true);
  };

  reader.on('line', (line) => {
    if (line.trim()) history?.add(line);
    pending.push(line);
    if (repl.isComplete(pending.join('\n'))) runPending();
    prompt();
  });
  reader.on('SIGINT', () => {
    pending = [];
    reader.write(null, { ctrl: true, name: 'e' });
    reader.write(null, { ctrl: true, name: 'u' });
    prompt();
  });
  reader.on('close', () => {
    if (isTerminal) stdout.write('\n');
    if (pending.length > 0) runPending();
    finish(0);
  });
  if (isTerminal) {
    // One that comes just as an evaluation ends must not end the process.
    process.on('SIGINT', () => undefined);
    stdout.write(`cellc ${version}. Tab completes, Ctrl-C interrupts, Ctrl-D ends.\n`);
  }
  prompt();
}
