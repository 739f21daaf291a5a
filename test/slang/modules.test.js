/**
 * Where the built-in libraries depart from slsh, and what a fixture cannot hold. The fixtures in
 * `fixtures/slang/libraries` have slsh's own output.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateSync, gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decodePng } from '../../libraries/slang/png/decoder.ts';
import { encodePng } from '../../libraries/slang/png/encoder.ts';
import { built, cellc, folderWith, node, root } from '../support.js';

const SHOW = `() = evalfile ("${join(root, 'fixtures/slang/parts/attempt.sl')}");`;

function run(source, cwd = folderWith()) {
  writeFileSync(join(cwd, 'a.sl'), `${SHOW}\n${source}`);
  return cellc(['run', 'a.sl'], { cwd, env: { ...process.env, LC_ALL: 'C.UTF-8' } });
}

/** Each case is an expression, and what `show` gives for it. */
async function expectValues(prelude, cases) {
  const source = cases.map(([expression]) => `show (${expression});`).join('\n');
  const { out, err } = await run(`${prelude}\n${source}`);
  expect(out.split('\n').slice(0, -1), err).toEqual(cases.map(([, shown]) => shown));
}

describe('where slsh is wrong, or refuses', () => {
  // The exact chances come from counting arrangements, in integers.
  test('stats', () =>
    expectValues('require ("stats"); set_float_format ("%.4g");', [
      ['35 * mann_whitney_cdf (3, 4, 15)', '31'],
      ['mw_test ([5, 6, 7], [1, 2, 3]), mw_test ([1, 2, 3], [5, 6, 7])', '0.1, 0.1'],
      ['kendall_tau ([1:29], sin ([1:29] * 1.7) + [1:29] * 0.5 / 29)', '0.5641'],
      ['kendall_tau ([1:60], sin ([1:60] * 1.7) + [1:60] * 0.5 / 60)', '0.09107'],
      [
        'kendall_tau ([1, 2, 2, 3, 5, 5, 5], [1, 3, 2, 4, 6, 5, 7]), ' +
          'kendall_tau ([1, 3, 2, 4, 6, 5, 7], [1, 2, 2, 3, 5, 5, 5])',
        '0.01107, 0.01107',
      ],
      ['welch_t_test2 ([1, 2, 4], [3, 9]) == welch_t_test ([1, 2, 4], [3, 9])', 'Char_Type 1'],
    ]));

  test('csv', () =>
    expectValues('require ("csv"); require ("json");', [
      [
        'json_encode (csv_readcol (["\\xEF\\xBB\\xBFa,a,B - c\\n", "1,1,1", "2.5,3000000000,"]; has_header, type = \'A\'))',
        JSON.stringify('{"a":[1.0,2.5],"col2":[1,3000000000],"b - c":[1,0]}'),
      ],
      [
        'csv_readcol (["# note", "B - c", "x"], "b_c"; has_header, comment = "#")',
        'struct { b - c = String_Type[1] {"x"} }',
      ],
      ['csv_readcol (["# note", "a", "N", "1"]; rdb)', 'struct { a = Integer_Type[1] {1} }'],
      ['csv_writecol ("t", ["a", "b"]), contents ("t") == "a\\r\\nb\\r\\n"', 'Char_Type 1'],
    ]));

  test('json, iconv and png', () =>
    expectValues('require ("json"); require ("iconv"); require ("png");', [
      ['json_decode (`["\\ud834\\udd1e"]`)[0] == "𝄞"', 'Char_Type 1'],
      ['json_encode (_reshape ([1:4], [2, 2]))', '"[[1,2],[3,4]]"'],
      ['iconv (iconv_open ("ascii//IGNORE", "utf8"), "aé\\xffb")', 'BString_Type ab'],
      ['png_get_a (0x11223344), png_get_r (0x11223344)', 'UChar_Type 17, UChar_Type 34'],
    ]));

  test('timestamp', () =>
    expectValues(
      'require ("timestamp");',
      [
        ['5/2/2020 12:01 AM UTC', '2020-05-02T00:01Z'],
        ['5/2/2020 12:01 PM UTC', '2020-05-02T12:01Z'],
        ['2020-05-02T17:09:58.5-04:00', '2020-05-02T21:09:58Z'],
        ['2020-05-02T17:09:58+01', '2020-05-02T16:09:58Z'],
        ['2 May 1950 12:00 CEST', '1950-05-02T10:00Z'],
      ].map(([text, iso]) => [
        `timestamp_parse ("${text}")`,
        `Long_Type ${Date.parse(iso) / 1000}`,
      ]),
    ));

  test('sets and heaps', () =>
    expectValues(
      `require ("setfuns"); require ("listfuns");
      define minus (a, b) { return a - b; }
      variable heap = heap_new ({3, 1, 9}; dir = 1, cmp = &minus); heap.add (2);`,
      [
        ['heap.remove (), heap.remove (), heap.remove ()', '1, 2, 3'],
        ['complement ([5, 1, 3], [3], [1])', 'Integer_Type[1] {0}'],
        ['int (ismember (_reshape ([1:4], [2, 2]), 3))', 'Integer_Type[2,2] {0, 0, 1, 0}'],
      ],
    ));
});

