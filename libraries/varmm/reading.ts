import {
  asArray,
  asString,
  baseName,
  currentDirectory,
  show,
  structOf,
  valuesOf,
  type Qualifiers,
  type Struct,
  type Value,
} from '../../runtime/slang/index.ts';
import { reporting } from './faults.ts';
import { withSource } from './source.ts';
import { readTextTable } from './text/table.ts';

export function readAscii(
  qualifiers: Qualifiers,
  name: string,
  columns?: Value,
  skipped = 0,
): Struct {
  const wanted = columns
    ? valuesOf(asArray(columns)).flatMap((each) => show(each).split(','))
    : undefined;
  const missing = qualifiers?.$missing ? valuesOf(asArray(qualifiers.$missing)).map(asString) : [];
  const table = reporting(`readascii: ${name}`, () =>
    withSource(name, (source) => readTextTable(source, { columns: wanted, skipped }, { missing })),
  );
  const _filename = baseName(name);
  const folder = name.slice(0, -_filename.length);
  return structOf({
    _filename,
    _path: folder.startsWith('/') ? folder : currentDirectory() + folder,
    _filter: null,
    _filetype: 1,
    _header: null,
    _ncols: table.columns.length,
    _nrows: table.rows,
    ...Object.fromEntries(table.columns.map(({ name, values }) => [name, values])),
  });
}
