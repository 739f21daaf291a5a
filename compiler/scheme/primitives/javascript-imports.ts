/** A name from `js-import` is a cell that reads the module's binding, so that it stays live. */
import * as build from '../../ir/builders.ts';
import type { Expression, Variable } from '../../ir/nodes.ts';
import { SchemePrimitive } from './index.ts';
import * as T from '../types.ts';

export interface JavaScriptImport {
  /** The module's binding, whose value is not converted. */
  source: Variable;
  /** The variable that holds the cell. */
  holder: Variable;
}

/** Declares an import of one module. `name` is the import's name in Scheme. */
export type JavaScriptModule = (exported: string, name: string) => JavaScriptImport;

const IMPORTED_CELL = new SchemePrimitive('js-import', {
  takes: [],
  gives: T.OTHER,
  code: 'importedCell($0)',
  reaches: ['javascript'],
  timeless: true,
});
const END_TURN = new SchemePrimitive('js-import', {
  takes: [],
  gives: T.UNSPECIFIED,
  code: 'endTurn()',
});

export function importedCell(source: Variable): Expression {
  const read = build.lambda(`read-${source.name}`, [], build.reference(source));
  return build.operation(IMPORTED_CELL, [build.closure(read)]);
}

/** Makes every cell look at its binding again when it is next read. */
export const endTurn = (): Expression => build.operation(END_TURN, []);
