/** Varmm's reader and writer of text tables. */
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fixtures } from '../support.js';
import { expectOutcomes, outcomes, runVarmm } from './support.js';

const CLEAN = '1 10.5 1000\n2 -40 0.25\n3 20 7\n';
const SHOW = (name) => `variable t = readascii ("${name}");
  vmessage ("%d %d %S %S %S", t._ncols, t._nrows, t.col1, t.col2, t.col3); writeascii (stdout, t)`;
const wide = (text) => Buffer.from(text, 'utf16le');
const latin = (text) => Buffer.from(text, 'latin1');
const separated = (delimiter) => CLEAN.replaceAll(' ', delimiter);

const SAVED = {
  'a byte-order mark': '\ufeff' + CLEAN,
  'a byte-order mark before a comment': '\ufeff# a b c\n' + CLEAN,
  'UTF-16': wide('\ufeffÅ µ °\r\n' + CLEAN),
  'UTF-16, big-endian': wide('\ufeff' + CLEAN).swap16(),
  'UTF-16 with no mark': wide(CLEAN),
  'UTF-16, big-endian, with no mark': wide(CLEAN).swap16(),
  'Latin-1': latin('# Å\nTemperatur in °C\n' + CLEAN),
  CRLF: CLEAN.replaceAll('\n', '\r\n'),
  CR: CLEAN.replaceAll('\n', '\r'),
  'no last line end': CLEAN.trim(),
  'Control-Z': CLEAN + '\x1a',
  tabs: separated('\t'),
  'tabs that line up': '1\t\t10.5\t1000\n\t2\t-40\t\t0.25\t\n3 \t20\t7\n',
  indentation: CLEAN.replaceAll(/^/gm, '   ').replaceAll('\n', '  \n'),
  'blank lines': '\n \n' + CLEAN.replaceAll('\n', '\n\t\n\n'),
  comments: '% 1 2\n! 3\n1 10.5 1000 # first\n# 9 9 9\n2 -40 0.25\n3 20 7\n',
  'a title': 'Light curve of Cyg X-1, 2024\n\n' + CLEAN,
  'a header, units and a rule': 'time flux err\n(s) [Jy] [Jy]\n---- ---- ---\n' + CLEAN,
  'settings above': 'Exposure: 1000\ngain = 2.5\nDate: 2024-01-02 12:00\n' + CLEAN,
  'a title with numbers, above a header': 'Run 42 7\ntime flux err\n' + CLEAN,
  'a title as wide as the table': 'My light curve\nt f e\nfortnights Jy Jy\n' + CLEAN,
  'a header with tabs over tabs that line up': 'a\tb\tc\n1\t\t10.5\t1000\n2\t-40\t0.25\n3\t20\t7\n',
  'two tabs each time': 'a\t\tb\t\tc\n' + separated('\t\t'),
  'a title with a comma': 'Crab, the pulsar\n' + separated(','),
  'a delimiter that is declared': 'sep=:\n' + separated(':'),
  'a long preamble': 'Some words.\n'.repeat(500) + CLEAN,
  Fortran: '1.0D+00 .105d2 1.0D+03\n+2. -4.0Q1 2.5E-01\n0.3+001 2e1 7.000\n',
  'a typeset minus': CLEAN.replace('-', '−'),
  commas: 'a,b,c\n' + separated(','),
  'commas and blanks': separated(', '),
  'a comma at each end': separated(',').replaceAll('\n', ',\n'),
  'a spreadsheet': 'sep=,\nTitle,,\n,,\n"a, b",c,d\n' + separated(',') + ',,\n',
  quotes: separated(',').replaceAll(/[^,\n]+/g, '"$&"'),
  'semicolons and decimal commas': separated(';').replaceAll('.', ','),
  'tabs and decimal commas': separated('\t').replaceAll('.', ','),
  'blanks and decimal commas': CLEAN.replaceAll('.', ','),
  bars: separated(' | '),
  gzip: gzipSync(CLEAN),
  'gzip in two members': Buffer.concat([gzipSync(CLEAN.slice(0, 7)), gzipSync(CLEAN.slice(7))]),
};

