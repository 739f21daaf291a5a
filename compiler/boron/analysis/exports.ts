/** The top-level functions that JavaScript can call. */
import { CFUNC, FUNC } from '../../../runtime/boron/kinds.ts';
import type { Span } from '../../source/file.ts';
import type { DiagnosticSink } from '../../source/sink.ts';
import { nameSpanOf } from '../syntax/blocks.ts';
import type { Program } from './program.ts';
import type { Routine, SourceFunction } from './routines.ts';
import * as types from './types.ts';
import { useAsValue } from './uses.ts';

/** What JavaScript's values may become. */
const FROM_JAVASCRIPT =
  types.DATA &
  ~(types.UNSET | types.CHAR | types.WORD | types.CELLS | types.CONTEXT | types.MARKED);

export interface Export {
  readonly name: string;
  readonly source: SourceFunction;
  /** Its word. */
  readonly span: Span;
}

/** The positions of the parameters that are seen to hold functions. JavaScript may give one of its own for each. */
export function callbacksOf({ specification, plain, callbacks }: SourceFunction): number[] {
  return specification.parameters.flatMap(({ atom, kinds }, position) => {
    const isDeclared = kinds?.includes(FUNC) || kinds?.includes(CFUNC);
    const isSeen = callbacks.has(atom.key) || plain.arguments[position].seen.type & types.CALLEE;
    return isDeclared || isSeen ? [position] : [];
  });
}

/** Notes that JavaScript may call each with anything that it has. */
export function reachExports(program: Program, reach: (routine: Routine) => void): void {
  for (const { source } of program.topLevel.definitions.values()) {
    const { plain, hasBody } = source;
    source.isExported = true;
    reach(useAsValue(program, source, FROM_JAVASCRIPT));
    if (hasBody.isRaised) useAsValue(program, source);
    for (const at of callbacksOf(source)) plain.arguments[at].learn(types.ofType(types.FUNCTION));
  }
}

const textOf = ({ file, start, end }: Span): string => file.text.slice(start, end);

/** `nameFor` gives the name that a word is exported by. */
export function listExports(
  { topLevel }: Program,
  nameFor: (word: string) => string,
  diagnostics: DiagnosticSink,
): Export[] {
  const exports = new Map<string, Export>();
  for (const { source, site } of topLevel.definitions.values()) {
    const span = nameSpanOf(site);
    const name = nameFor(textOf(span));
    const other = exports.get(name);
    if (other) {
      const message = `${textOf(other.span)} and ${textOf(span)} would both be exported as ${name}`;
      diagnostics.error('bad-export', message, site.block.spanOf(site.index), 'rename one of them');
    } else exports.set(name, { name, source, span });
  }
  return [...exports.values()];
}
