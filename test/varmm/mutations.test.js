/** Whatever is done to a file or a filter, Varmm gives a result or an error of its own. */
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { choicesFrom } from '../generated/choices.js';
import { LONG_RUN, seeds } from '../mutation.js';
import { cellc, folderWith } from '../support.js';
import { sample } from './support.js';

const { 0: FIRST_SEED, length: COUNT } = seeds(600);
const CLEAR_ERROR =
  /^(Data Error|Invalid Parameter|Not Implemented|Limit Exceeded|Open failed): readfile: \w+: \S/;
const JAVASCRIPT_FAULT = /undefined|\[object /;

const READ_EACH = `require ("varmm");
  variable name, e;
  foreach name (fopen ("names", "r")) using ("wsline") {
    try (e) { () = readfile (name); message ("read"); }
    catch AnyError: { message (strtrans (e.descr + ": " + e.message, "\\n", " ")); }
  }`;

/** `mutant` gives a file's contents and its filter. */
async function expectSurvival(mutant) {
  const choices = choicesFrom(FIRST_SEED);
  const mutants = Array.from({ length: COUNT }, () => mutant(choices));
  const names = mutants.map(([, filter], at) => at + filter);
  const cwd = folderWith({
    ...Object.fromEntries(mutants.map(([contents], at) => [at, contents])),
    names: names.join('\n'),
    'a.sl': READ_EACH,
  });
  const { status, out, err } = await cellc(['a.sl'], { cwd });
  const outcomes = out.trimEnd().split('\n');
  expect([status, outcomes.length], err).toEqual([0, COUNT]);
  const errors = outcomes.filter((outcome) => outcome !== 'read');
  expect(errors.filter((each) => !CLEAR_ERROR.test(each) || JAVASCRIPT_FAULT.test(each))).toEqual(
    [],
  );
  // Mutants that all fail, or all pass, would show little.
  expect(Math.min(errors.length, COUNT - errors.length)).toBeGreaterThan(COUNT / 50);
}

const BLOCKS = [
  ['types', ['', '[text]', '[long>0]']],
  ['images', ['', '[cube][2:3,*,1]', '[scaled]', '[i8]']],
  ['events', ['', '[sky=circle(2,2,2),status=0]', '[bin sky=1]']],
  ['tiles', ['', '[rice16]', '[gzip32]', '[cube]', '[dither2]', '[flat]']],
  ['spectra', ['', '[rates]', '[matrix]']],
].map(([name, filters]) => [sample(`${name}.fits`), filters]);
const VALUES =
  `0 1 -1 2 7 8 9 -64 999 1000 2147483648 1E300 0.5 T F '' 'x' ' '0A' '0J' '2PE' 'QM' 'PX' '64X'
  '(0)' '(1,1,1,1,1,1,1,1)' '9999999999D' 'A0' 'I99' 'TABLE' 'IMAGE' 'BINTABLE' 'a&' 'time' '_nrows'`.split(
    /\s+/,
  );

test('FITS files', LONG_RUN, () =>
  expectSurvival(({ below, pick }) => {
    const [original, filters] = pick(BLOCKS);
    let bytes = Buffer.from(original);
    const cards = [...original.toString('latin1').matchAll(/[A-Z][A-Z\d_ ]{7}= /g)];
    for (let left = 1 + below(3); left > 0; left--) {
      const { index } = pick(cards);
      const change = below(10);
      if (change < 6) bytes.write(pick(VALUES).padEnd(70), index + 10);
      else if (change < 7) bytes.write(pick(cards)[0], index);
      else if (change < 8) bytes[index + below(30)] = below(256);
      else bytes[2880 * below(bytes.length / 2880) + below(500)] = below(256);
    }
    if (below(8) === 0) bytes = gzipSync(bytes);
    if (below(8) === 0) bytes[below(bytes.length)] ^= 1 << below(8);
    return [below(8) === 0 ? bytes.subarray(0, below(bytes.length)) : bytes, pick(filters)];
  }),
);

function edited(text, pieces, { below, pick }) {
  for (let left = 1 + below(3); left > 0; left--) {
    const at = below(text.length + 1);
    text = text.slice(0, at) + pick(pieces) + text.slice(at + below(3));
  }
  return text;
}

test('text tables', LONG_RUN, () => {
  const tables = [
    '# a b\n1 2.5D+01\n3 -4\n',
    'n,x\n"a b",1\nc,\nd,2\n',
    'T\r\n1;2,5\r\n3;4,5\r\n',
    '1\t2\n',
  ];
  const pieces = [
    ...' \t\n\r,;|"#.-+eD0\0\xff\xa0',
    '',
    'nan',
    '9'.repeat(400),
    '\xef\xbb\xbf',
    '\xff\xfe',
  ];
  return expectSurvival((choices) => [
    Buffer.from(
      edited(choices.pick(tables), pieces, choices),
      choices.below(6) ? 'latin1' : 'utf16le',
    ),
    '',
  ]);
});

test('filters', LONG_RUN, () => {
  const filters = [
    '[events][energy=500:7000,grade=0,2:4][cols time,e=energy]',
    '[exclude (#row=1:5)||(x>3)][cols -status]',
    '[(x,y)=circle(2,2,1)-box(1,1,1,1)][bin x=1:5:#2,y=::2]',
  ];
  const pieces = [...'[](),:=!<>#@*-|&"1x ', '', '', '1', '1e99', 'sky', 'status'];
  const events = sample('events.fits');
  return expectSurvival((choices) => [
    events,
    '[' + edited(choices.pick(filters).slice(1), pieces, choices),
  ]);
});
