/** `eval`, `evalfile` and their kin. */
import { UserFunction } from '../../compiler/slang/bindings.ts';
import { featureKey, specifierFrom } from '../../compiler/slang/directives.ts';
import {
  declareLibrary,
  isClientOf,
  libraryNamed,
  withRequirements,
} from '../../compiler/slang/libraries/index.ts';
import { declare } from '../../compiler/slang/resolver.ts';
import { GLOBAL } from '../../compiler/slang/scope.ts';
import { candidatePaths, javaScriptSpecifier } from '../../compiler/slang/search.ts';
import { checkSyntax } from '../../compiler/slang/syntax-check.ts';
import { decodeSource, decodeText } from '../../compiler/source/decoding.ts';
import type { SourceFile } from '../../compiler/source/file.ts';
import { directoryOf } from '../../compiler/source/paths.ts';
import * as runtime from '../../runtime/slang/index.ts';
import { checkNamespaceName, currentNamespace } from './names.ts';
import { compiling, currentSession, type Session } from './session.ts';

const STRING_NAME = '***string***';
const MOST_REMEMBERED = 256;

/** What strings were compiled to, while their names still mean the same. */
const remembered = new WeakMap<
  Session,
  { generation: number; code: Map<string, (() => void)[]> }
>();

export function evaluateString(text: string, namespace = ''): void {
  const session = currentSession();
  if (remembered.get(session)?.generation !== session.generation) {
    remembered.set(session, { generation: session.generation, code: new Map() });
  }
  const { code } = remembered.get(session)!;
  const key = `${checkNamespaceName(namespace)} ${session.load.statementHooks} ${text}`;
  const { sourceSize } = session.script.limits;
  const contents = runtime.isAscii(text) ? text : runtime.bytesOfString(text);
  const file = compiling(() => decodeText(STRING_NAME, contents, sourceSize, true));
  session.within(session.loadOf(file, namespace), () => {
    if (code.has(key)) return code.get(key)!.forEach((run) => run());
    const compiled = session.runStatements();
    if (code.size >= MOST_REMEMBERED) code.clear();
    if (compiled) code.set(key, compiled);
  });
}

/** A file that was built into the bundle serves if the real one is not there. */
function searchFor(written: string, isWanted = (_: SourceFile) => true): SourceFile | undefined {
  const { loadPath, load, script } = currentSession();
  const name = runtime.textOfByteString(written);
  for (const path of candidatePaths(name, loadPath, directoryOf(load.file.name))) {
    const contents = runtime.readSourceFile(runtime.byteStringOfText(path));
    const file =
      contents && compiling(() => decodeSource(path, contents, script.limits.sourceSize, true));
    if (file && isWanted(file)) return file;
  }
  return script.files.find(([each, file]) => each === name && isWanted(file))?.[1];
}

/** slsh has a file for each of these that imports it, so a script expects `require` to fail as that does. */
const ABSENT_MODULE = /^(fcntl|fork|onig|pcre|select|slsmg|socket|sysconf|termios|varray)(\.sl)?$/;

function findFile(name: string): SourceFile {
  const file = searchFor(name);
  if (!file && ABSENT_MODULE.test(name)) {
    runtime.raise(runtime.IMPORT_ERROR, `Error linking to ${name}: cellc has no such module`);
  }
  return file ?? runtime.raise(runtime.OPEN_ERROR, `Unable to locate ${name} on load path`);
}

/** The built-in library of that name, unless there is a file. A script `stats.sl` may require that library. */
function libraryInsteadOf(name: string): string | undefined {
  const { loads } = currentSession();
  const library = libraryNamed(name);
  const isOther = (found: SourceFile): boolean =>
    loads.every(({ file }) => file.text !== found.text) && !isClientOf(library!, found);
  return library && !searchFor(name, isOther) ? library : undefined;
}

function loadLibrary(name: string, namespace: string): void {
  const session = currentSession();
  const home = session.namespaces.obtain(checkNamespaceName(namespace) || GLOBAL);
  for (const library of withRequirements(name)) {
    if (!session.libraryCode(library)) {
      const reason = session.isEmbedded
        ? 'the host has not put it among its libraries'
        : `it is linked only into a program that has require ("${name}") in its text`;
      runtime.raise(runtime.IMPORT_ERROR, `Error linking to ${library}: ${reason}`);
    }
    const file = declareLibrary(library, home, session.namespaces);
    runtime.state.evaluateText = evaluateString;
    session.generation++;
    if (file) session.run(file, namespace);
  }
}

