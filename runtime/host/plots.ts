/** Showing plots in a page and taking clicks on them, for a script in the page or in a worker. */
import type { Click, HostOptions } from './options.ts';

export type PlotOptions = Required<Pick<HostOptions, 'plot' | 'pick'>>;

interface PlotMessage {
  cellcPlot?: string;
  /** The page puts a state and a click here, while the worker waits. */
  cellcPick?: SharedArrayBuffer;
}

const [WAITING, PICKED, ENDED] = [0, 1, 2];

/** An element that holds the latest plot. */
class PlotView {
  /** Set while clicks are wanted. It is given null when the user has had enough. */
  private listener: ((click: Click | null) => void) | undefined = undefined;
  private pointer: MouseEvent | undefined = undefined;
  private pending: string | undefined = undefined;

  constructor(
    private readonly container: HTMLElement,
    signal?: AbortSignal,
  ) {
    const on = <Name extends keyof HTMLElementEventMap>(
      name: Name,
      action: (event: HTMLElementEventMap[Name]) => void,
    ): void => container.addEventListener(name, action, { signal });
    on('pointermove', (event) => (this.pointer = event));
    on('click', (event) => this.answer(event, event));
    on('contextmenu', (event) => this.answer(event, null));
    on('keydown', (event) => {
      if (event.key === ' ' && this.pointer) this.answer(event, this.pointer);
      else if (event.key === 'q' || event.key === 'Escape') this.answer(event, null);
    });
  }

  /** A page cannot paint while a script runs, so only the last of its redraws is parsed. */
  show(svg: string): void {
    if (this.pending === undefined) queueMicrotask(() => this.replace());
    this.pending = svg;
  }

  private replace(): void {
    const plot = new DOMParser().parseFromString(this.pending!, 'image/svg+xml').documentElement;
    this.pending = undefined;
    this.container.replaceChildren(plot);
    Object.assign(plot.style, { maxWidth: '100%', height: 'auto' });
  }

  listen(listener: PlotView['listener']): void {
    this.listener = listener;
  }

  private answer(event: Event, place: MouseEvent | null): void {
    const matrix = this.container.querySelector('svg')?.getScreenCTM();
    if (!this.listener || !matrix) return;
    event.preventDefault();
    const point =
      place && new DOMPoint(place.clientX, place.clientY).matrixTransform(matrix.inverse());
    this.listener(point && { x: point.x, y: point.y });
  }
}

/** For a script on the page's own thread. It cannot wait, so it takes the clicks since the last redraw. */
export function plotsInPage(): PlotOptions {
  let view: PlotView | undefined;
  let clicks: Click[] = [];
  return {
    plot(svg) {
      if (!view) {
        const parent = document.body ?? document.documentElement;
        const container =
          document.getElementById('chips') ?? parent.appendChild(document.createElement('div'));
        view = new PlotView(Object.assign(container, { id: 'chips' }));
        view.listen((click) => (click ? clicks.push(click) : (clicks = [])));
      }
      clicks = [];
      view.show(svg);
    },
    pick: (remaining) =>
      clicks.length >= remaining
        ? clicks.shift()!
        : `${clicks.length} of ${remaining} points have been clicked, and only a script in a worker can wait for more`,
  };
}

/** For a script in a worker: the hooks that reach `showPlots` in its page. */
export function plotsToPage(): PlotOptions {
  const send = (message: PlotMessage): void => postMessage(message);
  return {
    plot: (svg) => send({ cellcPlot: svg }),
    pick() {
      if (!crossOriginIsolated) {
        return 'a worker can wait for clicks only in a page that is cross-origin isolated';
      }
      const buffer = new SharedArrayBuffer(24);
      const status = new Int32Array(buffer, 0, 1);
      send({ cellcPick: buffer });
      Atomics.wait(status, 0, WAITING);
      const [x, y] = new Float64Array(buffer, 8);
      return Atomics.load(status, 0) === PICKED ? { x, y } : null;
    },
  };
}

/**
 * Shows a worker's plots in an element, and passes it the clicks that it waits for. The element has
 * the attribute `data-picking` meanwhile. Gives a function that stops all this.
 */
export function showPlots(worker: Worker, container: HTMLElement): () => void {
  const controller = new AbortController();
  const view = new PlotView(container, controller.signal);
  let waiting: SharedArrayBuffer | undefined;
  function waitWith(buffer: SharedArrayBuffer | undefined): void {
    waiting = buffer;
    view.listen(buffer && answer);
    container.toggleAttribute('data-picking', !!buffer);
    container.style.cursor = buffer ? 'crosshair' : '';
    if (buffer) Object.assign(container, { tabIndex: 0 }).focus({ preventScroll: true });
  }
  function answer(click: Click | null): void {
    if (!waiting) return;
    const status = new Int32Array(waiting, 0, 1);
    if (click) new Float64Array(waiting, 8).set([click.x, click.y]);
    Atomics.store(status, 0, click ? PICKED : ENDED);
    Atomics.notify(status, 0);
    waitWith(undefined);
  }
  const receive = ({ data }: MessageEvent<PlotMessage | null>): void => {
    if (data?.cellcPlot) view.show(data.cellcPlot);
    if (data?.cellcPick) waitWith(data.cellcPick);
  };
  worker.addEventListener('message', receive, { signal: controller.signal });
  return () => {
    answer(null);
    controller.abort();
  };
}
