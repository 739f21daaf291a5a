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
import { currentSession } from './session.ts';

const STRING_NAME = '***string***';
const MOST_REMEMBERED = 256;

export function evaluateString(text: string, namespace = ''): void {
  const session = currentSession();
  const { program } = session;
  const key = `${checkNamespaceName(namespace)} ${session.load.statementHooks} ${text}`;
  // Code that is run again unread could not be checked against what was compiled ahead of time.
  if (session.remembered.code.has(key)) program.takeOver();
  const { generation } = program.names;
  if (session.remembered.generation !== generation) {
    session.remembered = { generation, code: new Map() };
  }
  const { code } = session.remembered;
  const { sourceSize } = session.script.limits;
  const contents = runtime.isAscii(text) ? text : runtime.bytesOfString(text);
  const file = compiling(() => decodeText(STRING_NAME, contents, sourceSize, true));
  const load = session.loadOf(file, namespace);
  session.within(load, () => {
    if (code.has(key)) return code.get(key)!.forEach((run) => run());
    const compiled = program.run(load);
    if (code.size >= MOST_REMEMBERED) code.clear();
    if (compiled) code.set(key, compiled);
  });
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