function loadFile(name: string, namespace: string): void {
  const library = libraryInsteadOf(name);
  if (library) return loadLibrary(library, namespace);
  const session = currentSession();
  const file = findFile(name);
  if (session.verboseLoading) runtime.writeMessage(`Loading ${session.pathOf(file)}`);
  session.run(file, checkNamespaceName(namespace));
}

export function evaluateFile(name: string, namespace = ''): void {
  loadFile(name, namespace);
  runtime.push(1);
}

function namespaceOf(given: runtime.Value | undefined): string {
  return given === undefined ? currentNamespace() : given === null ? '' : runtime.asString(given);
}

export function hasFeature(feature: string, namespace?: runtime.Value): boolean {
  return currentSession().features.has(featureKey(feature, namespaceOf(namespace)));
}

export function provideFeature(feature: string, namespace?: runtime.Value): void {
  currentSession().features.add(featureKey(feature, namespaceOf(namespace)));
}

export function requireFeature(feature: string, given?: runtime.Value, file = feature): void {
  const namespace = namespaceOf(given);
  if (hasFeature(feature, namespace)) return;
  loadFile(file, namespace);
  if (file === feature) provideFeature(feature, namespace);
}

export function autoload(written: string, file: string): void {
  const session = currentSession();
  const [, namespace = '', name] = /^(?:(.*?)->)?(.*)$/s.exec(written)!;
  const home = session.namespaces.obtain(checkNamespaceName(namespace) || GLOBAL);
  if (libraryInsteadOf(file)) return loadFile(file, namespace);
  const span = { file: session.load.file, start: 0, end: 0 };
  const binding = compiling(() => declare(home, new UserFunction(name), span));
  if (binding.definition) return;
  binding.varies = true;
  session.generation++;
  runtime.loadOnFirstCall(session.referenceTo(binding), () => loadFile(file, namespace));
}

/** JavaScript can only be imported before a program starts, so the name must have been a literal. */
export function importModule(name: string, namespace = currentNamespace()): void {
  const library = libraryNamed(name);
  if (library) return loadLibrary(library, namespace);
  const session = currentSession();
  const written = javaScriptSpecifier(runtime.textOfByteString(name));
  const specifier = written
    ? specifierFrom(session.script.main.name, written, session.load.file.name)
    : session.script.moduleNames?.find(([each]) => each === name)?.[1];
  if (!specifier || !session.modules.has(specifier)) {
    const rule = session.isEmbedded
      ? 'an embedded script has only the JavaScript that its host defines'
      : 'a JavaScript module must be named by a literal';
    const reason = written ? rule : `cellc has no such module, and found no ${name}-module.js`;
    runtime.raise(runtime.IMPORT_ERROR, `Error linking to ${name}: ${reason}`);
  }
  session.namespaces.obtain(checkNamespaceName(namespace) || GLOBAL).modules.unshift(specifier);
  session.generation++;
}

/** There is no byte code. The file is checked, and copied to the name that its byte code would have. */
export function byteCompileFile(name: string): void {
  const { features, limits } = currentSession().script;
  const file = findFile(name);
  compiling(() => checkSyntax(file, { features, nesting: limits.nesting }));
  const contents = file.isMisencoded ? file.text : runtime.byteStringOfText(file.text);
  runtime.writeWholeFile(runtime.byteStringOfText(`${file.name}c`), contents);
}

const directoriesIn = (path: runtime.Value): string[] =>
  path === null ? [] : runtime.textOfByteString(runtime.asString(path)).split(':').filter(Boolean);

export const getLoadPath = (): string =>
  runtime.byteStringOfText(currentSession().loadPath.join(':'));
export const setLoadPath = (path: string): unknown =>
  (currentSession().loadPath = directoriesIn(path));
export const appendToLoadPath = (path: runtime.Value): unknown =>
  currentSession().loadPath.push(...directoriesIn(path));
export const prependToLoadPath = (path: runtime.Value): unknown =>
  currentSession().loadPath.unshift(...directoriesIn(path));
export const getModulePath = (): string => currentSession().modulePath;
export const setModulePath = (path: string): unknown => (currentSession().modulePath = path);

export function setVerboseLoading(level: number): number {
  const session = currentSession();
  const old = session.verboseLoading;
  session.verboseLoading = level;
  return old;
}
