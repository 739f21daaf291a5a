/** `writefits`, and what a write that fails leaves. Other readers judge it in `engines/varmm.test.js`. */
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cellc, cli, execute, folderWith } from '../support.js';
import { expectOutcomes, runVarmm, sample } from './support.js';

test('a copy has the same arrays, of the same types', async () => {
  const { out } = await runVarmm(
    `variable name, field, count = 0;
    foreach name (["types", "types[text]", "events", "events[time<0]",
                   array_map (String_Type, &sprintf, "images[%d]", [1:12])]) {
      variable old = readfile (name);
      writefits ("copy.gz", old);
      variable copy = readfile ("copy.gz");
      foreach field (get_struct_field_names (old)[[4:]]) {
        variable a = get_struct_field (old, field), b = get_struct_field (copy, field);
        if (_typeof (a) == Float_Type || _typeof (a) == Double_Type) { a[where (isnan (a))] = 42; b[where (isnan (b))] = 42; }
        if (string (a) == string (b) && _eqs (a, b)) count++; else vmessage ("%s %s", name, field);
      }
    }
    print (count);`,
    { types: sample('types.fits'), events: sample('events.fits'), images: sample('images.fits') },
  );
  expect(out).toBe('107\n');
});

test('tables that are longer than one read keep their rows in order', async () => {
  const { out } = await runVarmm(`
    variable n = [1:50000], cube = _reshape ([1:150000], [50000, 3]);
    writefits ("a", struct { n = n, odd = n mod 2, cube = cube }, cube);
    variable t = readfile ("a[odd=1,n=:10,30000:]"), rows = where (n mod 2 and (n <= 10 or n >= 30000));
    vmessage ("%d %d", _eqs (t.n, n[rows]), _eqs (t.cube, cube[rows, *]));
    vmessage ("%d %d", _eqs (readimage ("a").pixels, cube), _eqs (readimage ("a[*,7:]").pixels, cube[[6:], *]));`);
  expect(out).toBe('1 1\n1 1\n');
});

const cards = (pattern) => `varmm.readheader = 1; variable h = readfile ("out")._header;
  print (array_map (String_Type, &strcompress, h[where (array_map (Int_Type, &string_match, h, "${pattern}"))], " ")); varmm.readheader = 0`;

test('keywords follow their columns, and scalars become keywords', () =>
  expectOutcomes(
    [
      [
        `writefits ("out", readfile ("events[cols status,e=energy,y]")); ${cards('^[TE][FULX][ONMP][RIO]')}`,
        "TFORM1 = '32X '\nTFORM2 = '1E '\nTFORM3 = '1E '\nTUNIT2 = 'eV '\nEXPOSURE= 20.0\nTLMIN3 = 0.5",
      ],
      [`writefits ("out", readfile ("types[cols nullable]")); ${cards('TNULL')}`, 'TNULL1 = -99'],
      [
        `writefits (struct { a = [1], object = "Crab's", gain = 1e-7, n = 3 }, "out"; extname="T"); ${cards('^[OGNE][BA X][JI T]')}`,
        "OBJECT = 'Crab''s '\nGAIN = 1.0E-7\nN = 3\nEXTNAME = 'T '",
      ],
      ['writefits ("out", struct { _RAJ2000 = [1.5] }); print (readfile ("out")._RAJ2000)', '1.5'],
      [
        'writefits ("out", struct { pixels = [1, 2], crval = [5.0] }); print (readfile ("out").crval)',
        '5',
      ],
    ],
    { events: sample('events.fits'), types: sample('types.fits') },
  ));

test('what cannot be written leaves the old file', () =>
  expectOutcomes(
    [
      [
        'writefits ("old", struct { a = [1, 2], b = [1] })',
        /writefits: old: the field b: it has 1 row, but a has 2/,
      ],
      ['writefits ("old", struct { a = ["x", "é"] })', /element 1, "é", is not printable ASCII/],
      ['writefits ("old", struct { a = [&sin] })', /it holds Ref_Type/],
      ['writefits ("old", struct { a = [1], naxis2 = 5 })', /would be NAXIS2/],
      ['writefits ("old", struct { a = 1 })', /no arrays to write/],
      ['writefits ("old", ["a"])', /an image cannot hold String_Type/],
      ['writefits ("old")', /Usage: writefits/],
      ['writeascii ("old", [1, 2], [1])', /column 2 has 1 row, but column 1 has 2/],
      ['writeascii ("old", ["a", "b\\n"])', /a string has a line break/],
      ['writeascii ("none/new", [1])', /^Open failed: writeascii: none\/new: No such file/],
      ['writeascii (stdin, [1])', /^Write failed/],
      ['print (readfile ("old").col1)', '7'],
    ],
    { old: '7\n' },
  ));

test.for(['writefits', 'writeascii'])(
  '%s that runs out of room leaves the old file',
  async (write) => {
    const cwd = folderWith({
      old: 'whole',
      'a.sl': `require ("varmm"); ${write} ("old", [1:500000]);`,
    });
    const limited = ['-c', 'trap "" XFSZ; ulimit -f 100; exec "$@"', 'sh'];
    const { err } = await execute('sh', [...limited, process.execPath, cli, 'a.sl'], { cwd });
    expect(err).toContain(`Write failed: ${write}: old: File too large`);
    expect(readFileSync(join(cwd, 'old'), 'utf8')).toBe('whole');
    expect(readdirSync(cwd).sort()).toEqual(['a.sl', 'old']);
  },
);

test('a sandbox need allow only the files that are named', async () => {
  const cwd = folderWith({
    evt: sample('events.fits'),
    out: 'old',
    'a.sl': 'require ("varmm"); writeascii ("out", readfile ("evt[#row=2][cols time]"));',
  });
  const allowed = ['--allow', 'read=evt', '--allow', 'write=out'];
  expect((await cellc(['run', '--sandbox', ...allowed, 'a.sl'], { cwd })).err).toBe('');
  expect(readFileSync(join(cwd, 'out'), 'utf8')).toBe('1002\n');
});

test('a file keeps its permissions and its links', async () => {
  const cwd = folderWith({
    'data/real': '',
    'a.sl': 'require ("varmm"); writeascii ("link", [1]);',
  });
  chmodSync(join(cwd, 'data/real'), 0o600);
  symlinkSync('data/real', join(cwd, 'link'));
  expect((await cellc(['a.sl'], { cwd })).err).toBe('');
  expect(readFileSync(join(cwd, 'data/real'), 'utf8')).toBe('1\n');
  expect(statSync(join(cwd, 'data/real')).mode & 0o777).toBe(0o600);
  expect(lstatSync(join(cwd, 'link')).isSymbolicLink()).toBe(true);
});
