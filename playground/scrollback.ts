/** The end of some output, which is all that the worker sends of a flood and all that the page keeps. */

export type Stream = 'stdout' | 'stderr' | 'input' | 'result' | 'note';

export interface Piece {
  stream: Stream;
  text: string;
}

const MOST_CHARACTERS = 200_000;
const MOST_LINES = 3_000;

export class Scrollback {
  /** Something has been dropped from its start. */
  isCut = false;
  private pieces: Piece[] = [];
  private addedSinceTrim = 0;

  add({ stream, text }: Piece): void {
    const last = this.pieces.at(-1);
    if (last?.stream === stream) last.text += text;
    else this.pieces.push({ stream, text });
    this.addedSinceTrim += text.length;
    if (this.addedSinceTrim > MOST_CHARACTERS) this.contents();
  }

  contents(): Piece[] {
    this.addedSinceTrim = 0;
    let [characters, lines] = [MOST_CHARACTERS, MOST_LINES];
    for (let at = this.pieces.length - 1; at >= 0; at--) {
      const { stream, text } = this.pieces[at];
      let start = text.length;
      // A change of stream costs the page as much as a line does.
      for (lines--; start > 0 && characters > 0; start--, characters--) {
        if (text[start - 1] === '\n' && start < text.length) lines--;
        if (lines < 0) break;
      }
      if (start === 0) continue;
      this.pieces.splice(0, at + 1, { stream, text: text.slice(start) });
      this.isCut = true;
      break;
    }
    return this.pieces;
  }
}
