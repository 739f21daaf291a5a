/** `eval`, `evalfile` and their kin. */
import {
  checkText,
  findFile,
  findModule,
  mayBeLibrary,
  type Found,
} from '../../compiler/slang/index.ts';
import { decodeSource, decodeText } from '../../compiler/source/decoding.ts';
import type { SourceFile } from '../../compiler/source/file.ts';
import * as runtime from '../../runtime/slang/index.ts';
import { compiling } from './errors.ts';
import { checkNamespaceName, currentNamespace } from './names.ts';
import { isWorthReusing, literalsIn, piecesOf, relocated, valueOf, type Pieces } from './reuse.ts';
import { currentSession, type Session } from './session.ts';

const STRING_NAME = '***string***';

/** Runs text with its literals in the boxes that its code reads them from. An `eval` that it is in keeps its own. */
function withLiterals({ program }: Session, pieces: Pieces, run: () => void): void {
  const boxes = program.literalBoxes(pieces.length >> 1);
  const outer: (runtime.Value | undefined)[] = [];
  for (let at = 0; at < pieces.length >> 1; at++) {
    outer.push(boxes[at].value);
    boxes[at].value = valueOf(pieces[2 * at + 1]);
  }
  try {
    run();
  } finally {
    for (let at = 0; at < outer.length; at++) boxes[at].value = outer[at];
  }
}

function evaluatePieces(session: Session, text: string, pieces: Pieces, namespace: string): void {
  const { program, load: outer, loads } = session;
  const pattern = session.patterns.find(
    `${namespace} ${outer.statementHooks} ${loads.length}`,
    pieces,
  );
  const { compiled, text: model } = pattern;
  if (compiled && pattern.generation === program.names.generation) {
    if (pattern.fixed.some((at) => pieces[at] !== pattern.pieces[at])) {
      return evaluatePieces(session, text, [text], namespace);
    }
    const { file, scope, statements } = compiled;
    const runAll = (): void => {
      for (const { run, code } of statements) {
        session.noteStatement(text === model ? code : () => relocated(code(), model!, text));
        run();
      }
    };
    return withLiterals(session, pieces, () => session.within({ ...outer, file, scope }, runAll));
  }

  const makesPattern = isWorthReusing(pattern, text);
  // Code that is run again unread could not be checked against what was compiled ahead of time.
  if (makesPattern) program.takeOver();
  const { sourceSize } = session.script.limits;
  const contents = runtime.isAscii(text) ? text : runtime.bytesOfString(text);
  const file = compiling(() => decodeText(STRING_NAME, contents, sourceSize, true));
  const load = session.loadOf(file, namespace);
  const literals = literalsIn(makesPattern ? pieces : []);
  withLiterals(session, makesPattern ? pieces : [], () => {
    const made = session.within(load, () => program.run(load, undefined, literals));
    Object.assign(pattern, {
      text,
      pieces,
      isReusable: made !== undefined,
      compiled: makesPattern ? made : undefined,
      generation: program.names.generation,
      fixed: [...literals.values()].map((index) => 2 * index + 1),
    });
  });
}

export function evaluateString(text: string, namespace = ''): void {
  const session = currentSession();
  const isSplit = !session.debugger.isOn && text.length <= session.script.limits.sourceSize;
  const { latest } = session.patterns;
  const pieces = !isSplit ? [text] : text === latest?.text ? latest.pieces : piecesOf(text);
  evaluatePieces(session, text, pieces, checkNamespaceName(namespace));
}

function find(name: string): Found {
  const { program, load, loads, script, pathOf, isEmbedded } = currentSession();
  // What a host runs stands in for the program's own file.
  const main = (isEmbedded && loads[1]?.file) || script.sources[0];
  const read = (path: string): SourceFile | undefined => {
    const contents = runtime.readSourceFile(runtime.byteStringOfText(path));
    return (
      contents && compiling(() => decodeSource(path, contents, script.limits.sourceSize, true))
    );
  };
  const search = { loadPath: [...program.loadPath], main, asker: load.file, pathOf, read };
  return findFile(
    runtime.textOfByteString(name),
    script,
    search,
    loads.map(({ file }) => file),
  );
}

function refuse(name: string, found: Found): never {
  return found.kind === 'nothing' && found.linkError
    ? runtime.raise(runtime.IMPORT_ERROR, runtime.byteStringOfText(found.linkError))
    : runtime.raise(runtime.OPEN_ERROR, `Unable to locate ${name} on load path`);
}

