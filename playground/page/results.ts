/** Running: the Run and Stop buttons, the prompt, and all that shows what a program does. */
import type { Files, Outcome, RunnerRequest } from '../messages.ts';
import type { Program } from '../program.ts';
import type { Piece } from '../scrollback.ts';
import { BoardView } from './board.ts';
import { byId } from './elements.ts';
import { showFigure, showView } from './layout.ts';
import { Output } from './output.ts';
import { problemOf, problemsInReport, type Place, type Problem } from './problems.ts';
import { Prompt } from './prompt.ts';
import { Runner, type RunnerEvent } from './runner.ts';
import { durationOf } from './sizes.ts';

interface Workspace {
  program(): Program;
  files(): Files;
  showWritten(files: Files): void;
  /** The problems are in the program as it was run, which may have been edited since. */
  failed(program: Program, problems: Problem[]): void;
  visit(place: Place): void;
}

type Ending = [text: string, tone: 'plain' | 'good' | 'bad'];

const ACTIVITIES = {
  running: 'Running…',
  looping: 'In its control loop…',
  evaluating: 'Evaluating…',
};

function endingOf({ milliseconds, exitStatus, report }: Outcome): Ending {
  if (report !== undefined) return ['Failed', 'bad'];
  if (exitStatus) return [`Exited with status ${exitStatus}`, 'bad'];
  return [`Finished in ${durationOf(milliseconds)}`, 'good'];
}

export class Results {
  private runner: Runner | undefined;
  private ending: Ending = ['', 'plain'];
  private hasLoggedError = false;
  private readonly plot = byId('plot');
  private readonly board = new BoardView((number, value) =>
    this.tell({ kind: 'pin', number, value }),
  );
  private readonly output = new Output({
    has: (file) => this.sourceNames().includes(file),
    visit: (place) => this.workspace.visit(place),
  });
  private readonly prompt = new Prompt({
    evaluate: (text) => this.evaluate(text),
    complete: (text) => this.openRunner().send({ kind: 'complete', text }),
    list: (names) => this.output.addLine('note', names),
  });

  constructor(private readonly workspace: Workspace) {
    byId('clear').onclick = () => this.output.clear();
    // A touch screen has neither the key nor the button that end the picking of points.
    byId('end-picking').onclick = () =>
      this.plot.dispatchEvent(new KeyboardEvent('keydown', { key: 'Escape' }));
  }

  /** Forgets the last run. */
  reset(): void {
    this.runner?.close();
    this.runner = undefined;
    this.hasLoggedError = false;
    this.ending = ['', 'plain'];
    this.output.clear();
    this.plot.replaceChildren();
    this.board.show([]);
    this.workspace.showWritten(new Map());
    this.prompt.useLanguage(this.workspace.program().language);
    this.showStatus();
  }

  run(): void {
    this.reset();
    this.openRunner().send({ kind: 'run' });
    this.showStatus();
    showView('result');
  }

  stop(): void {
    this.runner?.stop();
  }

  tell(request: RunnerRequest): void {
    this.runner?.send(request);
  }

  private openRunner(): Runner {
    if (this.runner?.isOpen) return this.runner;
    const { workspace } = this;
    return (this.runner = new Runner(workspace.program(), workspace.files(), this.plot, (event) =>
      this.receive(event),
    ));
  }

  private evaluate(text: string): boolean {
    if (this.runner?.activity === 'running') {
      this.output.addLine('note', 'The program is still running. Wait for it, or press Stop.');
      return false;
    }
    this.openRunner().send({ kind: 'line', text });
    this.showStatus();
    return true;
  }

  private sourceNames(): string[] {
    return this.workspace.program().sources.map(({ name }) => name);
  }

  private receive(event: RunnerEvent): void {
    switch (event.kind) {
      case 'output':
        this.output.add(event.pieces, event.isCut);
        return this.underlineLogged(event.pieces);
      case 'plot':
        return showFigure('plot');
      case 'picking':
        showFigure('plot');
        return showView('result');
      case 'pins':
        showFigure('board');
        return this.board.show(event.pins);
      case 'written':
        return this.workspace.showWritten(event.files);
      case 'completions':
        return this.prompt.offer(event.text, event.names, event.start);
      case 'incomplete':
        this.prompt.resume(event.text);
        break;
      case 'looping':
        break;
      case 'ran':
        this.ending = this.runner!.isStopping ? ['Stopped', 'plain'] : endingOf(event.outcome);
        this.showFailure(event.outcome);
        break;
      case 'evaluated':
        this.showFailure(event.outcome);
        break;
      case 'killed':
        this.ending = ['Stopped', 'plain'];
        this.output.addLine('note', 'Stopped. The prompt starts again with no definitions.');
        break;
      case 'broken':
        this.ending = ['Failed', 'bad'];
        this.output.addLine('stderr', `The program could not be run. ${event.reason}`);
        break;
    }
    this.showStatus();
  }

  private showFailure({ report, diagnostic }: Outcome): void {
    if (report === undefined) return;
    this.output.addLine('stderr', report);
    if (!diagnostic) this.underline(report);
    else this.workspace.failed(this.runner!.program, [problemOf(diagnostic)]);
  }

  /** A control loop logs its errors and goes on, so only its first is shown in the source. */
  private underlineLogged(pieces: Piece[]): void {
    for (const { stream, text } of pieces) {
      if (stream === 'stderr') this.hasLoggedError ||= this.underline(text);
    }
  }

  /** Says whether the report had a place in the source. */
  private underline(report: string): boolean {
    const problems = problemsInReport(report, this.sourceNames());
    if (problems.length > 0) this.workspace.failed(this.runner!.program, problems);
    return problems.length > 0;
  }

  private showStatus(): void {
    const activity = this.runner?.activity ?? 'idle';
    const [text, tone] = activity === 'idle' ? this.ending : [ACTIVITIES[activity], 'busy'];
    // An empty figure stays during a run, so that the panes do not jump each time.
    const isEmpty = !this.plot.hasChildNodes() && !byId('pins').hasChildNodes();
    if (activity === 'idle' && this.runner && isEmpty) showFigure(undefined);
    this.output.draw();
    byId('status').textContent = text;
    byId('status').dataset.tone = tone;
    byId<HTMLButtonElement>('stop').disabled = activity === 'idle';
  }
}
