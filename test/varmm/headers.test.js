/** What becomes of a FITS header's cards in a copy. astropy judges positions in `engines/varmm.test.js`. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { block, EMPTY_PRIMARY, expectOutcomes, oneColumn, runVarmm } from './support.js';

const image = (keywords) =>
  block({ SIMPLE: 'T', BITPIX: 8, NAXIS: 2, NAXIS1: 4, NAXIS2: 4, ...keywords }, Buffer.alloc(16));

/** One row of bytes, in the columns `c1`, `c2` and so on. */
function table(count, keywords) {
  const layout = { BITPIX: 8, NAXIS: 2, NAXIS1: count, NAXIS2: 1, PCOUNT: 0, GCOUNT: 1 };
  const columns = { TFIELDS: count };
  for (let at = 1; at <= count; at++) {
    Object.assign(columns, { [`TTYPE${at}`]: `'c${at}'`, [`TFORM${at}`]: "'B'" });
  }
  const header = { XTENSION: "'BINTABLE'", ...layout, ...columns, ...keywords };
  return Buffer.concat([EMPTY_PRIMARY, block(header, Buffer.alloc(count))]);
}

const LAYOUT = /^(SIMPLE|XTENSION|BITPIX|NAXIS|EXTEND|[PG]COUNT|TFIELDS|TTYPE|TFORM|END|$)/;

