/** The page's hold on the worker that runs a program. Each run has a new one. */
import { showPlots } from 'cellc/runtime';
import type { Files, RunnerReply, RunnerRequest } from '../messages.ts';
import type { Program } from '../program.ts';
import { startWorker } from './workers.ts';

/** How long a control loop has to reach its safe state, in milliseconds. */
const GRACE = 1500;

export type Activity = 'idle' | 'running' | 'looping' | 'evaluating';

export type RunnerEvent =
  | RunnerReply
  | { kind: 'plot' }
  | { kind: 'picking' }
  | { kind: 'broken'; reason: string }
  /** The worker has been ended, and its definitions with it. */
  | { kind: 'killed' };

type Message = RunnerReply | { kind?: undefined; cellcPlot?: string };

export class Runner {
  /** Stop has been asked for. */
  isStopping = false;
  private readonly worker: Worker;
  private readonly stopShowingPlots: () => void;
  private isClosed = false;
  private phase: Exclude<Activity, 'evaluating'> = 'idle';
  private linesWaiting = 0;
  private deadline: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly program: Program,
    files: Files,
    plot: HTMLElement,
    private readonly listener: (event: RunnerEvent) => void,
  ) {
    this.worker = startWorker((reason) => {
      this.close();
      listener({ kind: 'broken', reason });
    });
    // This listens first, since the plot must be in sight before it can be given the focus.
    this.worker.onmessage = ({ data }) => this.receive(data);
    this.stopShowingPlots = showPlots(this.worker, plot);
    this.send({ kind: 'open', program, files });
  }

  get activity(): Activity {
    if (this.isClosed) return 'idle';
    return this.linesWaiting > 0 ? 'evaluating' : this.phase;
  }

  get isOpen(): boolean {
    return !this.isClosed;
  }

  send(request: RunnerRequest): void {
    if (request.kind === 'run') this.phase = 'running';
    if (request.kind === 'line') this.linesWaiting++;
    this.worker.postMessage(request);
  }

  private receive(message: Message): void {
    if (this.isClosed) return;
    if (!message.kind) return this.listener({ kind: message.cellcPlot ? 'plot' : 'picking' });
    if (message.kind === 'looping') this.phase = 'looping';
    if (message.kind === 'evaluated' || message.kind === 'incomplete') this.linesWaiting--;
    if (message.kind === 'ran') {
      this.phase = 'idle';
      clearTimeout(this.deadline);
    }
    this.listener(message);
  }

  /** A control loop is asked first. Nothing else can hear, so its worker is ended. */
  stop(): void {
    const kill = (): void => {
      this.close();
      this.listener({ kind: 'killed' });
    };
    if (this.activity === 'idle') return;
    if (this.activity !== 'looping' || this.isStopping) return kill();
    this.isStopping = true;
    this.send({ kind: 'stop' });
    this.deadline = setTimeout(kill, GRACE);
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.deadline);
    this.worker.terminate();
    this.stopShowingPlots();
  }
}
