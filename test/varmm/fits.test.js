/** Varmm's FITS reader and filters. astropy wrote the samples: see `fixtures/varmm/make-samples.py`. */
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { cellc, folderWith } from '../support.js';
import { block, EMPTY_PRIMARY, expectOutcomes, oneColumn, sample } from './support.js';

const SAMPLES = Object.fromEntries(
  ['types', 'images', 'events', 'spectra', 'tiles'].map((name) => [name, sample(`${name}.fits`)]),
);
/** Prints an array's type and shape, and then its elements on one line. */
const shown = (array) => `variable a = ${array}, each, text = string (a);
  foreach each (a) text += sprintf (" %S", each); message (text)`;

test('each type of column keeps its type', () =>
  expectOutcomes(
    Object.entries({
      logical: 'Char_Type[3] 1 0 1',
      flags: 'Char_Type[3,2] 1 0 0 0 0 1',
      bits: 'UChar_Type[3,2] 128 128 64 64 32 32',
      byte: 'UChar_Type[3] 0 1 255',
      short: 'Short_Type[3] -32768 1 32767',
      ushort: 'UShort_Type[3] 0 1 65535',
      int: 'Integer_Type[3] -2147483648 1 2147483647',
      uint: 'UInteger_Type[3] 0 1 4294967295',
      long: 'Long_Type[3] -9223372036854775808 1 9223372036854775807',
      ulong: 'ULong_Type[3] 0 1 18446744073709551615',
      float: 'Float_Type[3] 0.1 -nan -inf',
      double: 'Double_Type[3] 0.1 -0.0 1e+300',
      complex: 'Complex_Type[3] (1 + 2i) (-0 - 0.5i) (3 + 0i)',
      complex2: 'Complex_Type[3] (0.1 + 0.2i) (0 + 0i) (-1 + 0i)',
      Name: "String_Type[3] Crab  Cyg X-1'",
      names: 'String_Type[3,2] a bc def  g h',
      vector: 'Float_Type[3,2] 0.0 1.0 2.0 3.0 4.0 5.0',
      'matrix[1,*,*]': 'Short_Type[2,3] 6 7 8 9 10 11',
      scaled: 'Double_Type[3] 99.0 100.0 102.5',
      nullable: 'Integer_Type[3] 7 -99 9',
      ragged: 'Array_Type[3] Integer_Type[3] Integer_Type[0] Integer_Type[1]',
      'ragged2[1]': 'Double_Type[2] 1.5 2.5',
    }).map(([field, outcome]) => [
      `variable t = readbintab ("types"); ${shown(`t.${field}`)}`,
      outcome,
    ]),
    SAMPLES,
  ));

test('forms that astropy does not write', () => {
  const heap = { NAXIS1: 8, PCOUNT: 6 };
  const text = { XTENSION: "'TABLE'", TBCOL1: 1 };
  const cases = [
    [oneColumn('2B', [0, 255], { TZERO1: -128 }), 'Char_Type[1,2] -128 127'],
    [oneColumn('3L', [84, 70, 0]), 'Char_Type[1,3] 1 0 -1'],
    [oneColumn('2B', [4, 9], { TSCAL1: '5.0D-1', TNULL1: 9 }), 'Double_Type[1,2] 2.0 -nan'],
    [oneColumn('K', [0, 0, 0, 1, 0, 0, 0, 0], { TZERO1: 0.5 }), 'Double_Type[1] 4.2949672965e+09'],
    [oneColumn('3X', [0xa0]), 'UChar_Type[1] 160'],
    [oneColumn('4A2', Buffer.from('a bc')), 'String_Type[1,2] a bc'],
    [oneColumn('4A', Buffer.from(' a\0b')), 'String_Type[1]  a'],
    [oneColumn('4B', [1, 2, 3, 4], { TDIM1: "'( 3 )'" }), 'UChar_Type[1,3] 1 2 3'],
    [
      oneColumn('1PA(2)', [0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 0, 104, 105], { ...heap, THEAP: 11 }),
      'String_Type[1] hi',
    ],
    [oneColumn('J', [], { NAXIS1: 4, NAXIS2: 0 }), 'Integer_Type[0]'],
    [oneColumn('F5.2', Buffer.from(' 1234'), text), 'Double_Type[1] 12.34'],
    [oneColumn('E6.1', Buffer.from('1.5+03'), text), 'Double_Type[1] 1500.0'],
    [oneColumn('I2', Buffer.from(' *'), { ...text, TNULL1: "' *'" }), 'Double_Type[1] -nan'],
  ];
  return expectOutcomes(
    cases.map(([, outcome], at) => [shown(`readfile ("${at}").a`), outcome]),
    Object.fromEntries(cases.map(([file], at) => [at, file])),
  );
});

