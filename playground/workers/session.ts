/** One run of a program, and the lines that are then evaluated among its definitions. */
import {
  createEnvironment,
  ScriptError,
  type EnvironmentOptions,
  type Language,
} from 'cellc/embed';
import { Repl } from 'cellc/internal/repl';
import { plotsToPage } from 'cellc/runtime';
import type { Outcome } from '../messages.ts';
import type { Program } from '../program.ts';
import { WatchedBoard } from './board.ts';
import type { Disk } from './disk.ts';
import { flushOutput, reply, write } from './replies.ts';

export interface LanguageModule {
  language: Language;
  libraries?: EnvironmentOptions['libraries'];
}

/** A control loop never rests, so the worker rests for it after each this many milliseconds. */
const SLICE = 8;

function outcomeOf(start: number, error?: unknown): Outcome {
  const milliseconds = performance.now() - start;
  if (error === undefined) return { milliseconds };
  if (!(error instanceof ScriptError)) return { milliseconds, report: String(error) };
  const { exitStatus, report, diagnostic } = error;
  return exitStatus === undefined
    ? { milliseconds, report, diagnostic }
    : { milliseconds, exitStatus };
}

export class Session {
  private readonly repl: Repl;
  private readonly pins = new WatchedBoard();
  private readonly stopping = new AbortController();
  private sliceEnd = 0;

  constructor(
    private readonly program: Program,
    { language, libraries }: LanguageModule,
    private readonly disk: Disk,
  ) {
    const { plot, pick } = plotsToPage();
    const isLambLisp = program.language === 'lamblisp';
    const environment = createEnvironment(language, {
      libraries,
      features: isLambLisp ? ['lamblisp'] : [],
      commandLine: [program.sources[0].name],
      files: disk.files,
      searchPath: ['.'],
      // A program may have come in a link from anyone, so it does not get JavaScript.
      access: ({ kind }) => (kind === 'read' || kind === 'write' ? 'allow' : 'deny'),
      stdout: (text) => write('stdout', text),
      stderr: (text) => write('stderr', text),
      board: this.pins.board,
      nextCycle: (cycle) => this.schedule(cycle),
      plot,
      pick(remaining) {
        flushOutput();
        return pick(remaining);
      },
    });
    this.repl = new Repl(environment);
    if (isLambLisp) this.repl.evaluate('(import (lamblisp))');
  }

  private schedule(cycle: () => void): void {
    if (performance.now() < this.sliceEnd) return cycle();
    setTimeout(() => {
      this.pins.flush();
      flushOutput();
      this.sliceEnd = performance.now() + SLICE;
      cycle();
    }, SLICE);
  }

  private finish(kind: 'ran' | 'evaluated', outcome: Outcome): void {
    this.pins.flush();
    reply({ kind: 'written', files: this.disk.written() });
    reply({ kind, outcome });
  }

  async run(): Promise<void> {
    const [{ name, text }] = this.program.sources;
    const start = performance.now();
    try {
      if (this.program.language === 'lamblisp') {
        const ended = this.repl.runController(name, text, this.stopping.signal);
        reply({ kind: 'looping' });
        await ended;
      } else {
        this.repl.runProgram(name, text);
      }
      this.finish('ran', outcomeOf(start));
    } catch (error) {
      this.finish('ran', outcomeOf(start, error));
    }
  }

  evaluate(typed: string): void {
    // S-Lang's last semicolon may be left off.
    const endings = this.program.language === 'slang' ? ['', '\n;'] : [''];
    const text = endings.map((end) => typed + end).find((each) => this.repl.isComplete(each));
    if (text === undefined) return reply({ kind: 'incomplete', text: typed });
    write('input', `${typed}\n`);
    const start = performance.now();
    try {
      for (const result of this.repl.evaluate(text)) write('result', `${result}\n`);
      this.finish('evaluated', outcomeOf(start));
    } catch (error) {
      const outcome = outcomeOf(start, error);
      if (outcome.exitStatus !== undefined) {
        this.stop();
        write('note', `Exited with status ${outcome.exitStatus}. The definitions stay.\n`);
      }
      this.finish('evaluated', outcome);
    }
  }

  complete(text: string): void {
    const [names, start] = this.repl.complete(text);
    reply({ kind: 'completions', text, names, start });
  }

  drive(pin: number, value: number): void {
    try {
      this.pins.drive(pin, value);
    } catch (error) {
      // An interrupt's handler logs its own errors, so this is its `exit`.
      if (!(error instanceof ScriptError)) throw error;
      this.stop();
    }
    this.pins.flush();
  }

  stop(): void {
    this.stopping.abort();
  }
}