function loadLibraries(names: string[], namespace: string): void {
  const { program, linkage, isEmbedded } = currentSession();
  checkNamespaceName(namespace);
  for (const library of names) {
    if (!linkage.libraryCode(library)) {
      const reason = isEmbedded
        ? 'the host has not put it among its libraries'
        : `it is linked only into a program that has require ("${names.at(-1)}") in its text`;
      runtime.raise(runtime.IMPORT_ERROR, `Error linking to ${library}: ${reason}`);
    }
    program.names.declareLibrary(library, namespace);
    runtime.state.evaluateText = (
      linkage.linked as { evaluateString: typeof evaluateString }
    ).evaluateString;
  }
}

export function loadFile(name: string, namespace: string): void {
  const session = currentSession();
  const found = find(name);
  if (found.kind === 'libraries') return loadLibraries(found.names, namespace);
  if (found.kind !== 'file') return refuse(name, found);
  if (session.verboseLoading) runtime.writeMessage(`Loading ${session.pathOf(found.file)}`);
  session.run(found.file, checkNamespaceName(namespace));
}

export function evaluateFile(name: string, namespace = ''): void {
  loadFile(name, namespace);
  runtime.push(1);
}

function namespaceOf(given: runtime.Value | undefined): string {
  return given === undefined ? currentNamespace() : given === null ? '' : runtime.asString(given);
}

export function hasFeature(feature: string, namespace?: runtime.Value): boolean {
  return currentSession().program.hasFeature(
    runtime.textOfByteString(feature),
    namespaceOf(namespace),
  );
}

export function provideFeature(feature: string, namespace?: runtime.Value): void {
  currentSession().program.provide(runtime.textOfByteString(feature), namespaceOf(namespace));
}

export function requireFeature(feature: string, given?: runtime.Value, file = feature): void {
  const namespace = namespaceOf(given);
  if (hasFeature(feature, namespace)) return;
  loadFile(file, namespace);
  if (file === feature) provideFeature(feature, namespace);
}

export function autoload(written: string, file: string): void {
  const { program, load } = currentSession();
  const namespace = checkNamespaceName(written.slice(0, Math.max(written.indexOf('->'), 0)));
  if (mayBeLibrary(file) && find(file).kind === 'libraries') return loadFile(file, namespace);
  const span = { file: load.file, start: 0, end: 0 };
  const callable = compiling(() => program.names.declareAutoloaded(written, span));
  if (callable) runtime.loadOnFirstCall(callable, () => loadFile(file, namespace));
}

/** JavaScript can only be imported before a program starts, so the name must have been a literal. */
export function importModule(name: string, namespace = currentNamespace()): void {
  const { program, script, load, linkage, isEmbedded } = currentSession();
  const found = findModule(runtime.textOfByteString(name), script, load.file);
  if (found.kind === 'libraries') return loadLibraries(found.names, namespace);
  if (found.kind !== 'module') return refuse(name, found);
  if (!linkage.modules.has(found.specifier)) {
    const rule = isEmbedded
      ? 'an embedded script has only the JavaScript that its host defines'
      : 'a JavaScript module must be named by a literal';
    runtime.raise(runtime.IMPORT_ERROR, `Error linking to ${name}: ${rule}`);
  }
  program.names.importModule(found.specifier, checkNamespaceName(namespace));
}

/** There is no byte code. The file is checked, and copied to the name that its byte code would have. */
export function byteCompileFile(name: string): void {
  const found = find(name);
  const { file } = found.kind === 'file' ? found : refuse(name, found);
  compiling(() => checkText(file, currentSession().script));
  const contents = file.isMisencoded ? file.text : runtime.byteStringOfText(file.text);
  runtime.writeWholeFile(runtime.byteStringOfText(`${file.name}c`), contents);
}

const directoriesIn = (path: runtime.Value): string[] =>
  path === null ? [] : runtime.textOfByteString(runtime.asString(path)).split(':').filter(Boolean);

const loadPath = (): readonly string[] => currentSession().program.loadPath;
const changeLoadPath = (directories: string[]): unknown =>
  (currentSession().program.loadPath = directories);

export const getLoadPath = (): string => runtime.byteStringOfText(loadPath().join(':'));
export const setLoadPath = (path: string): unknown => changeLoadPath(directoriesIn(path));
export const appendToLoadPath = (path: runtime.Value): unknown =>
  changeLoadPath([...loadPath(), ...directoriesIn(path)]);
export const prependToLoadPath = (path: runtime.Value): unknown =>
  changeLoadPath([...directoriesIn(path), ...loadPath()]);

export function setVerboseLoading(level: number): number {
  const session = currentSession();
  const old = session.verboseLoading;
  // What was compiled ahead of time loads its files in silence.
  if (level !== 0) session.program.takeOver();
  session.verboseLoading = level;
  return old;
}
