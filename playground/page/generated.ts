/** The JavaScript pane, which marks the lines that came from the source's current one. */
import { javascriptLanguage } from '@codemirror/lang-javascript';
import { Compartment, EditorState } from '@codemirror/state';
import { Decoration, EditorView, lineNumbers } from '@codemirror/view';
import type { LineOrigin, Listing } from 'cellc/internal/listing';
import { minimalSetup } from 'codemirror';
import { byId } from './elements.ts';
import { sizeOf } from './sizes.ts';
import { highlighting } from './syntax/index.ts';

const LINKED = Decoration.line({ class: 'linked-line' });

export class GeneratedCode {
  private readonly marks = new Compartment();
  private origins: LineOrigin[] = [];
  private readonly view = new EditorView({
    parent: byId('generated'),
    extensions: [
      minimalSetup,
      lineNumbers(),
      javascriptLanguage,
      highlighting,
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ 'aria-label': 'Generated JavaScript', inputmode: 'none' }),
      this.marks.of([]),
    ],
  });

  /** The code that is there stays, dimmed, until there is newer. */
  showStale(reason: string): void {
    this.origins = [];
    byId('generated').classList.add('stale');
    byId('generated-status').textContent = reason;
  }

  clear(): void {
    this.replace('');
    this.showStale('Compiling…');
  }

  show({ code, origins, diagnostics }: Listing): void {
    if (code === undefined) {
      const error = diagnostics.find(({ severity }) => severity === 'error');
      return this.showStale(error ? `Line ${error.line}: ${error.message}` : 'There is no code.');
    }
    this.origins = origins;
    this.replace(code);
    byId('generated').classList.remove('stale');
    byId('generated-status').textContent = `${sizeOf(new Blob([code]).size)}, without the runtime`;
  }

  private replace(code: string): void {
    const { scrollDOM, state } = this.view;
    const { scrollTop } = scrollDOM;
    this.view.dispatch({
      changes: { from: 0, to: state.doc.length, insert: code },
      effects: this.marks.reconfigure([]),
    });
    scrollDOM.scrollTop = scrollTop;
  }

  follow(file: string, line: number): void {
    const { doc } = this.view.state;
    const own = this.origins.filter((origin) => origin.file === file && origin.line === line);
    const starts = [...new Set(own.map(({ generated }) => doc.line(generated).from))];
    const marks = Decoration.set(starts.map((start) => LINKED.range(start)));
    this.view.dispatch({
      effects: [
        this.marks.reconfigure(EditorView.decorations.of(marks)),
        ...starts.slice(0, 1).map((start) => EditorView.scrollIntoView(start, { yMargin: 90 })),
      ],
    });
  }
}
