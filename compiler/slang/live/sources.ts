/** Finding what a running program asks for by name, and reading text that is not to be run. */
import { CompileError } from '../../source/diagnostics.ts';
import type { SourceFile } from '../../source/file.ts';
import { DEFAULT_LIMITS } from '../../source/limits.ts';
import { isNamespaceName } from '../analysis/scope.ts';
import {
  absentModuleMessage,
  fileOrLibrary,
  filesNamed,
  javaScriptSpecifier,
  missingModuleMessage,
  specifierFrom,
  type Search,
} from '../analysis/search.ts';
import { libraryNamed, withRequirements } from '../libraries/index.ts';
import type { Script } from '../script.ts';
import { checkSyntax } from '../syntax/check.ts';
import { ExpressionParser } from '../syntax/expressions.ts';
import { Lexer } from '../syntax/lexer.ts';
import { splitDollars } from '../syntax/literals.ts';
import { guessedConditions } from '../syntax/preprocessor.ts';
import { KEYWORDS, Tokens } from '../syntax/tokens.ts';
import type { Expression } from '../syntax/tree.ts';

export type Found =
  | { kind: 'file'; file: SourceFile }
  /** A built-in library, after those that it requires. */
  | { kind: 'libraries'; names: string[] }
  | { kind: 'module'; specifier: string }
  /** With a `linkError`, it is a module of slsh's that cellc lacks. */
  | { kind: 'nothing'; linkError: string | undefined };

const librariesFor = (name: string): Found => ({
  kind: 'libraries',
  names: withRequirements(name),
});

/** For `evalfile` and `require`. A file that was built into the bundle serves if the real one is not there. */
export function findFile(
  name: string,
  script: Script,
  search: Search,
  loading: SourceFile[],
): Found {
  function* candidates(): Generator<SourceFile, undefined> {
    yield* filesNamed(name, search);
    for (const [each, source] of script.files) if (each === name) yield script.sources[source];
  }
  const found = fileOrLibrary(name, candidates(), loading);
  if (found === undefined) return { kind: 'nothing', linkError: absentModuleMessage(name) };
  return typeof found === 'string' ? librariesFor(found) : { kind: 'file', file: found };
}

/** For `import`, in the file `asker`. */
export function findModule(
  name: string,
  { sources, moduleNames }: Script,
  asker: SourceFile,
): Found {
  const library = libraryNamed(name);
  if (library) return librariesFor(library);
  const written = javaScriptSpecifier(name);
  const specifier = written
    ? specifierFrom(sources[0].name, written, asker.name)
    : moduleNames.find(([each]) => each === name)?.[1];
  return specifier
    ? { kind: 'module', specifier }
    : { kind: 'nothing', linkError: missingModuleMessage(name) };
}

export const mayBeLibrary = (name: string): boolean => libraryNamed(name) !== undefined;

/** Throws the first fault. */
export function checkText(file: SourceFile, { features, limits }: Script): void {
  checkSyntax(file, { features, nesting: limits.nesting });
}

/** Whether more lines could not mend it, as a prompt needs to know. */
export function isComplete(text: string): boolean {
  try {
    checkSyntax({ name: '', text }, { features: [], nesting: DEFAULT_LIMITS.nesting });
    return true;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const { message, source, column } = error.diagnostic;
    // A string in quotation marks ends with its line.
    return !/never closed|the end of the file/.test(message) || /["']/.test(source[column - 1]);
  }
}

/** Expressions, with semicolons or commas between them. Braces make a list, and not a block. */
export function readExpressions(file: SourceFile): Expression[] {
  const conditions = guessedConditions({ isUtf8: true, features: [] }, () => false);
  const tokens = new Tokens(new Lexer(file, conditions), DEFAULT_LIMITS.nesting);
  const parser = new ExpressionParser(tokens);
  const expressions: Expression[] = [];
  while (tokens.peek().kind !== 'end') {
    for (const node of parser.list()) expressions.push(node);
    if (tokens.peek().kind !== 'end') tokens.expect(';');
  }
  return expressions;
}

/** Whether it can name a variable. A namespace may also be named as a keyword is. */
export const isIdentifier = (name: string, allowsKeywords = false): boolean =>
  isNamespaceName(name) && (allowsKeywords || !KEYWORDS.has(name));

/** The pieces of `text`, with each `$name` replaced. */
export function expandNames(
  text: string,
  file: SourceFile,
  textOf: (written: string) => string,
): string[] {
  return splitDollars(text, { file, start: 0, end: 0 }).map((part) => {
    if (typeof part === 'string') return part;
    return textOf(part.namespace === undefined ? part.name : `${part.namespace}->${part.name}`);
  });
}
