/** Varmm beside two independent readers of FITS: astropy and fitsverify. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cellc, execute, folderWith, root } from '../support.js';
import { runVarmm } from '../varmm/support.js';

/** Debian's packages are for this one, which may not be the first on the path. */
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const fixture = (name) => join(root, 'fixtures/varmm', name);

async function outputOf(running) {
  const { status, out, err } = await running;
  expect({ status, err }, out).toEqual({ status: 0, err: '' });
  return out;
}

const python = (script, names, cwd) =>
  outputOf(execute(PYTHON, [fixture(script), ...names], { cwd }));
const numbered = (file, from, to) =>
  Array.from({ length: to - from + 1 }, (_, at) => `${file}[${from + at}]`);

const BLOCKS = [
  ...numbered('types.fits', 2, 3),
  ...numbered('images.fits', 1, 12),
  ...numbered('events.fits', 2, 3),
  ...numbered('spectra.fits', 2, 6),
];

async function expectAgreement(names, cwd) {
  const ours = await outputOf(cellc([fixture('dump.sl'), ...names], { cwd }));
  expect(ours).toBe(await python('dump.py', names, cwd));
  return ours;
}

test('what astropy writes is read as astropy reads it', async () => {
  const cwd = folderWith();
  await python('make-samples.py', [], cwd);
  expect(await expectAgreement([...BLOCKS, ...numbered('tiles.fits', 2, 11)], cwd)).toContain(
    'matrix (3,2,3) 0 1 2 3',
  );
});

async function expectValid(files, cwd) {
  const report = await outputOf(execute('fitsverify', ['-q', ...files], { cwd }));
  expect(report.match(/verification OK/g)).toHaveLength(files.length);
}

test('copies pass fitsverify, and astropy finds the same values in them', async () => {
  const files = ['types.fits', 'images.fits', 'events.fits', 'spectra.fits'];
  const copyOf = (file) => {
    const blocks = BLOCKS.filter((name) => name.startsWith(file));
    return `writefits ("${file}", ${blocks.map((name) => `readfile ("${fixture(name)}")`)});`;
  };
  const { cwd } = await runVarmm(files.map(copyOf).join('\n'));
  await expectValid(files, cwd);
  // A spectrum of rates gains its counts.
  const same = BLOCKS.filter((name) => name !== 'spectra.fits[3]');
  expect(await python('dump.py', same, cwd)).toBe(await python('dump.py', same, fixture('')));
});

test('so do the files that a script makes', async () => {
  const { cwd } = await runVarmm(`
    variable ragged = Array_Type[2];
    ragged[0] = [1.5, 2];
    writefits ("made.fits",
      struct { pixels = _reshape ([1:6], [2, 3]), crval = [10.0, 20], crdelt = [0.5, 2], bunit = "count" },
      struct { isbig = [1, 5] > 2, z = [1i, 2], name = ["a", NULL], one = _reshape ([1, 2], [2, 1]),
               ragged = ragged, object = strjoin (array_map (String_Type, &string, [1:60]), "'"),
               history = "Made by a test.", a_long_keyword = 1e-30 },
      struct { none = Double_Type[0] }; extname=["MAP", "ROWS", "EMPTY"]);
    writefits ("filtered.fits.gz", readfile ("${fixture('events.fits')}[grade=2][cols status,y]"));
    writefits ("binned.fits", readfile ("${fixture('events.fits')}[bin sky=2]"));
    writefits ("unpacked.fits", readfile ("${fixture('tiles.fits')}[rice16]"));
    writefits ("section.fits", readfile ("${fixture('images.fits')}[2:3,2:3]"));`);
  const files = ['made.fits', 'filtered.fits.gz', 'binned.fits', 'unpacked.fits', 'section.fits'];
  await expectValid(files, cwd);
  const names = [
    ...numbered('made.fits', 1, 3),
    'filtered.fits.gz[2]',
    'binned.fits[1]',
    'section.fits[1]',
  ];
  const values = await expectAgreement(names, cwd);
  expect(values).toContain("z (2) 0,1 2,0\nname (2) 'a' ''\none (2,1) 1 2\nragged (2) [1.5 2] []");
});

test('sections and chosen columns keep their positions on the sky', async () => {
  const cwd = folderWith();
  await python('sky.py', ['make'], cwd);
  const sections = numbered('images.fits', 2, 7).map((name) => `readfile ("${name}[3:7,5:8]")`);
  const lists = { 'x,y': 'xy', 'y,t,x': 'xy', '-t': 'xy', 't=x,p=y': 'tp', 'y=x,x=y': 'yx' };
  const tables = Object.keys(lists).map((list) => `readfile ("events.fits[cols ${list}]")`);
  const source = `require ("varmm");
    writefits ("sections.fits", ${sections});
    writefits ("columns.fits", ${tables});
    varmm.readheader = 1;
    writefits ("copy.fits", struct { @readfile ("events.fits"), long_keyword = 2 });`;
  await outputOf(cellc(['run', '--lang', 'slang', '-e', source], { cwd }));
  expect(await python('sky.py', ['check', ...Object.values(lists)], cwd)).toBe(
    'section\n'.repeat(7) + 'columns\n'.repeat(10) + 'True\n2 1\n',
  );
  await expectValid(['copy.fits'], cwd);
});