test('a table gives the same columns however it was saved', async () => {
  const ways = Object.keys(SAVED);
  const expected = `3 3 ${Array(3).fill('Float_Type[3]').join(' ')}\n${CLEAN.trim()}`;
  const found = await outcomes(ways.map(SHOW), SAVED);
  expect(ways.map((way, at) => [way, found[at]])).toEqual(ways.map((way) => [way, expected]));
});

/** Each case is a file, what is done with its table `t`, and the outcome. */
function expectTables(cases) {
  return expectOutcomes(
    cases.map(([, statement, outcome, more = ''], at) => [
      `variable t = readascii ("${at}"${more}); ${statement}`,
      outcome,
    ]),
    Object.fromEntries(cases.map(([contents], at) => [at, contents])),
  );
}

test('what cannot be read names the line and the cause', () =>
  expectTables(
    [
      ['1 2\n\n3\n', /^Data Error: readascii: 0: line 3: "3" has 1 column, .* on line 1, has 2$/],
      ['1 2\n3 4 5\n6 7 8\n', /line 1: "1 2" has 2 columns, but the rows below have 3/],
      ['1 2\r\n3 x4\r\n', /line 2, column 2: "x4" is not a number$/],
      ['1 2O\n3 4\n5 6\n', /line 1, column 2: "2O" is not a number/],
      ['1O\n3\n5\n', /line 1, column 1: "1O" is not a number/],
      ['a n/a\nb 4\n', /line 1, column 2: "n\/a" .* missing="n\/a"/],
      ['Run 42\n1 2\n3 4\n', /line 1, column 1: "Run" .* if the line is a heading/],
      ['1 2\n3 4\nTotal 6\n', /line 3, column 1: "Total"/],
      ['1 2\ntime flux\n3 4\n', /line 2, column 1: "time"/],
      ['1 2\n3 *****\n', /line 2, column 2: .* overflowed its Fortran format/],
      ['1 1.5-2.5\n2 3.5-4.5\n', /line 1, column 2: "1.5-2.5" is not a number/],
      ['1 2\n3 1e999\n', /line 2, column 2: "1e999" is not a number that a double can hold/],
      ['1\t1,234\n2\t5,678\n', /line 1, column 2: "1,234" .* decimal=","/],
      ['1;1.234,5\n2;2.345,5\n', /line 1, column 2: "1.234,5" is not a number/],
      ['1,12%\n2,13%\n', /line 1, column 2: "12%" is not a number/],
      ['1,2\n#N/A,4\n', /line 2, column 1: "#N\/A" is not a number/],
      ['1,"a,2\n3,c,4\n5,"d\n', /line 3: .* a quote that is not closed/],
      ['1,"a\nb",2\n3,c,x\n', /line 3, column 3: "x"/],
      ['1 2\n3 \x1b[2J\n', /"\\x1b\[2J" is not a number/],
      ['1 2\n3 4\0\n', /line 2: there is a zero byte/],
      [latin('\xba\xec\xb8\xc1 1\n'), /line 1, column 1: the text is neither UTF-8 nor Latin-1/],
      ['PK\x03\x04', /a zip archive or a spreadsheet/],
      ['', /the file is empty/],
      ['time flux\n', /line 1 is a heading, and no row comes after it/],
      ['# time flux\n\n', /only blank lines and comments/],
      [gzipSync(CLEAN).subarray(0, -3), /gzip data is truncated or damaged/],
      [gzipSync(CLEAN, { level: 0 }).fill('9', 15, 16), /gzip data is truncated or damaged/],
    ].map(([contents, outcome]) => [contents, '', outcome]),
  ));

