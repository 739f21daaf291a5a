/** Compiles the program as it is edited, in a worker of its own, so that a running one is no hindrance. */
import type { Listing } from 'cellc/internal/listing';
import type { CompilerRequest } from '../messages.ts';
import { startWorker } from './workers.ts';

/** In milliseconds: the pause in typing that is waited for, and how long outdated work may go on. */
const PAUSE = 300;
const PATIENCE = 5000;

interface CompilerListener {
  compiled(listing: Listing): void;
  failed(reason: string): void;
}

export class Compiler {
  private worker: Worker | undefined;
  private isBusy = false;
  private waiting: CompilerRequest | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly listener: CompilerListener) {}

  /** Only the latest request is answered. */
  request(request: CompilerRequest): void {
    this.waiting = request;
    this.sendAfter(this.isBusy ? PATIENCE : PAUSE);
  }

  private sendAfter(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.isBusy) this.discardWorker();
      this.isBusy = true;
      (this.worker ??= this.newWorker()).postMessage(this.waiting);
      this.waiting = undefined;
    }, milliseconds);
  }

  private newWorker(): Worker {
    const worker = startWorker((reason) => {
      this.discardWorker();
      this.finish(() => this.listener.failed(`The compiler failed. ${reason}`));
    });
    worker.onmessage = ({ data }) => this.finish(() => this.listener.compiled(data));
    return worker;
  }

  private discardWorker(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }

  private finish(tell: () => void): void {
    this.isBusy = false;
    if (this.waiting) this.sendAfter(PAUSE);
    else tell();
  }
}
