/** A random table, written in any dialect, reads back as the same cells or as an error with its line. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LONG_RUN, seeds } from '../mutation.js';
import { runVarmm } from './support.js';

const { 0: SEED, length: COUNT } = seeds(300);

const two = (most) => fc.nat(most).map((number) => String(number).padStart(2, '0'));
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((each) => each.join(''));
const [day, month] = [fc.constantFrom('04', '17', '30'), fc.constantFrom('03', '11')];
const word = fc.constantFrom('Crab', 'Vela', 'A', 'M31', '3C273', 'bright', 'café', "o'clock");

/** A number stands for itself, and a string for a cell of text. */
const CELLS = {
  integer: fc.integer({ min: -999, max: 99999 }),
  real: fc.integer({ min: -9999, max: 9999 }).map((quarters) => quarters / 4),
  word,
  phrase: fc.constantFrom('NGC 1275', 'Cyg X-1', 'Crab Nebula', 'Vela', 'a b c'),
  awkward: fc.constantFrom('a, b', 'c;d', 'say "x"', 'one\ntwo', 'p\n\n# q\nr', 'e|f', 'g\th'),
  isoDate: joined('20', two(30), '-', month, '-', day),
  dottedDate: joined(day, '.', month, '.20', two(30)),
  position: joined(fc.constantFrom('', '+', '-'), two(23), ':', two(59), ':', two(59), '.5'),
};
const isNumeric = (kind) => kind === 'integer' || kind === 'real';
const isWordy = (kind) => ['word', 'phrase', 'awkward'].includes(kind);
const DAMAGE = ['<0.5', '>3', '-', '--', '...', 'n/a', 'none', '?', 'faint'];
const USUAL_NAMES = ['name', 'type', 'flux', 'date', 'ra', 'dec'];
const ODD_NAMES = ['alpha', 'Vmag', 'b', 'Größe', 'p_2', 'HR'];

const DIALECTS = {
  blanks: { delimiter: ' ' },
  'blanks that line up': { delimiter: ' ', width: 14 },
  tabs: { delimiter: '\t' },
  'tabs and decimal commas': { delimiter: '\t', point: ',' },
  commas: { delimiter: ',' },
  'commas and blanks': { delimiter: ',', padding: ' ' },
  'commas and quotes': { delimiter: ',', quotesAll: true },
  semicolons: { delimiter: ';' },
  'semicolons and decimal commas': { delimiter: ';', point: ',' },
  bars: { delimiter: '|' },
  RDB: { delimiter: '\t', isRdb: true },
};

function columnOf(kind, length) {
  const cell = fc.oneof(
    { arbitrary: CELLS[kind], weight: 6 },
    { arbitrary: fc.constant(''), weight: 1 },
  );
  // One cell is filled, or nothing would say what the column holds.
  return fc
    .tuple(
      fc.array(cell, { minLength: length, maxLength: length }),
      CELLS[kind],
      fc.nat(length - 1),
    )
    .map(([cells, filled, at]) => cells.with(at, filled));
}

const TABLES = fc
  .record({
    kinds: fc.array(fc.constantFrom(...Object.keys(CELLS)), { minLength: 1, maxLength: 5 }),
    length: fc.integer({ min: 1, max: 6 }),
  })
  .chain(({ kinds, length }) =>
    fc.record({
      kinds: fc.constant(kinds),
      columns: fc.tuple(...kinds.map((kind) => columnOf(kind, length))),
      names: fc.constantFrom(USUAL_NAMES, ODD_NAMES, undefined),
      title: fc.constantFrom('', '', '# Made on 2020-01-02, by hand\n', 'Observations\n\n'),
      damage: fc.array(fc.constantFrom(...DAMAGE), { maxLength: 2 }),
      isDamaged: fc.boolean(),
      lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    }),
  );