test('blocks, names, nulls and gzip', () =>
  expectOutcomes(
    [
      ['print (readfile ("events")._nrows)', '20'],
      ...['2', 'gti', 'GTI7', 'GTI,7'].map((name) => [
        `print (readfile ("events[${name}]").START)`,
        '1002\n1015',
      ]),
      ['() = readfile ("events[9]")', /no block "9"; the file has 3 blocks: PRIMARY, GTI, EVENTS$/],
      ['() = readimage ("events")', /there is no image/],
      ['() = readbintab ("images[cube]")', /block 9 \(CUBE\) is no table/],
      ['() = readascii ("events")', /this is a FITS file/],
      ['writeascii (stdout, readfile ("types[text][#row=2]"))', 'NGC 1 -20 -2 0 1'],
      ['variable t = readfile ("types"); t.name = 5; print (t.Name + t.NAME)', '10'],
      [shown('readfile ("types"; nan).nullable'), 'Double_Type[3] 7.0 -nan 9.0'],
      ['print (readfile ("packed[#row=3]").time)', '1003'],
      ['print (readfile ("named.fits[#row=3]")._filename)', 'named.fits.gz'],
      ['writeascii (stdout, readfile ("events", "grade,1", 18))', '5 1019\n6 1020'],
      ['writeascii (stdout, readfile ("events", [3, 2], 19))', '4 5'],
      ['print (readfile ("events[cols x]", "y", 19))', /_nrows = 20\nx = Float_Type\[20\]$/],
      ['varmm.caseinsen = 1; print (readfile ("events[gti]"))', /start = Double_Type\[2\]/],
      ['set_state_defaults ("varmm"); print (varmm)', 'caseinsen = 0\nreadheader = 0'],
      [
        'set_state ("varmm", struct { readheader = 1 }); print (readfile ("events")._header[0])',
        /^XTENSION= 'BINTABLE'/,
      ],
    ],
    { ...SAMPLES, packed: gzipSync(SAMPLES.events), 'named.fits.gz': gzipSync(SAMPLES.events) },
  ));

test('images', () =>
  expectOutcomes(
    [
      ...Object.entries({
        '': 'Short_Type[3,4] 0 1 2 3 4 5 6 7 8 9 10 11',
        '[i1]': 'Char_Type[3] -128 1 127',
        '[u2]': 'UShort_Type[3] 0 1 65535',
        '[u8]': 'ULong_Type[3] 0 1 18446744073709551615',
        '[scaled]': 'Double_Type[2,2] 10.5 -nan 11.0 11.5',
        '[blank]': 'Double_Type[2] 5.0 -nan',
        '[2:3,2:]': 'Short_Type[2,2] 5 6 9 10',
        '[#2=3]': 'Short_Type[1,4] 8 9 10 11',
        '[cube][4,*,2]': 'Float_Type[1,3,1] 3.75 4.75 5.75',
        '[1:5,1]': /axis 1 has the pixels 1:4, and not 1:5/,
        '[x>1]': /^Not Implemented: .* the only filter for an image is a section/,
      }).map(([filter, outcome]) => [shown(`readimage ("images${filter}").pixels`), outcome]),
      [shown('readimage ("images[blank]"; nan=0).pixels'), 'Integer_Type[2] 5 -1'],
      [
        'variable i = readfile ("images[2:3,*]"); writeascii (stdout, i.crval, i.crpix, i.crdelt)',
        '83.5 1 -0.25\n22 2 0.25',
      ],
      ['print (readimage ("events[grade!=0][bin sky=2]").pixels)', '3 4 2\n4 3 2'],
      ['print (readfile ("events[bin grade=1:6:3]").pixels)', '9\n9'],
      [
        'variable i = readfile ("events[bin energy=0:8000:#2]"); writeascii (stdout, i.pixels); print (i.crval)',
        '7\n8\n2000',
      ],
      ['() = readfile ("events[bin time=1]")', /no TLMIN for time, so give its range/],
      ['() = readfile ("events[bin sky=1e-5]")', /has more than 268435456 pixels/],
    ],
    SAMPLES,
  ));

