/** Which faults refuse a program, and which are only warnings, since running it may show that they are none. */
import { CompileError, type Diagnostic } from '../../source/diagnostics.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import type { DiagnosticSink } from '../../source/sink.ts';
import { checkSyntax } from '../syntax/check.ts';
import type { Name } from '../syntax/tree.ts';
import type { Definition } from './bindings.ts';
import type { Dynamism } from './dynamism.ts';
import type { ProgramOptions, Reading } from './reading.ts';

const startOf = (file: SourceFile): Span => ({ file, start: 0, end: 0 });

export class Faults {
  /** An unknown name is one fault, however often a function or a file's top level has it. */
  private readonly reported = new Map<Definition | SourceFile, Set<string>>();
  /** The files with a condition whose answer may be another when the program runs. */
  private readonly guessed = new Map<SourceFile, { isChecked: boolean }>();

  constructor(
    private readonly sink: DiagnosticSink,
    private readonly dynamism: Dynamism,
    private readonly options: ProgramOptions,
  ) {}

  private report(fault: Diagnostic, isDoubtful: boolean, what: string, span: Span): void {
    if (this.options.runsUpToFault) throw new CompileError(fault);
    this.sink.add(isDoubtful ? { ...fault, severity: 'warning' } : fault);
    if (isDoubtful) this.dynamism.giveUp(what, span);
  }

  noteGuess(file: SourceFile): void {
    if (!this.guessed.has(file)) this.guessed.set(file, { isChecked: false });
  }

  /** After a guess, the file is at fault only if no answers let it parse. Gives whether this fault was reported. */
  syntax(fault: Diagnostic, { file, topLevel }: Reading): boolean {
    const [guess, isDoubtful] = [this.guessed.get(file), topLevel.excuses === 'all'];
    if (!guess || isDoubtful) {
      this.report(fault, isDoubtful, 'a syntax error', startOf(file));
      return true;
    }
    if (!guess.isChecked) {
      const { features, limits } = this.options;
      guess.isChecked = true;
      checkSyntax(file, { features, nesting: limits.nesting }, this.sink);
      this.dynamism.guess('a condition', startOf(file));
    }
    return false;
  }

  meaning(fault: Diagnostic, { file, topLevel }: Reading): void {
    const isDoubtful = this.dynamism.isGuessing || topLevel.excuses === 'all';
    this.report(fault, isDoubtful, 'an error', startOf(file));
  }

  unknownName(fault: Diagnostic, { name, span }: Name, within: Definition, reading: Reading): void {
    const { mayDeclare, evaluatedWords } = this.dynamism;
    const isDoubtful = mayDeclare || !reading.topLevel.isMain;
    const owner = within.name === undefined || isDoubtful ? span.file : within;
    const reported = this.reported.get(owner) ?? new Set();
    if (reported.has(name)) return;
    this.reported.set(owner, reported.add(name));
    const what = `the unknown name ${name}`;
    if (evaluatedWords.has(name)) this.dynamism.giveUp(what, span);
    else this.report(fault, isDoubtful, what, span);
  }

  missingFile(name: string, span: Span): void {
    if (this.options.runsUpToFault) return;
    const hint = 'it is looked for again when the program runs; -I adds a directory';
    this.sink.warn('missing-file', `${name} is not on the load path`, span, hint);
  }
}
