/** The REPL's line, with a history for each language. */
import type { LanguageName } from '../program.ts';
import { byId } from './elements.ts';
import { recall, remember } from './storage.ts';

const HISTORY_SIZE = 200;
const MOST_ROWS = 6;
const MOST_NAMES_LISTED = 60;

interface PromptListener {
  /** Says whether the text was taken. */
  evaluate(text: string): boolean;
  complete(text: string): void;
  list(names: string): void;
}

function commonStart(names: string[]): string {
  return names.reduce((common, name) => {
    while (!name.startsWith(common)) common = common.slice(0, -1);
    return common;
  });
}

export class Prompt {
  private readonly field = byId<HTMLTextAreaElement>('line');
  private key = '';
  private history: string[] = [];
  /** Where in the history the field's text is from. The end stands for `unsent`. */
  private position = 0;
  private unsent = '';

  constructor(private readonly listener: PromptListener) {
    this.field.oninput = () => this.fit();
    this.field.onkeydown = (event) => {
      const isPlain = !(event.shiftKey || event.ctrlKey || event.metaKey || event.altKey);
      if (isPlain && !event.isComposing && this.press(event.key)) event.preventDefault();
    };
    byId('evaluate').onclick = () => this.submit();
  }

  useLanguage(language: LanguageName): void {
    this.key = `history:${language}`;
    const stored = recall(this.key);
    this.history = Array.isArray(stored) ? stored.map(String) : [];
    this.position = this.history.length;
    byId('prompt-label').textContent = `${language}>`;
  }

  private get beforeCursor(): string {
    return this.field.value.slice(0, this.field.selectionStart);
  }

  /** Says whether the key was one of the prompt's. */
  private press(key: string): boolean {
    const { value, selectionEnd } = this.field;
    if (key === 'Enter') this.submit();
    else if (key === 'ArrowUp' && !this.beforeCursor.includes('\n')) this.browse(-1);
    else if (key === 'ArrowDown' && !value.includes('\n', selectionEnd)) this.browse(1);
    else if (key === 'Tab' && /[^\s()[\];]$/.test(this.beforeCursor)) {
      this.listener.complete(this.beforeCursor);
    } else return false;
    return true;
  }

  private submit(): void {
    const text = this.field.value;
    if (!text.trim() || !this.listener.evaluate(text)) return;
    this.setHistory([...this.history.filter((line) => line !== text), text]);
    this.setText('');
  }

  private setHistory(lines: string[]): void {
    this.history = lines.slice(-HISTORY_SIZE);
    this.position = this.history.length;
    remember(this.key, this.history);
  }

  private browse(step: number): void {
    const next = this.position + step;
    if (next < 0 || next > this.history.length) return;
    if (this.position === this.history.length) this.unsent = this.field.value;
    this.position = next;
    this.setText(this.history[next] ?? this.unsent);
  }

  private setText(text: string): void {
    this.field.value = text;
    this.fit();
  }

  private fit(): void {
    this.field.rows = Math.min(this.field.value.split('\n').length, MOST_ROWS);
  }

  /** Takes back a text that needs more lines, ahead of whatever has been typed since. */
  resume(text: string): void {
    this.setHistory(this.history.filter((line) => line !== text));
    this.setText(`${text}\n${this.field.value}`);
  }

  /** `names` may each take the place of `start`, which ends `text`. */
  offer(text: string, names: string[], start: string): void {
    if (text !== this.beforeCursor || names.length === 0) return;
    const added = commonStart(names).slice(start.length);
    this.field.setRangeText(added, text.length, text.length, 'end');
    if (added || names.length === 1) return;
    const more = names.length > MOST_NAMES_LISTED ? '  …' : '';
    this.listener.list(names.slice(0, MOST_NAMES_LISTED).join('  ') + more);
  }
}