test('a line that could be data is not taken for a heading', () =>
  expectTables(
    [
      ['name,flux\nA,<0.5\nB,<0.7\nC,2.5\nD,3.5\n', /line 2, column 2: "<0.5" .* a limit/],
      ['A <0.5\nB faint\nC 2.5\nD 3.5\n', /line 1, column 2: "<0.5"/],
      ['A,-\nB,2\n', /line 1, column 2: "-" .* missing="-"/],
      ['a,b\n-,-\n1,2\n', /line 2, column 1: "-"/],
      ['flux\n--\n1\n', /line 2, column 1: "--"/],
      ['flux\nfaint\n1\n', /line 2, column 1: "faint"/],
      ['star,V\nA,faint\nB,2\n', /line 2, column 2: "faint"/],
      ['name flux\n\nA faint\nB 2\n', /line 3, column 2: "faint"/],
      ['# name flux\nA faint\nB 2\n', /line 2, column 2: "faint"/],
      ['M31,faint\nM87,2\n', /line 1, column 2: "faint"/],
      ['a b\nbad bad\n1 2\n', /line 2, column 1: "bad"/],
      ['x y 1\n2 3 4\n5 6 7\n', /line 1, column 1: "x"/],
      ['name flux\nA\nB 2\nC 3\n', /line 2: "A" has 1 column/],
      ['Cyg X-1 3.5\nB 2\nC 3\n', /line 1: .* has 3 columns/],
      ['a,b,c\n1,2\n3,4\n', /line 2 has 2 columns, but line 1 names 3/],
      ['a\tb\n1\t2\t3\n', /line 2 has 3 columns, but line 1 names 2/],
      ['Crab\nVela,SNR\nM87,AGN\n', /line 1: "Crab" has 1 column/],
      ['star,V\nA,faint\nB,2\n', /line 2, column 2: "faint"/, ', , 1'],
    ].map(([contents, outcome, more]) => [contents, '', outcome, more]),
  ));

const CELLS = `variable row, at; _for row (0, t._nrows - 1) {
    _for at (1, t._ncols) () = printf ("<%S>", get_struct_field (t, "col$at"$)[row]); message (""); }`;

test('cells stay in their rows and columns', () =>
  expectTables(
    [
      ['1\t\t3\n\t5\t6\n', '<1.0><-nan><3.0>\n<-nan><5.0><6.0>'],
      ['a\tb\tc\n1\t\t3\n', '<1.0><-nan><3.0>'],
      ['a\tb\tc\n1\t\t3\n', '<1.0><-nan><3.0>', ', , 1'],
      ['a\tb\n1\tx\n\t#2\n', '<1.0><x>\n<-nan><#2>'],
      ['NGC 1275\tgalaxy\nM 31\tgalaxy\n', '<NGC 1275><galaxy>\n<M 31><galaxy>'],
      ['Crab\t05 34 31.9\t+22 00 52\n', '<Crab><05 34 31.9><+22 00 52>'],
      ['A;04.03.2020;1,25\n', '<A><04.03.2020><1.25>'],
      ['star V\nA 1,25\nB 2,5\n', '<A><1.25>\n<B><2.5>'],
      ['flux\n1,25\n2,5\n', '<1.25>\n<2.5>'],
      ['A,,\nB,1,2\n', '<A><-nan><-nan>\n<B><1.0><2.0>'],
      ['star,V\nA,<1\nB,<2\n', '<A><<1>\n<B><<2>'],
      ['name,flux\n-,mJy\nA,1\n', '<A><1.0>'],
      ['name flux\n- erg/s/cm2/A\nB 1\n', '<B><1.0>'],
      ['Source list\nname flux\nA 1\n', '<A><1.0>'],
      ['Crab\nM31\n', '<Crab>\n<M31>'],
      ['name\nCrab Nebula\nVela\n', '<Crab Nebula>\n<Vela>'],
      ['name,type\nCrab,SNR\n', '<Crab><SNR>'],
      ['when\n2020-01-02\n', '<2020-01-02>'],
      ['a b\n05h34m31s 22°00\'52"\n', '<05h34m31s><22°00\'52">'],
      ['1,"a\r\n\r\n# b ""c"" d"\r\n2,e\r\n', '<1.0><a\n\n# b "c" d>\n<2.0><e>'],
      ['A " 1\nB " 2\n', '<A><"><1.0>\n<B><"><2.0>'],
      ['""\nx\n', '<>\n<x>'],
    ].map(([contents, outcome, more]) => [contents, CELLS, outcome, more]),
  ));

