/** Other people's licences, which must stay with their code when a bundler shakes or minifies it. */
import { readFileSync } from 'node:fs';
import { parse, type Program } from 'acorn';

/** The marks that minifiers agree on. */
const LEGAL_COMMENT = /^\/[*/]!|@license|@preserve|@copyright/;
const ANY_MARK = /\/[*/]!|@license|@preserve|@copyright/;
const SOURCE_MAP_COMMENT = /\n\/\/# sourceMappingURL=.*\s*$/;

export interface Notice {
  /** A whole comment. */
  text: string;
  /** The top-level function or variable that it is inside. Any other notice is about the whole file. */
  owner?: string | undefined;
}

function declaredName(statement: Program['body'][number] | undefined): string | undefined {
  const declaration =
    statement?.type === 'VariableDeclaration' && statement.declarations.length === 1
      ? statement.declarations[0]
      : statement?.type === 'FunctionDeclaration' && statement;
  return declaration && declaration.id.type === 'Identifier' ? declaration.id.name : undefined;
}

function parsedNotices(code: string): Notice[] {
  const comments: { text: string; at: number }[] = [];
  const { body } = parse(code, {
    ecmaVersion: 'latest',
    // The file may be an ES module or CommonJS.
    allowImportExportEverywhere: true,
    allowAwaitOutsideFunction: true,
    allowReturnOutsideFunction: true,
    onComment: (_isBlock, _text, at, end) => comments.push({ text: code.slice(at, end), at }),
  });
  return comments
    .filter(({ text }) => LEGAL_COMMENT.test(text))
    .map(({ text, at }) => ({
      text,
      owner: declaredName(body.find(({ start, end }) => start < at && at < end)),
    }));
}

export function noticesOfFile(path: string): Notice[] {
  const code = readFileSync(path, 'utf8');
  if (!ANY_MARK.test(code)) return [];
  try {
    return parsedNotices(code);
  } catch {
    // The bundler may know syntax that Acorn does not.
    const comments = code.match(/\/\*[^]*?\*\//g) ?? [];
    return comments.filter((text) => LEGAL_COMMENT.test(text)).map((text) => ({ text }));
  }
}

/** The notices of the code that is in a chunk of Rollup's or Vite's, from the files that `isWanted` accepts. */
export function noticesOfChunk(
  { modules }: { modules: Record<string, { code: string | null }> },
  isWanted: (id: string) => boolean,
): Notice[] {
  return Object.entries(modules).flatMap(([id, { code }]) =>
    code && isWanted(id)
      ? noticesOfFile(id).filter(({ owner }) => owner === undefined || code.includes(owner))
      : [],
  );
}

/** The lines to add to `output`, so that it has every notice. A bundler may have indented those that it kept. */
export function missingNotices(output: string, notices: Notice[]): string {
  if (notices.length === 0) return '';
  const squeezed = (text: string): string => text.replace(/\s+/g, '');
  const present = squeezed(output);
  return [...new Set(notices.map(({ text }) => text))]
    .filter((text) => !present.includes(squeezed(text)))
    .map((text) => `\n${text.replace(/<(?=\/script)/gi, '<\\')}\n`)
    .join('');
}

/** They go after the code, where they move nothing that a source map points at. */
export function withNotices(code: string, notices: Notice[]): string {
  const end = SOURCE_MAP_COMMENT.exec(code)?.index ?? code.length;
  return code.slice(0, end) + missingNotices(code, notices) + code.slice(end);
}
