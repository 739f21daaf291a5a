/** slsh's `readascii`: columns of a text file, by a format of `sscanf`. */
import { ARRAY, arrayOf, checkSlots, valuesOf } from '../arrays/arrays.ts';
import { asArray, asInt, asString } from '../values/conversion.ts';
import { INVALID_PARAMETER, IO_ERROR, raise } from '../control/errors.ts';
import { cursorOf } from '../control/foreach.ts';
import { List } from '../values/lists.ts';
import { asReference, type Reference } from '../values/references.ts';
import { newStruct, type Qualifiers, type Struct } from '../values/structs.ts';
import { openStream } from '../system/standard-io.ts';
import { compileScanFormat, scanValues } from '../text/scanning.ts';
import { DOUBLE } from '../values/types.ts';
import { typeOf, type Value } from '../values/values.ts';

/** The columns that are wanted come in the file's order, whatever their order in `cols`. */
function formatOf({ $format, $type, $delim, $cols }: Struct, count: number): string {
  if ($format) return asString($format);
  const wanted: number[] = $cols ? valuesOf(asArray($cols)).map(asInt) : [];
  if (wanted.length === 0) while (wanted.length < count) wanted.push(wanted.length + 1);
  if (wanted.length !== count || wanted.some((column) => column < 1)) {
    raise(INVALID_PARAMETER, 'The cols qualifier needs a column, from 1, for each variable');
  }
  const delimiter = asString($delim ?? ' ');
  const skipped = delimiter === ' ' ? '%*s' : `%*[^${delimiter}]`;
  const fields: string[] = [];
  const last = Math.max(...wanted);
  checkSlots(last);
  for (let column = 1; column <= last; column++) {
    fields.push(wanted.indexOf(column) >= 0 ? asString($type ?? '%lf') : skipped);
  }
  return fields.join(delimiter);
}

export function readColumns(qualifiers: Qualifiers, source: Value, targets: Reference[]): number {
  const options = qualifiers ?? newStruct([]);
  const limit = (value: Value | undefined, otherwise: number): number =>
    value === undefined || value === null ? otherwise : asInt(value);
  const isGathered = targets.length === 1 && !!options.$ncols;
  const needed = isGathered ? asInt(options.$ncols!) : targets.length;
  checkSlots(needed);
  const directives = compileScanFormat(formatOf(options, needed));
  const [skip, mostLines, mostRows] = [
    limit(options.$skip, 0),
    limit(options.$maxlines, Infinity),
    limit(options.$nrows, Infinity),
  ];
  const comment = options.$comment && asString(options.$comment);

  const stream =
    typeof source === 'string'
      ? (openStream(source, 'r') ?? raise(IO_ERROR, 'Unable to open ' + source))
      : undefined;
  const lines = cursorOf(stream ?? source, []);
  const columns: Value[][] = [];
  while (columns.length < needed) columns.push([]);
  let [rows, count, last]: [number, number, Value] = [0, 0, null];
  for (let line; rows !== mostRows && count !== mostLines && (line = lines.next()) !== undefined;) {
    last = asString(line);
    if (count++ < skip || (comment && last.slice(0, comment.length) === comment)) continue;
    const values = scanValues(last, directives, needed);
    if (values.length < needed && options.$stop_on_mismatch !== undefined) break;
    if (values.length < needed) continue;
    for (let at = 0; at < needed; at++) columns[at].push(values[at]);
    checkSlots(++rows);
  }
  stream?.close();

  const results = columns.map((column) =>
    options.$as_list !== undefined
      ? new List(column)
      : arrayOf(rows > 0 ? typeOf(column[0]) : DOUBLE, column),
  );
  if (isGathered) {
    targets[0].set(options.$as_list !== undefined ? new List(results) : arrayOf(ARRAY, results));
  } else targets.forEach((target, at) => target.set(results[at]));
  if (options.$lastline) asReference(options.$lastline).set(last);
  if (options.$lastlinenum) asReference(options.$lastlinenum).set(count);
  return rows;
}
