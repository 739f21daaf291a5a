/** What the examples in CIAO's pages on S-Lang variables and `readfile` show, on our own data. */
import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cellc, folderWith, root } from '../support.js';
import { expectOutcomes, runVarmm, sample } from './support.js';

const lines = (...all) => all.join('\n') + '\n';

test('a variable has the type of what it is given', async () => {
  const { out } = await runVarmm(`variable n, steps, words;
    n = 7; steps = [2, 4, 6]; words = "Some text.";
    print (typeof (n)); print (typeof (steps)); print (_typeof (steps)); print (typeof (words));`);
  expect(out).toBe(lines('Integer_Type', 'Array_Type', 'Integer_Type', 'String_Type'));
});

test('print shows the fields of a structure, and their types', async () => {
  const { out } = await runVarmm(`variable model = struct { folder, file, rows }, one = @model;
    one.folder = "/obs/"; one.file = "a.fits"; one.rows = 12;
    print (one); print (typeof (one)); print (typeof (one.file)); print (typeof (one.rows));`);
  expect(out).toBe(
    lines(
      'folder = /obs/',
      'file = a.fits',
      'rows = 12',
      'Struct_Type',
      'String_Type',
      'Integer_Type',
    ),
  );
});

test('readascii gives the metadata and numbered columns', async () => {
  const rows = Array.from({ length: 128 }, (_, at) => `${at + 1} ${at / 8}`);
  const { out, cwd } = await runVarmm('print (readascii ("data/peak.dat"));', {
    'data/peak.dat': lines(...rows),
  });
  expect(out).toBe(
    lines(
      '_filename = peak.dat',
      `_path = ${realpathSync(cwd)}/data/`,
      '_filter = NULL',
      '_filetype = 1',
      '_header = NULL',
      '_ncols = 2',
      '_nrows = 128',
      'col1 = Float_Type[128]',
      'col2 = Float_Type[128]',
    ),
  );
});

test('readfile takes rows and columns of an event list', async () => {
  const filter = '[#row=1:10][cols time,status]';
  const { out, cwd } = await runVarmm(`print (readfile ("evt.fits${filter}"));`, {
    'evt.fits': sample('events.fits'),
  });
  expect(out).toBe(
    lines(
      '_filename = evt.fits',
      `_path = ${realpathSync(cwd)}/`,
      `_filter = ${filter}`,
      '_filetype = 4',
      '_ncols = 2',
      '_nrows = 10',
      'time = Double_Type[10]',
      'status = UChar_Type[10,4]',
    ),
  );
});

test('readfile takes columns and a number of rows to skip', () =>
  expectOutcomes(
    [
      ['"evt"', '6 20'],
      ['"evt[cols time,sky]"', '3 20'],
      ['"evt", "1,2", 10', '2 10'],
      ['"evt", [1, 2], 10', '2 10'],
    ].map(([operands, size]) => [
      `variable t = readfile (${operands}); vmessage ("%d %d", t._ncols, t._nrows)`,
      size,
    ]),
    { evt: sample('events.fits') },
  ));

test('print, writeascii and the small functions', () =>
  expectOutcomes([
    [
      'print ("a\\tb"); print (100.0); print (1e-5f); print (12345678); print (NULL)',
      'a\tb\n100\n1e-05\n12345678\nNULL',
    ],
    ['print ([PI, -_Inf, _NaN])', '3.14159\n-inf\nnan'],
    ['print (_reshape ([1:6] * 1.5, [3, 2]))', '1.5 3\n4.5 6\n7.5 9'],
    ['print (Int_Type[0]); print ({1, "a"})', '1\na'],
    [
      'variable logs = [-1.5, 0.25]; writeascii (stdout, logs, 10 ^ logs)',
      '-1.5 0.0316228\n0.25 1.77828',
    ],
    ['printarr ([5:9], 2); print (reverse ([1, 2]))', '5\n6\n2\n1'],
    [
      'variable a = struct { x = [1], y = 2 }, b = dup_struct (a); b.x[0] = 9; print (a.x); print (dup_struct (a, "y"))',
      '1\ny = 2',
    ],
    ['print (is_struct_defined (varmm)); print (is_struct_defined (NULL))', '1\n0'],
    ['print (fits_bitpix ([1.0f])); print (fits_bitpix (UShort_Type))', '-32\n16'],
    [
      'clearstack (); writeascii (stdout, 5); () = writeascii (stdout, 6); print (_stkdepth ())',
      '5\n6\n0',
    ],
    ['1; 2; clearstack (); print (_stkdepth ())', '0'],
    ['putenv ("USER=someone"); print (username ())', 'someone'],
  ]));

test("slsh's print and readascii stand until Varmm is required", async () => {
  const cwd = folderWith({
    'a.dat': '4\n',
    'a.sl': `variable x; print ("a"); print (readascii ("a.dat", &x));
      require ("varmm"); print ("a"); print (readascii ("a.dat").col1); __exit (3);`,
  });
  expect(await cellc(['a.sl'], { cwd })).toEqual({ status: 3, out: '"a"\n1\na\n4\n', err: '' });
});

test('the event list example finds the line that it simulates, and plots it', async () => {
  const cwd = folderWith();
  const run = () => cellc([join(root, 'examples/events.sl')], { cwd });
  const out = '14681 of 40000 events pass the filter.\nThe line is near 6.35 keV.\n';
  expect(await run()).toEqual({ status: 0, out, err: '' });
  expect(readFileSync(join(cwd, 'spectrum.svg'), 'utf8')).toContain('Energy (keV)');
  // This time the file is there already.
  expect(await run()).toEqual({ status: 0, out, err: '' });
});
