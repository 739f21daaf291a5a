/** The playground's page: it holds the current program, and connects the panes. */
import type { Entry } from '../examples.ts';
import { isSameProgram, languageOfFile, type Program } from '../program.ts';
import { Compiler } from './compiler.ts';
import { Editor } from './editor.ts';
import { byId } from './elements.ts';
import { FileStrip } from './files.ts';
import { GeneratedCode } from './generated.ts';
import { arrangePanes, showFigure, showView } from './layout.ts';
import { dismissNotice } from './notices.ts';
import { Picker } from './picker.ts';
import { problemOf, type Problem } from './problems.ts';
import { Results } from './results.ts';
import { followLinks, offerSharing } from './sharing.ts';
import * as shelf from './shelf.ts';
import { offerThemes } from './theme.ts';

let current: Entry;
let compilerProblems: Problem[] = [];
let runProblems: Problem[] = [];

const generated = new GeneratedCode();

const picker = new Picker((entry) => {
  dismissNotice();
  open(entry);
});

const editor = new Editor({
  edited(sources) {
    current = { ...current, sources };
    compilerProblems = runProblems = [];
    shelf.save(current);
    picker.show(current);
    compile();
  },
  moved: (file, line) => generated.follow(file, line),
});

const compiler = new Compiler({
  compiled(listing) {
    generated.show(listing);
    compilerProblems = listing.diagnostics.map(problemOf);
    underline();
  },
  failed: (reason) => generated.showStale(reason),
});

const files = new FileStrip({
  changed(name, contents) {
    results.tell({ kind: 'file', name, contents });
    compile();
  },
  edit(name, text) {
    adopt({ language: languageOfFile(name, current.language)!, sources: [{ name, text }] });
  },
});

const results = new Results({
  program: () => current,
  files: () => files.added,
  showWritten: (written) => files.showWritten(written),
  failed(program, problems) {
    if (!isSameProgram(program, current)) return;
    runProblems = problems;
    underline();
    editor.reveal(problems[0], false);
  },
  visit(place) {
    showView('source');
    editor.reveal(place, true);
  },
});

function compile(): void {
  compiler.request({ kind: 'compile', program: current, files: files.added });
}

/** A run that is refused repeats what the compiler has said. */
function underline(): void {
  const isRepeated = ({ file, line, column }: Problem): boolean =>
    runProblems.some((each) => each.file === file && each.line === line && each.column === column);
  editor.underline([...compilerProblems.filter((each) => !isRepeated(each)), ...runProblems]);
}

function showSource(entry: Entry): void {
  current = entry;
  compilerProblems = runProblems = [];
  picker.show(entry);
  editor.open(entry);
  generated.clear();
  compile();
}

function open(entry: Entry): void {
  shelf.noteOpened(entry);
  showSource(entry);
  results.reset();
  showFigure(undefined);
  showView('source');
}

/** Says whether the program will outlast the page. */
function adopt(program: Program): boolean {
  const entry = shelf.entryFor(program);
  const isStored = shelf.save(entry);
  open(entry);
  return isStored;
}

function run(): void {
  dismissNotice();
  runProblems = [];
  underline();
  results.run();
}

/** This captures, since the editor has another use for Ctrl-Enter. */
function onKey(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || !['Enter', '.'].includes(event.key)) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.key === 'Enter') run();
  else results.stop();
}

addEventListener('keydown', onKey, true);
byId('run').onclick = run;
byId('stop').onclick = () => results.stop();
byId('dismiss').onclick = dismissNotice;
if (/Mac|iP/.test(navigator.platform)) byId('run-key').textContent = '⌘ Enter';
offerThemes();
arrangePanes();
offerSharing(() => current);
open(shelf.latestEntry());
followLinks(adopt);
shelf.whenAnotherTabEdits((id) => {
  const entry = id === current.id && shelf.entryWith(id);
  if (entry) showSource(entry);
});