function written(cell, { delimiter, point = '.', quotesAll }, width) {
  const text = typeof cell === 'number' ? String(cell).replace('.', point) : cell;
  // Without its quotes, a cell that has another dialect's delimiter may make a table of that one.
  const isAwkward = typeof cell === 'string' && /[\t\n",;|]/.test(text);
  const isSpaced = delimiter === ' ' || width === 1;
  const needsQuotes = quotesAll || isAwkward || (isSpaced && /^$| /.test(text));
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The file, the rows that it must give, and whether it leaves a reader no excuse for an error. */
function caseOf({ kinds, columns, names, title, damage, isDamaged, lineEnd }, dialect) {
  const { delimiter, padding = '', width = 0, isRdb } = dialect;
  let rows = columns[0].map((_, row) => columns.map((column) => column[row]));
  // A row of nothing is a blank line.
  rows = rows.filter((row) => row.some((cell) => cell !== ''));
  // The manual has what a file leaves open: unusual names over words, `a;NGC 1275`, and a lone `1,5`.
  const isSplitByBlanks = kinds.includes('phrase') && !/\s/.test(delimiter);
  if (kinds.every(isWordy) && (names || isSplitByBlanks)) names = USUAL_NAMES;
  if (isRdb || (kinds.length === 1 && dialect.point)) names = USUAL_NAMES;
  const damaged = isDamaged ? kinds.findIndex(isNumeric) : -1;
  if (damaged >= 0) {
    // Without names, a first row that has words for all of its values is the names.
    const marks = damage.filter((mark) => names || mark !== 'faint');
    rows.unshift(...marks.map((mark) => rows[0].with(damaged, mark)));
  }
  const lines = [
    ...(names ? [names.slice(0, kinds.length)] : []),
    ...(isRdb ? [kinds.map((kind) => (isNumeric(kind) ? 'N' : 'S'))] : []),
    ...rows,
  ].map((row) =>
    row.map((cell) => written(cell, dialect, kinds.length).padEnd(width)).join(delimiter + padding),
  );
  // Above one column, a title is one more cell.
  const heading = title.startsWith('#') || (!isRdb && kinds.length > 1) ? title : '';
  const text = (heading + lines.join('\n') + '\n').replaceAll('\n', lineEnd);
  return { text, rows, isPlain: names !== undefined && damaged < 0 };
}

const READ_EACH = (count, reader) => `require ("json");
  variable at, e, t, name, columns, cell;
  _for at (0, ${count - 1}) {
    try (e) {
      t = ${reader} (string (at));
      columns = {};
      foreach name (get_struct_field_names (t)[[7:]]) {
        list_append (columns, {});
        foreach cell (get_struct_field (t, name))
          list_append (columns[-1], typeof (cell) == String_Type ? cell : isnan (cell) ? "" : double (cell));
      }
    }
    catch DataError: columns = e.message;
    message (strtrans (json_encode ({columns}), "\\n", ""));
  }`;

/** A column that has many words is read as text, numbers and all. */
function hasCells(columns, rows, { point = '.' }) {
  const isSame = (found, cell) =>
    found === cell || (typeof cell === 'number' && found === String(cell).replace('.', point));
  return (
    columns.length === rows[0].length &&
    columns.every(
      (column, at) =>
        column.length === rows.length && column.every((found, row) => isSame(found, rows[row][at])),
    )
  );
}

test.for(Object.keys(DIALECTS))('%s', LONG_RUN, async (name) => {
  const dialect = DIALECTS[name];
  const seed = SEED + Object.keys(DIALECTS).indexOf(name);
  const cases = fc.sample(TABLES, { seed, numRuns: COUNT }).map((table) => caseOf(table, dialect));
  const files = Object.fromEntries(cases.map(({ text }, at) => [at, text]));
  const { out } = await runVarmm(READ_EACH(COUNT, dialect.isRdb ? 'readrdb' : 'readascii'), files);
  const found = out
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line)[0]);
  expect(found).toHaveLength(COUNT);
  const wrong = cases
    .map((each, at) => ({ ...each, found: found[at] }))
    .filter(({ found, rows, isPlain }) =>
      typeof found === 'string'
        ? isPlain || !/line \d+/.test(found)
        : !hasCells(found, rows, dialect),
    )
    .sort((a, b) => a.text.length - b.text.length);
  expect(wrong.slice(0, 5).map(({ text, found }) => JSON.stringify([text, found]))).toEqual([]);
  // Errors alone would meet the rule, and show little.
  expect(found.filter(Array.isArray).length).toBeGreaterThan(COUNT * 0.7);
});