test('a column has the first type that loses no digit', () =>
  expectTables(
    [
      ['0.1\n-1.23456e-30\nNaN\n-Inf\n16777216\n', 'Float_Type 0.1'],
      ['0.10000000149011612\n', 'Float_Type 0.1'],
      ['1.500000000000000000e+00\n', 'Float_Type 1.5'],
      ['51544.123456\n1\n', 'Double_Type 51544.123456'],
      ['16777217\n', 'Double_Type 1.6777217e+07'],
      ['1e40\n', 'Double_Type 1e+40'],
      ['1.5-100\n', 'Double_Type 1.5e-100'],
      ['4295806720123456789\n-1\n', 'Long_Type 4295806720123456789'],
    ].map(([contents, outcome]) => [
      contents,
      'vmessage ("%S %S", _typeof (t.col1), t.col1[0])',
      outcome,
    ]),
  ));

test('words make columns of strings, and empty cells are NaN', () =>
  expectTables([
    ['name ra\nM31 10.5\n"NGC 1" 2\n', 'print (t.col1); print (t.ra)', 'M31\nNGC 1\n10.5\n2'],
    ['NGC 1275\t3\nM 31\t4\n', 'print (t.col1)', 'NGC 1275\nM 31'],
    ['"a ""b"", c",1\n', 'print (t.col1)', 'a "b", c'],
    ['2024-01-02 12:30:00 5\n', 'writeascii (stdout, t.col2, t.col1)', '12:30:00 2024-01-02'],
    [latin('caf\xe9 1\n\x80 2\n'), 'print (t.col1)', 'café\n€'],
    [wide('\ufeffcafé 1\n'), 'print (t.col1)', 'café'],
    ['1\t\t3\n4\t5\t6\n', 'writeascii (stdout, t)', '1 nan 3\n4 5 6'],
    ['name,flux\na,\nb,2\n', 'writeascii (stdout, t)', 'a nan\nb 2'],
  ]));

test('columns, rows and the format can be chosen', () =>
  expectTables([
    [CLEAN, 'writeascii (stdout, t); print (t.col3[0])', '1000 1\n0.25 2\n7 3\n1000', ', "3, 1"'],
    ['# c\n' + CLEAN, 'writeascii (stdout, t)', '20', ', [2], 2'],
    ['Run 42\n1 2\n', 'writeascii (stdout, t)', '1 2', ', NULL, 1'],
    [CLEAN, 'print (t._nrows); print (t._ncols)', '0\n3', ', , 9'],
    ['# Time flux\n1 2\n', 'print (t.col1)', '1', ', "time"'],
    ['1 2\n3 bad\n', 'print (t.col1)', '1\n3', ', 1'],
    [CLEAN, '', /^Invalid Parameter: .* no column "4"; the table has 3 columns/, ', "4"'],
    [CLEAN, '', /nskip is -1/, ', , -1'],
    ['1 NA\n-99 2\n', 'writeascii (stdout, t)', '1 nan\nnan 2', '; missing=["NA", "-99"]'],
    ['1,250\n', 'print (t.col1)', '1.25', '; decimal=",", delimiter=" "'],
    ['1,250\n2,500\n', 'print (t.col1)', '1.25\n2.5', '; decimal=","'],
    ['1:2\n', 'print (t.col2)', '2', '; delimiter=":"'],
    [latin('\xcc\xe8\xf0 1\n'), 'print (t.col1)', 'Мир', '; encoding="windows-1251"'],
    [CLEAN, '', /there is no encoding "x"/, '; encoding="x"'],
  ]));