/** Each case is a file, a filter, what is done to the structure `s`, and the copy's other cards. */
async function expectCards(cases) {
  const source = cases.map(
    ([, filter, change], at) =>
      `s = readfile ("${at}${filter}"); ${change}; writefits ("${at}.out", s);`,
  );
  const files = Object.fromEntries(cases.map(([file], at) => [at, file]));
  const { cwd } = await runVarmm(`variable s; ${source.join('\n')}`, files);
  const found = cases.map((_, at) =>
    readFileSync(join(cwd, `${at}.out`), 'latin1')
      .match(/.{80}/gs)
      .map((card) => card.replaceAll(/ *= */g, '=').replaceAll(/ +'/g, "'").trim())
      .filter((card) => !LAYOUT.test(card) && !card.includes('\0'))
      .join(' '),
  );
  expect(found).toEqual(cases.map((each) => each[3]));
}

const plain = (axis, pixel, letter = '') =>
  `CTYPE${axis}${letter}='' CRVAL${axis}${letter}=0.0 CRPIX${axis}${letter}=${pixel} CDELT${axis}${letter}=1.0`;

test('a section moves each reference pixel, written or not', () =>
  expectCards([
    [image({}), '[1:2,1:2]', '', ''],
    [image({}), '[3:4,*]', '', `${plain(1, '-2.0')} ${plain(2, '0.0')} LTV1=-2.0`],
    [
      image({ CRPIX1: 5, CRPIX2: 5, WCSNAMEZ: "'z'", LTV2: 10, CNPIX2: 100 }),
      '[*,2:4]',
      '',
      `CRPIX1=5 CRPIX2=4.0 WCSNAMEZ='z' LTV2=9.0 CNPIX2=101 ${plain(1, '0.0', 'Z')} ${plain(2, '-1.0', 'Z')}`,
    ],
  ]));

test('a new coordinate changes only its own cards', () => {
  const axes = { CTYPE1: "'a'", CTYPE2: "'b'", CRVAL1: 1, CRVAL2: 1, CRPIX1: 1, CRPIX2: 1 };
  const file = image({ ...axes, CDELT1: 9, CD1_1: 2, CD1_2: 1, CD2_1: 3 });
  const cards = (value, row) =>
    `CTYPE1='a' CTYPE2='b' CRVAL1=${value} CRVAL2=1 CRPIX1=1 CRPIX2=1 CDELT1=9 ${row} CD2_1=3`;
  return expectCards([
    [file, '', 's.crval[0] = 7', cards('7.0', 'CD1_1=2 CD1_2=1')],
    [file, '', 's.crdelt *= 2', cards('1', 'CD1_1=4.0 CD1_2=2.0')],
  ]);
});

test('a binned image has none of the axes that its table spoke of', () =>
  expectCards([
    [
      table(1, { CD1_1: 5, CROTA1: 9, CRPIX1A: 2, LTV1: 3, EQUI1: 1950, EQUINOX: 2000 }),
      '[bin c1=0:1]',
      '',
      "EQUINOX=2000 CTYPE1='c1' CRPIX1=1.0 CRVAL1=0.0 CDELT1=1.0",
    ],
  ]));

/** From the standard's table of coordinate keywords. `n` and `k` are columns. */
const OF_COLUMNS = `TCTYPn TCTYnA TCUNIn TCUNnA TCRVLn TCRVnA TCDLTn TCDEnA TCROTn TCRPXn TCRPnA
  TPCn_k TPn_kA TCDn_k TCn_kZ TPVn_2 TVn_3A TPSn_2 TSn_3A TWCSnA WCSnA TCNAMn TCNAnA TCRDEn TCRDnA
  TCSYEn TCSYnA TCZPHn TCZPnA TCPERn TCPRnA TRPOSn TRDIRn WCAXnA 1CTYPn 2CTYnA 1CUNIn 1CRVLn 1CDLTn
  1CDEnA 2CROTn 1CRPXn 12PCnA 21CDn 2PVn_3 2Vn_3A 2Vn_XA 2PSn_3 2Sn_3A 1CNAnA 1CRDnA 1CSYnA 1CZPnA
  1CPRnA WCSNnA WCSTnA WCSXnA LONPn LATPnA EQUIn RADEnA RFRQn RWAVnA SPECn SOBSnA SSRCn VSYSn ZSOUn
  VANGn OBSGXn OBSGYn OBSGZn DOBSn MJDOBn DAVGn MJDAn`.split(/\s+/);

test("each keyword with a column's number follows that column, or goes with it", () => {
  const named = (n, k) => OF_COLUMNS.map((each) => each.replace('n', n).replace('k', k));
  const file = table(3, Object.fromEntries(named(2, 3).map((keyword) => [keyword, 7])));
  const cards = (keywords) => keywords.map((keyword) => `${keyword}=7`).join(' ');
  const single = named(1, 'k').filter((keyword) => !keyword.includes('k'));
  return expectCards([
    [file, '[cols c2,c3]', '', cards(named(1, 2))],
    [file, '[cols c3,c1,c2]', '', cards(named(3, 1))],
    [file, '[cols c1=c2]', '', cards(single)],
    [file, '[cols c1,c3]', '', ''],
    [table(2, { SPEC9: 7, TUNIT2: 7, TTYPE2: "''" }), '[cols 2]', '', 'SPEC9=7 TUNIT1=7'],
    [table(11, { TPC1_2A: 7 }), '[cols 3,4,5,6,7,8,9,10,11,1,2]', '', 'TP10_11A=7'],
    [table(2, { MFORM1: "'c1,c2'" }), '[cols a=c1,c2]', '', "MFORM1='a,c2'"],
  ]);
});

test('a keyword that is set again is replaced, however it is spelled', () => {
  const set = (fields) => `s = struct { a = [1], _header = [${fields[0]}], ${fields[1]} }`;
  const [long, first] = ['x'.repeat(60), 'x'.repeat(53)];
  return expectCards(
    [
      [
        '"HIERARCH long_keyword= 1", "B       = 1"',
        'long_keyword = 2',
        'HIERARCH LONG_KEYWORD=2 B=1',
      ],
      ['"HIERARCH  ESO  DET X = 1"', '"eso det x" = 2', 'HIERARCH ESO DET X=2'],
      ['"HIERARCH GAIN = 1", "GAIN    = 1", "GAIN    = 1"', 'gain = 2', 'GAIN=2'],
      [
        `"HIERARCH LONG_KEYWORD = 'a&'", "CONTINUE  'b'"`,
        `long_keyword = "${long}"`,
        `HIERARCH LONG_KEYWORD='${first}&' CONTINUE'${long.slice(53)}' LONGSTRN='OGIP 1.0'`,
      ],
    ].map((each) => [table(1), '', set(each), each[2]]),
  );
});

test('arrays in the heap keep their shape and their format', () => {
  const heap = (format, count, bytes, keywords) =>
    oneColumn(format, [0, 0, 0, count, 0, 0, 0, 0, ...bytes], {
      NAXIS1: 8,
      PCOUNT: bytes.length,
      ...keywords,
    });
  const six = [1, 2, 3, 4, 5, 6];
  const letters = [...Buffer.from('abcd')];
  const cases = [
    [heap('PB(6)', 6, six, { TDIM1: "'(3,2)'" }), 'UChar_Type[2,3] 1 2 3 4 5 6 1PB(6) (3,2)'],
    [heap('PB(6)', 3, six, { TDIM1: "'(3,2)'" }), 'UChar_Type[1,3] 1 2 3 1PB(3) (3,1)'],
    [heap('PB(6)', 5, six, { TDIM1: "'(2,2)'" }), 'UChar_Type[2,2] 1 2 3 4 1PB(4) (2,2)'],
    [heap('PB(6)', 0, six, { TDIM1: "'(3,2)'" }), 'UChar_Type[0] 1PB(0)'],
    [
      heap('PB(6)', 4, six, { TDIM1: "'(3,2)'" }),
      /row 1 has 4 elements, which do not fit its TDIM/,
    ],
    [heap('PA(4)', 4, letters, { TDIM1: "'(2,2)'" }), 'String_Type[2] ab cd 1PA(4) (2,2)'],
    [heap('PA(4)', 2, letters), 'ab 97 98 1PA(2)'],
    [heap('PL(3)', 3, [84, 70, 0]), 'Char_Type[3] 1 0 -1 1PL(3)'],
    [heap('PB(2)', 2, [128, 129], { TZERO1: -128 }), 'Char_Type[2] 0 1 1PB(2)'],
    [heap('PX(11)', 11, [255, 32]), 'UChar_Type[2] 255 32 1PX(11)'],
  ];
  const copied = (name) => `varmm.readheader = 1; writefits ("out", readfile ("${name}"));
    variable t = readfile ("out"), each, text = string (t.a[0]);
    foreach each (t.a[0]) text += sprintf (" %S", each);
    foreach each (t._header) if (string_match (each, "^T[FD][OI][RM]")) text += " " + strtok (each, "' ")[2];
    message (text)`;
  return expectOutcomes(
    cases.map(([, outcome], at) => [copied(at), outcome]),
    Object.fromEntries(cases.map(([file], at) => [at, file])),
  );
});
