/** The output pane. It is drawn at intervals, and only its end is kept, so no flood can freeze the page. */
import { Scrollback, type Piece, type Stream } from '../scrollback.ts';
import { byId, element } from './elements.ts';
import type { Place } from './problems.ts';

/** Between the end of one drawing and the start of the next, in milliseconds. */
const REST = 40;

const POSITION = /(?<=^|\()([^()\n:]+):(\d+):(\d+)/gm;

interface Sources {
  has(file: string): boolean;
  visit(place: Place): void;
}

export class Output {
  private readonly log = byId('output');
  private all = new Scrollback();
  private undrawn = new Scrollback();
  private isAtLineStart = true;
  private isDrawingDue = false;

  constructor(private readonly sources: Sources) {}

  clear(): void {
    this.all = new Scrollback();
    this.undrawn = new Scrollback();
    this.isAtLineStart = true;
    this.log.replaceChildren();
  }

  /** With `isCut`, something before these pieces has been dropped. */
  add(pieces: Piece[], isCut = false): void {
    if (isCut) this.all = Object.assign(new Scrollback(), { isCut });
    for (const piece of pieces) {
      const isOwnLine = piece.stream !== 'stdout' && piece.stream !== 'stderr';
      if (isOwnLine) this.endLine();
      this.append(piece);
    }
    if (!this.isDrawingDue) setTimeout(() => this.draw(), REST);
    this.isDrawingDue = true;
  }

  addLine(stream: Stream, text: string): void {
    this.endLine();
    this.add([{ stream, text: `${text}\n` }]);
  }

  private endLine(): void {
    if (!this.isAtLineStart) this.append({ stream: 'stdout', text: '\n' });
  }

  private append(piece: Piece): void {
    if (!piece.text) return;
    this.isAtLineStart = piece.text.endsWith('\n');
    this.all.add(piece);
    this.undrawn.add(piece);
  }

  /** Shows what is waiting. */
  draw(): void {
    const { log } = this;
    const follows = log.scrollHeight - log.scrollTop - log.clientHeight < 30;
    const [all, undrawn] = [this.all.contents(), this.undrawn.contents()];
    this.isDrawingDue = false;
    if (undrawn.length === 0) return;
    if (this.all.isCut) {
      const note: Piece = { stream: 'note', text: 'Earlier output has been dropped.\n' };
      log.replaceChildren(...[note, ...all].map((piece) => this.nodeOf(piece)));
    } else {
      log.append(...undrawn.map((piece) => this.nodeOf(piece)));
    }
    // Screen readers are spared a flood.
    log.ariaLive = this.all.isCut ? 'off' : 'polite';
    this.undrawn = new Scrollback();
    const end = log.scrollHeight;
    if (follows || undrawn.some(({ stream }) => stream === 'input')) log.scrollTop = end;
  }

  private nodeOf({ stream, text }: Piece): HTMLElement {
    const node = element('span', { className: stream });
    let done = 0;
    for (const found of stream === 'stderr' ? text.matchAll(POSITION) : []) {
      const [whole, file, line, column] = found;
      if (!this.sources.has(file)) continue;
      const onclick = (): void =>
        this.sources.visit({ file, line: Number(line), column: Number(column) });
      node.append(text.slice(done, found.index), element('button', { onclick }, whole));
      done = found.index + whole.length;
    }
    node.append(text.slice(done));
    return node;
  }
}