test('RDB has names and types, and filters are refused', () =>
  expectOutcomes(
    [
      ['variable t = readfile ("a.rdb"); print (t.id[0] + "!"); print (t.flux)', '007!\n1.5\nnan'],
      ['print (readrdb ("a.rdb", "flux", 1))', /_ncols = 1\n_nrows = 1\nflux = Float_Type\[1\]$/],
      ['() = readrdb ("a.dat")', /line 2: RDB needs a definition/],
      ['() = readfile ("a.dat[cols col1]")', /filters such as \[cols col1\] do not work on text/],
      ['print (readfile ("b[1].dat")._nrows)', '3'],
      ['() = readfile ("none.dat")', 'Open failed: readfile: none.dat: No such file or directory'],
      ['() = readfile (".")', 'Read failed: readfile: .: Is a directory'],
      ['varmm.readheader = 1; print (readfile ("a.rdb")._header)', '# made by hand'],
    ],
    {
      'a.rdb': '# made by hand\nid\tflux\nS\t8N\n007\t1.5\n8\t\n',
      'a.dat': CLEAN,
      'b[1].dat': CLEAN,
    },
  ));

test('lines and characters may straddle the pieces that a file is read in', async () => {
  const rows = Array.from({ length: 30_000 }, (_, row) => `é${row % 7} ${row}`);
  const text = rows.join('\r\n') + '\r\n';
  const quoted = '"a\nb\nc",10\n'.repeat(30_000);
  const check = (name) => `variable t = readascii ("${name}");
    vmessage ("%d %d", all (t.col2 == [0:29999]), all (strlen (strtrans (t.col1, "0-6", "")) == strlen ("é")))`;
  await expectOutcomes(
    [
      [check('narrow'), '1 1'],
      [check('wide'), '1 1'],
      ['() = readascii ("bad")', /line 30001, column 2/],
      ['print (readascii ("long")._ncols)', '40000'],
      ['variable t = readascii ("quoted"); print (sum (t.col1 == "a\\nb\\nc"))', '30000'],
      ['() = readascii ("badQuoted")', /line 90001, column 2/],
    ],
    {
      narrow: text,
      wide: wide(text),
      bad: text + 'a b',
      long: '1.5 '.repeat(40_000),
      quoted,
      badQuoted: quoted + 'a,b',
    },
  );
});

test('what writeascii puts in a file reads back the same', async () => {
  const { out } = await runVarmm(`
    variable x = [PI, 1e-300, 123456789.125, 1e6, 0.1], f = typecast (x[[0, 2, 3, 4, 4]], Float_Type);
    variable s = ["a b", "", "#x", "q\\"r", "1,2x"], n = [1L:5L] + 9007199254740992L, name;
    foreach name (["a.dat", "a.dat.gz"]) {
      writeascii (name, x, f, s, n);
      variable t = readascii (name);
      vmessage ("%d %d %d %d", _eqs (t.col1, x), _eqs (typecast (t.col2, Float_Type), f), _eqs (t.col3, s), _eqs (t.col4, n));
    }
    writeascii (stdout, [1, 2], _reshape ([1:4] / 3.0, [2, 2]); format="%.2f");
    writeascii ("b.dat", [0.5, 1e6, 1e-5], [1, 2, 1234567]);
    () = fputslines (fgetslines (fopen ("b.dat", "r")), stdout);`);
  expect(out).toBe('1 1 1 1\n1 1 1 1\n1 0.33 0.67\n2 1.00 1.33\n0.5 1\n1e+06 2\n1e-05 1234567\n');
});

test.for(fixtures('varmm/tables'))('$name', async ({ path, out }) => {
  expect((await runVarmm(readFileSync(path, 'utf8'))).out).toBe(out);
});
