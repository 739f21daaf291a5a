/** The source pane: an editor, with a tab for each of the program's files. */
import { indentWithTab } from '@codemirror/commands';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { EditorState } from '@codemirror/state';
import { EditorView, keymap, placeholder, tooltips, type ViewUpdate } from '@codemirror/view';
import { basicSetup } from 'codemirror';
import type { Program, SourceText } from '../program.ts';
import { byId, element } from './elements.ts';
import { offsetOf, underlineOf, type Place, type Problem } from './problems.ts';
import { highlighting, syntaxOf } from './syntax/index.ts';

interface EditorListener {
  edited(sources: SourceText[]): void;
  moved(file: string, line: number): void;
}

function belowToolbar({ dom }: EditorView): DOMRect {
  const { top } = dom.getBoundingClientRect();
  return new DOMRect(0, top, innerWidth, innerHeight - top);
}

export class Editor {
  private readonly view = new EditorView({ parent: byId('editor') });
  /** Each has its own selection and history. */
  private states = new Map<string, EditorState>();
  private shown = '';
  private problems: Problem[] = [];

  constructor(private readonly listener: EditorListener) {}

  open({ language, sources }: Program): void {
    const stateOf = ({ name, text }: SourceText): EditorState =>
      EditorState.create({
        doc: text,
        extensions: [
          lintGutter(),
          basicSetup,
          keymap.of([indentWithTab]),
          syntaxOf(language),
          highlighting,
          tooltips({ tooltipSpace: belowToolbar }),
          placeholder('Write a program here, and press Run.'),
          EditorView.contentAttributes.of({ 'aria-label': `Source of ${name}` }),
          EditorView.updateListener.of((update) => this.noteUpdate(update)),
        ],
      });
    this.states = new Map(sources.map((source) => [source.name, stateOf(source)]));
    this.problems = [];
    byId('source-tabs').replaceChildren(
      ...sources.map(({ name }) => element('button', { onclick: () => this.show(name) }, name)),
    );
    this.show(sources[0].name);
    this.view.scrollDOM.scrollTo(0, 0);
  }

  private show(name: string): void {
    this.shown = name;
    this.view.setState(this.states.get(name)!);
    this.underline(this.problems);
    for (const tab of Array.from(byId('source-tabs').children)) {
      tab.ariaPressed = String(tab.textContent === name);
    }
  }

  private noteUpdate({ state, docChanged, selectionSet }: ViewUpdate): void {
    this.states.set(this.shown, state);
    if (docChanged) {
      this.listener.edited([...this.states].map(([name, { doc }]) => ({ name, text: `${doc}` })));
    } else if (selectionSet) {
      this.listener.moved(this.shown, state.doc.lineAt(state.selection.main.head).number);
    }
  }

  underline(problems: Problem[]): void {
    this.problems = problems;
    const { state } = this.view;
    const own = problems.filter(({ file }) => file === this.shown);
    this.view.dispatch(
      setDiagnostics(
        state,
        own.map((problem) => underlineOf(problem, state.doc)),
      ),
    );
  }

  /** With `takesCursor`, the user has asked to go there. */
  reveal({ file, line, column }: Place, takesCursor: boolean): void {
    if (!this.states.has(file)) return;
    if (file !== this.shown) this.show(file);
    const anchor = offsetOf(this.view.state.doc, line, column);
    this.view.dispatch({
      selection: takesCursor ? { anchor } : undefined,
      effects: EditorView.scrollIntoView(anchor, { yMargin: 60 }),
    });
    if (takesCursor) this.view.focus();
  }
}