test('an error in JSON or CSV is reported with its place', async () => {
  const json = await run('require ("json"); json_decode ("[1,\\n 2 3]");');
  expect(json.err).toContain("found '3' = 0x33 (line 2, column 4)");
  const csv = await run('require ("csv"); csv_readcol (["a,b", "c,d\\"e"]);');
  expect(csv.err).toContain('inside csv field #2 (line 2)');
});

test('Node reads what zlib writes', async () => {
  const cwd = folderWith();
  await run(
    'require ("zlib"); () = fwrite (zlib_deflate ("é"; wbits = 31), fopen ("z", "w"));',
    cwd,
  );
  expect(gunzipSync(readFileSync(join(cwd, 'z'))).toString()).toBe('é');
});

test('generators with no seed differ', async () => {
  const source = 'require ("rand"); print (_eqs (rand (rand_new (), 4), rand (rand_new (), 4)));';
  expect((await run(source)).out).toBe('0\n');
});

describe('PNG', () => {
  function file([width, height, depth, colorType, interlacing = 0], rows, others = {}) {
    const word = (number) => [24, 16, 8, 0].map((shift) => (number >>> shift) & 0xff);
    const header = [...word(width), ...word(height), depth, colorType, 0, 0, interlacing];
    const chunks = { IHDR: header, ...others, IDAT: deflateSync(Buffer.from(rows)), IEND: [] };
    const pieces = Object.entries(chunks).flatMap(([name, data]) => {
      const body = Buffer.from([...Buffer.from(name), ...data]);
      return [...word(data.length), ...body, ...word(crc32(body))];
    });
    return Uint8Array.from([0x89, ...Buffer.from('PNG\r\n\x1a\n'), ...pieces]);
  }

  test.for([
    ['two bits of gray', file([3, 1, 2, 0], [0, 0b00011100]), [0, 85, 255]],
    ['sixteen bits', file([1, 1, 16, 2], [0, 1, 2, 3, 4, 5, 6]), [1, 3, 5]],
    ['a clear gray', file([2, 1, 8, 0], [0, 7, 8], { tRNS: [0, 7] }), [7, 0, 8, 255]],
    [
      'a palette',
      file([2, 1, 1, 3], [0, 0b01000000], { PLTE: [1, 2, 3, 4, 5, 6], tRNS: [9] }),
      [1, 2, 3, 9, 4, 5, 6, 255],
    ],
    [
      'each filter',
      file([2, 4, 8, 0], [1, 10, 5, 2, 1, 1, 3, 1, 1, 4, 1, 1]),
      [10, 15, 11, 16, 6, 12, 7, 13],
    ],
    ['interlacing', file([3, 2, 8, 0, 1], [0, 1, 0, 3, 0, 2, 0, 4, 5, 6]), [1, 2, 3, 4, 5, 6]],
  ])('is read with %s', ([, bytes, samples]) => {
    expect([...decodePng(bytes).samples]).toEqual(samples);
  });

  test('has gray and alpha where slsh puts them', async () => {
    const cwd = folderWith();
    await run(
      `require ("png"); png_write ("short", _reshape ([0x1122h], [1, 1]), 1);
      png_write ("byte", _reshape (['a'], [1, 1]), 1);`,
      cwd,
    );
    const samplesOf = (name) => [...decodePng(readFileSync(join(cwd, name))).samples];
    expect(['short', 'byte'].map(samplesOf)).toEqual([
      [0x11, 0x22],
      [0x61, 0xff],
    ]);
  });

  test.for([1, 2, 3, 4])('with %i channels is read as it was written', (channels) => {
    const samples = Uint8Array.from({ length: 600 * channels }, (_, at) => (at * at) / 50);
    const picture = { width: 30, height: 20, channels, samples };
    expect(decodePng(encodePng(picture))).toEqual(picture);
  });

  test.for([
    ['it is cut short in the chunk at byte 33', file([1, 1, 8, 0], [0, 0]).subarray(0, 45)],
    ['the IHDR chunk at byte 8 fails its check', file([1, 1, 8, 0], [0, 0]).with(19, 2)],
    ['it has too little data for its size', file([1, 2, 8, 0], [0, 0])],
    ['it has too little data for its size', file([60000, 60000, 8, 0], [0, 0])],
    ['its header is not valid', file([1, 1, 3, 0], [0, 0])],
  ])('is refused when %s', async ([reason, bytes]) => {
    const cwd = folderWith();
    writeFileSync(join(cwd, 'a.png'), bytes);
    const { out } = await run('require ("png"); attempt (&png_read, "a.png");', cwd);
    expect(out).toBe(`Read failed: Unable to read a.png: ${reason}\n`);
  });
});

describe('with files in memory, and nothing of Node', () => {
  const PORTABLE = ['cmdopt', 'containers', 'csv', 'histogram', 'json'];
  const MODERN = ['chksum', 'iconv', 'png', 'rand', 'stats', 'zlib'];

  test.for([
    ...[...PORTABLE, ...MODERN].map((name) => [name, 'browser']),
    ...PORTABLE.map((name) => [name, 'es5']),
  ])('%s runs in a bundle for %s', async ([name, target]) => {
    const [input, cwd] = [join(root, `fixtures/slang/libraries/${name}.sl`), folderWith()];
    const code = await built({ input, output: join(cwd, 'a.cjs'), format: 'iife', target });
    expect(code).not.toMatch(/["']node:/);
    const { out, err } = await node(['a.cjs'], { cwd });
    expect(out, err).toBe(readFileSync(input.replace(/sl$/, 'out'), 'utf8'));
  });
});