test('tile-compressed images', () =>
  expectOutcomes(
    [
      ...[
        ['rice8', 1, 'UChar'],
        ['rice16', 100, 'UShort'],
        ['rice32', 1e6, 'Integer'],
        ['gzip16', 100, 'Short'],
        ['gzip32', 1e6, 'Integer'],
      ].map(([name, factor, type]) => [
        `variable p = readimage ("tiles[${name}]").pixels, n = _reshape ([0:314], [7, 45]);
        vmessage ("%S %d", p, all (p == (n * n mod 251) * ${factor}))`,
        `${type}_Type[7,45] 1`,
      ]),
      [shown('readfile ("tiles[cube][5,4,*]").pixels'), 'Short_Type[3,1,1] 0 0 1'],
      [shown('readfile ("tiles[dither2][2,1]").pixels'), 'Float_Type[1,1] 0.0'],
      [shown('readfile ("blank[9][2,1]").pixels'), 'Float_Type[1,1] -nan'],
      [shown('readfile ("tiles[flat][1:2,2]").pixels'), 'Double_Type[1,2] 1.5 1.5'],
      ['() = readfile ("tiles[other]")', /the compression "PLIO_1" is not supported/],
    ],
    {
      ...SAMPLES,
      // What stood for an exact zero now stands for a null.
      blank: Buffer.from(
        SAMPLES.tiles
          .toString('latin1')
          .replace("EXTNAME = 'DITHER2 '  ", 'ZBLANK  = -2147483646 '),
        'latin1',
      ),
    },
  ));

test('spectra, effective areas and responses', () =>
  expectOutcomes(
    [
      [
        'variable s = readfile ("spectra"); writeascii (stdout, s.channels, s.counts)',
        '1 5\n2 0\n3 35',
      ],
      [
        'print (readpha ("spectra"))',
        /_exptime = 100\n_backscal = 0.5\n_areascal = NULL\n_background = NULL\n_arf = NULL\n_response = a.rmf$/,
      ],
      ['print (readpha ("spectra[rates]").counts)', '50\n100\n200'],
      ['print (readbintab ("spectra")._filetype)', '4'],
      ['print (readarf ("spectra").specresp)', '300\n150'],
      [
        'variable r = readrmf ("spectra"); print (r.matrix[1]); print (r._ebounds.e_min[2])',
        '0.25\n0.75\n2.5',
      ],
      ['() = readpha ("events")', /there is no PHA spectrum/],
    ],
    SAMPLES,
  ));

test('filters choose rows', () =>
  expectOutcomes(
    Object.entries({
      '[#row=2:4]': '2 3 4',
      '[#row=:2,19:99]': '1 2 19 20',
      '[energy=1000:2500]': '2 3 4',
      '[EVENTS][filter ENERGY = 1e3 : 2e3, 9500:]': '2 3 19 20',
      '[grade=0,5:6,time=:1010]': '5 6 7',
      '[energy=500:1000,energy=1500:2000]': '1 3',
      '[energy=500:5000,1000:1500,4500:5001,grade=2:3]': '2 3 9 10',
      '[energy>1000,energy<=2000]': '3 4',
      '[grade!=1:6]': '7 14',
      '[exclude energy=1000:9501]': '1 20',
      '[(grade=0,time<1010)||(#row=1)]': '1 7',
      '[grade=0 && !(time<1010)]': '14',
      '[grade=1][#row=2:3]': '8 15',
      '[cols time][status!=0]': '5 10',
      '[status=0,#row=4:6]': '4 6',
      '[energy=1:2]': '',
      '[sky=circle(2,2,1)]': '2 6 7 8 12',
      '[(x,y)=annulus(2,2,0.5,1)-box(2,3,1,1)+point(5,4)]': '2 6 8 20',
      '[sky=rotbox(2,2,3,0.5,45)]': '1 7 13',
      '[sky=ellipse(3,1,1.1,0.5)*!rectangle(3,0,9,9)]': '2',
      '[sky=polygon(0,0,3.5,0,0,3.5)]': '1 2 6',
      '[sky=pie(1,1,0.5,2,-10,50)]': '2 3 7',
      '[sky=region(a.reg)]': '2 6 8 12',
      '[@a.txt]': '2 9',
      '[@events]': '2 3 15 16',
    }).map(([filter, rows]) => [
      `foreach (readfile ("events${filter}").time) { variable t = (); () = printf ("%g ", t - 1000); } message ("")`,
      rows,
    ]),
    {
      ...SAMPLES,
      'a.reg': '# Region file\nphysical\ncircle(2,2,1) # source\n-point(2,2)\n',
      'a.txt': '# good events\ngrade=2\n#row=1:10\n',
    },
  ));

