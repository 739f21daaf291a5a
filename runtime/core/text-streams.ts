import { checkAllocation } from '#limits';
import { codeAt } from './unicode.ts';

export const END_OF_INPUT = -1;

/** How text becomes bytes. With `latin1`, each code unit is a byte already. */
export type Encoding = 'utf8' | 'latin1';

export interface TextOutput {
  /** Text that is urgent must not be lost, even if the process is killed. */
  write(text: string, isUrgent?: boolean): void;
  flush(): void;
}

/** Buffered text output. */
export class TextWriter implements TextOutput {
  private text = '';

  /** `capacity` is how much may wait; a line-buffered writer also flushes at each line's end. */
  constructor(
    private readonly sink: (text: string) => void,
    private readonly capacity: number,
    private readonly lineBuffered = false,
  ) {}

  write(text: string): void {
    this.text += text;
    if (this.text.length > this.capacity || (this.lineBuffered && text.indexOf('\n') >= 0)) {
      this.flush();
    }
  }

  flush(): void {
    const { text } = this;
    if (text) {
      this.text = '';
      this.sink(text);
    }
  }
}

/** A line that is longer than this is written in parts. */
const LONGEST_LINE = 0x4000;

export function lineWriter(sink: (text: string) => void, _encoding?: Encoding): TextOutput {
  return new TextWriter(sink, LONGEST_LINE, true);
}

/** Buffered text input, by code point. */
export class TextReader {
  position = 0;
  /** How many code units came before `text`. */
  consumed = 0;

  /** `source` gives whole characters, and the empty string at the end. */
  constructor(
    public text: string,
    private readonly source?: () => string,
  ) {}

  /** Makes sure that there is text at `position`, unless the input has ended. */
  fill(): boolean {
    if (this.position < this.text.length) return true;
    if (!this.source) return false;
    const text = this.source();
    this.consumed += this.text.length;
    this.text = text;
    this.position = 0;
    return text !== '';
  }

  peek(): number {
    return this.fill() ? codeAt(this.text, this.position) : END_OF_INPUT;
  }

  read(): number {
    const code = this.peek();
    if (code !== END_OF_INPUT) this.position += code > 0xffff ? 2 : 1;
    return code;
  }

  /** Reads up to the first code unit that `stops` accepts, which is left unread. */
  readUntil(stops: (unit: number) => boolean): string {
    let result = '';
    while (this.fill()) {
      const { text, position: start } = this;
      let end = start;
      while (end < text.length && !stops(text.charCodeAt(end))) end++;
      result += text.slice(start, end);
      checkAllocation(result.length);
      this.position = end;
      if (end < text.length) break;
    }
    return result;
  }
}