test('filters know the types of columns, and choose among them', () =>
  expectOutcomes(
    [
      ...Object.entries({
        'float=0.1': '1',
        'float!=0.1': '1',
        'long=9223372036854775807': '1',
        'long=9223372036854775806': '0',
        'nullable<8': '1',
        'logical=T': '2',
        'name=Crab': '1',
        'name=\\"Cyg X-1\'\\",Crab': '2',
        'scaled=100:200': '2',
      }).map(([filter, count]) => [`print (readfile ("types[${filter}]")._nrows)`, count]),
      ...Object.entries({
        'GRADE, #1': 'grade time',
        'time,sky': 'time x y',
        '-sky,-status': 'time energy grade',
        't=time,4': 't energy',
      }).map(([list, names]) => [
        `message (strjoin (get_struct_field_names (readfile ("events[cols ${list}]"))[[6:]], " "))`,
        names,
      ]),
      ...Object.entries({
        '[cols pha]':
          /\[cols pha\]: there is no column "pha"; .* time, x, y, energy, grade, status$/,
        '[energy=1:x]': /energy is compared with "x", which is not a number/,
        '[energy=2:1]': /the range 2:1 of energy ends before it starts/,
        '[energy=1:2:3]': /expected a comma or the end of the filter at ":3"/,
        '[energy=]': /expected a value or a range at the end/,
        '[energy=1': /is not a filter between \[ and \]/,
        '[status=xx01]': /^Not Implemented: .* compared only with 0/,
        '[status>0]': /status has several values in a row/,
        '[sky=circle(1,2)]': /circle cannot have 2 numbers/,
        '[sky=circle(5:34:32,22:0:52,1)]': /in the columns' own units/,
        '[@loop]': /filters may be nested 100 deep/,
      }).map(([filter, outcome]) => [`() = readfile ("events${filter}")`, outcome]),
    ],
    { ...SAMPLES, loop: '@loop' },
  ));

test('a file that is cut short or claims too much is an error', () => {
  const image = (keywords) =>
    block({ SIMPLE: 'T', BITPIX: 8, NAXIS: 1, NAXIS1: 1, ...keywords }, [1]);
  const cases = [
    [SAMPLES.events.subarray(0, 100), /block 1: the file is truncated: it ends inside the header/],
    [SAMPLES.events.subarray(0, 2883), /block 2: the file is truncated/],
    [
      SAMPLES.events.subarray(0, -2500),
      /block 3 \(EVENTS\): .* claims 520 bytes of data, but only 380/,
    ],
    [SAMPLES.images.subarray(0, -2879), /block 12 \(BLANK\): the file is truncated/],
    [gzipSync(SAMPLES.events).subarray(0, 300), /the gzip data is truncated/],
    [oneColumn('B', [1], { NAXIS2: 2e12 }), /claims 2000000000000 bytes of data, but only 2880/],
    [oneColumn('B', [1], { PCOUNT: 1e9 }), /claims 1000000001 bytes/],
    [oneColumn('B', [1], { NAXIS2: -1 }), /NAXIS2 is -1, which is not a count/],
    [oneColumn('B', [1], { TFIELDS: 1e9 }), /TFIELDS is 1000000000, which is more than 999/],
    [oneColumn('B', [1], { TFIELDS: 2 }), /the header has no TFORM2/],
    [oneColumn('999999999999J', [1]), /NAXIS1 is 1, but the columns take 3999999999996 bytes/],
    [oneColumn('Z', [1]), /column 1, "a": TFORM1 is "Z", which is no format/],
    [oneColumn('B', [1], { TSCAL1: "'x'" }), /TSCAL1 is "x", not a number/],
    [oneColumn('B', [1], { TDIM1: "'(2,2)'" }), /no shape for 1 elements/],
    [oneColumn('PJ', [127, 0, 0, 0, 0, 0, 0, 0]), /row 1 claims 2130706432 elements .* has only 0/],
    [oneColumn('B', [1], { ZTABLE: 'T' }), /tile-compressed tables are not supported/],
    [image({ BITPIX: 12 }), /BITPIX is 12/],
    [image({ NAXIS: 2, NAXIS1: 1e15, NAXIS2: 1e15 }), /claims 1e\+30 bytes/],
    [Buffer.from(image({}).toString('latin1').replace('END', '   ')), /its END is missing/],
    [EMPTY_PRIMARY, /there is no table or image/],
  ];
  return expectOutcomes(
    cases.map(([, outcome], at) => [`() = readfile ("${at}")`, outcome]),
    Object.fromEntries(cases.map(([file], at) => [at, file])),
  );
});

test('a file that lacks only its padding is read, with a warning', async () => {
  const cwd = folderWith({ cut: SAMPLES.events.subarray(0, -100) });
  const source = 'require ("varmm"); print (readfile ("cut")._nrows);';
  expect(await cellc(['run', '--lang', 'slang', '-e', source], { cwd })).toEqual({
    status: 0,
    out: '20\n',
    err: 'Warning: cut may be truncated: it ends in the padding after block 3 (EVENTS)\n',
  });
});
