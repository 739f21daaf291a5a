/** What ChIPS draws, the files that it writes, and what it refuses. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  commands,
  dataLines,
  framesOf,
  gridTable,
  groupsOf,
  linesOf,
  plot,
  quoted,
  textsOf,
} from './support.js';
import { built, folderWith, node } from '../support.js';

const TEN = [0, 10, 0, 10];
const LINE = 'chips.symbolstyle = _chips->none; chips.curvestyle = _chips->simpleline;';
const TABLE = { 't.dat': '# x y low high\n2 3 1 2\n6 5 0.5 1\n' };

/** Draws each from a clear figure and the default settings, in one run. */
async function drawn(sources, options) {
  const each = sources.map(
    (source, at) =>
      `chips_clear; set_state_defaults ("chips"); ${source}\n${commands(`print ${at}.svg`)}`,
  );
  const { read, status, err } = await plot(each.join(''), options);
  expect(status, err).toBe(0);
  return sources.map((_, at) => read(`${at}.svg`));
}

/** For a file of 8-bit samples that is not interlaced. */
function decodePng(file) {
  const [width, height, channels] = [
    file.readUInt32BE(16),
    file.readUInt32BE(20),
    [1, 0, 3, 0, 2, 0, 4][file[25]],
  ];
  const rows = inflateSync(file.subarray(41, 41 + file.readUInt32BE(33)));
  const stride = width * channels + 1;
  for (let at = 0; at < rows.length; at++) {
    const column = at % stride;
    if (column === 0) continue;
    const left = column > channels ? rows[at - channels] : 0;
    const above = rows[at - stride] ?? 0;
    const corner = column > channels ? (rows[at - stride - channels] ?? 0) : 0;
    const miss = (guess) => Math.abs(left + above - corner - guess);
    const nearest =
      miss(left) <= Math.min(miss(above), miss(corner))
        ? left
        : miss(above) <= miss(corner)
          ? above
          : corner;
    rows[at] += [0, left, above, (left + above) >> 1, nearest][rows[at - column]];
  }
  const pixel = (x, y) => {
    const start = Math.floor(y) * stride + 1 + Math.floor(x) * channels;
    return [...rows.subarray(start, start + channels)];
  };
  return { width, height, pixel };
}

describe('curves', () => {
  test('error bars are distances, in every form of the function and of the command', async () => {
    const bare = commands('errs bar', 'limits 0 10 0 10');
    const svgs = await drawn(
      [
        '() = curve ([2, 6], [3, 5], [1, 0.5]);',
        commands('curve t.dat 1 2 3'),
        commands('PLOT "t.dat" X 1 Y 2 YERR 3'),
        '() = curve ([2, 6], [3, 5], [1, 0.5], [2, 1]);',
        commands('curve t.dat ydn 3 yup 4'),
        '() = curve (2, 3, 1, 2, NULL, 4);',
      ].map((source) => source + bare),
      { files: TABLE },
    );
    const [even, uneven] = [
      ['2,4,2,2', '6,5.5,6,4.5'],
      ['2,5,2,2', '6,6,6,4.5'],
    ];
    expect(svgs.map((svg) => dataLines(svg, 'errors', TEN).map(String))).toEqual([
      even,
      even,
      even,
      uneven,
      uneven,
      ['1,3,4,3', '2,7,2,3'],
    ]);
  });

  test('a line breaks at what is not finite, is cut at the frame, and may step', async () => {
    const limits = commands('limits 0 10 0 10');
    const [broken, cut, stepped] = await drawn([
      `${LINE} () = curve ([1:7], [1, 2, _NaN, 4, 5, _Inf, 7]); ${limits}`,
      `${LINE} () = curve ([5, 1e30], [5, 5]); ${limits}`,
      `() = curve ([2, 4], [3, 5]); ${commands('histo')} ${limits}`,
    ]);
    expect(dataLines(broken, 'line', TEN).map(String)).toEqual(['1,1,2,2', '4,4,5,5']);
    expect(dataLines(cut, 'line', TEN).map(String)).toEqual(['5,5,10.02,5']);
    expect(dataLines(stepped, 'line', TEN).map(String)).toEqual([
      '2,3,3,3,3,5,4,5',
      '2,3,1,3,1,0',
      '4,5,5,5,5,0',
    ]);
  });

  test('a curve keeps its values when the array changes', async () => {
    const [svg] = await drawn([
      `${LINE} variable y = [1.0, 2]; () = curve ([1, 2], y); y[*] = 9; ${commands('limits 0 10 0 10')}`,
    ]);
    expect(dataLines(svg, 'line', TEN).map(String)).toEqual(['1,1,2,2']);
  });

  test('every symbol and every dash looks different', async () => {
    const styles =
      'cross block circle diamond soliddiamond downtri soliddowntri uptri soliduptri square point bigpoint none';
    const lines = [
      ...styles.split(' ').map((style) => `symbol ${style}`),
      ...'solid dot dash longdash dotdash dotlongdash dashlongdash'.split(' '),
    ];
    const svgs = await drawn(
      lines.map((line) => commands('curve t.dat', line)),
      { files: TABLE },
    );
    expect(new Set(svgs).size).toBe(lines.length);
  });

  test('a million points make a small file, and lose no spike', async () => {
    const data = 'variable x = [0:10:#1000000], y = 3 + sin (x * 1e5); y[700001] = 9;';
    const limits = commands('limits 0 10 0 10');
    const [line, symbols] = await drawn([
      `${data} ${LINE} () = curve (x, y); ${limits}`,
      `() = curve (x, y, 0.5); ${limits}`,
    ]);
    expect(Math.max(line.length, symbols.length)).toBeLessThan(150_000);
    expect(dataLines(line, 'line', TEN)[0].filter(([, y]) => y > 4.01)).toEqual([[7, 9]]);
    const [, left, top, image] = /x="(\d+)" y="(\d+)".*base64,([^"]*)/.exec(
      groupsOf(symbols, 'symbols')[0],
    );
    const [{ pixel }, [frame]] = [decodePng(Buffer.from(image, 'base64')), framesOf(symbols)];
    const inkAt = (x, y) =>
      pixel(
        2 * (frame.left + ((frame.right - frame.left) * x) / 10 - left),
        2 * (frame.bottom - ((frame.bottom - frame.top) * y) / 10 - top),
      )[1];
    expect([inkAt(7, 9), inkAt(5, 3), inkAt(5, 9), inkAt(7, 6)]).toEqual([255, 255, 0, 0]);
  });
});

describe('axes', () => {
  test('numbers are round, and have one form', async () => {
    const cases = {
      'limits y 0 1': '0.0 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1.0',
      'limits y 5 -5\nticks maj y 2.5': '−5.0 −2.5 0.0 2.5 5.0',
      'limits y 0 3e-12': '0 5×10−13 1.0×10−12 1.5×10−12 2.0×10−12 2.5×10−12 3.0×10−12',
      'limits y 500000000 500000003\nticks y 1': '500000000 500000001 500000002 500000003',
      'limits y 0.3 12\nlog y': '0.5 1 2 5 10',
      'limits y 1e-6 1e-2\nlog y': '10−6 10−5 10−4 10−3 10−2',
      'limits y 1e-30 1e30\nlog y\nticks y 20': '10−20 100 1020',
      'limits y 2 8\nlog y': '2 3 4 5 6 7 8',
    };
    const svgs = await drawn(Object.keys(cases).map((lines) => commands(lines)));
    expect(svgs.map((svg) => textsOf(groupsOf(svg, 'y-numbers')[0]).join(' '))).toEqual(
      Object.values(cases),
    );
  });

  test('data with no spread, or beyond a float, still has a range', async () => {
    const ranges = [
      '[0, 0]',
      '[20, 20]',
      '[_NaN, _NaN]',
      '[1e43, 3e43]',
      '[-1.7e308, 1.7e308]',
    ].map(
      (y) =>
        `chips_clear; () = curve ([1, 2], ${y}); vmessage ("%g %g", chips_get_yrange); ${commands('print a.svg')}`,
    );
    const { out, read } = await plot(ranges.join(''));
    expect(out).toBe('-1 1\n19 21\n0 1\n9e+42 3.1e+43\n-1.1e+307 1.1e+307\n');
    expect(read('a.svg')).not.toMatch(/NaN|Infinity/);
  });

  test('panes touch where they share an axis, and otherwise make room for numbers', async () => {
    const [shared, apart, sized, byRows] = await drawn(
      [
        'split 2',
        'split 2\nlimits x 0 5',
        'split cols 2 1\nrelativesize 3',
        'split maj y\nsplit 3 2',
      ].map((lines) => commands(lines)),
    );
    const gapIn = (svg) => framesOf(svg)[1].top - framesOf(svg)[0].bottom;
    expect([gapIn(shared), groupsOf(shared, 'x-numbers').length]).toEqual([0, 1]);
    expect([gapIn(apart) > 20, groupsOf(apart, 'x-numbers').length]).toEqual([true, 2]);
    const heights = framesOf(sized).map(({ top, bottom }) => bottom - top);
    expect(heights[0] / heights[1]).toBeCloseTo(3, 1);
    expect(framesOf(byRows).map(({ top }) => top === framesOf(byRows)[0].top)).toEqual(
      [1, 1, 1, 0, 0, 0].map(Boolean),
    );
  });
});

describe('text', () => {
  test('is escaped, and stays well-formed whatever its bytes', async () => {
    const attack = '</text><script>alert("x")</script> & ]]>';
    const source = `() = chips_label (0, 0.5, ${quoted(attack)}); () = chips_label (0, 0.2, "a\\x01 caf\\xe9");
      ${commands(`title '${attack}'`)}`;
    const [svg] = await drawn([source]);
    expect(svg).not.toContain('<script');
    expect(textsOf(groupsOf(svg, 'labels')[0])).toEqual([
      '&lt;/text&gt;&lt;script&gt;alert(&quot;x&quot;)&lt;/script&gt; &amp; ]]&gt;',
      'a\ufffd café',
    ]);
  });

  test('is broken into lines where it says so, or where it is too long', async () => {
    const long =
      'A caption that is much longer than the axis that it is to go along, and so takes two lines';
    const [svg] = await drawn([
      `() = chips_label (0.1, 0.5, "\\\\it one\\ntwo"); ${commands(`ylabel "${long}"`)}`,
    ]);
    expect(groupsOf(svg, 'labels')[0]).toMatch(/"italic">one<.*"italic">two</);
    expect(groupsOf(svg, 'captions')[0]).toMatch(
      /"17">A caption that [^<]* axis<.*"17">that it is [^<]* lines</,
    );
  });

  test('may be TeX', async () => {
    const cases = {
      '\\Delta\\chi^2 per \\mu m': 'Δχ2 per μm',
      '$2\\times 10^{-3}$ M_\\odot': '2×10−3 M⊙',
      'K\\alpha line, 45^\\circ': 'Kα line, 45°',
      '\\AA ngstr\\"om \\\'e 5\\% a\\_b': 'Å ngström é 5% a_b',
      '\\nonesuch costs $5 }^': '\\nonesuch costs $5 }^',
      '{a \\over b}\\sqrt{c}\\frac{': 'abc',
      [`${'{'.repeat(50)}deep`]: 'deep',
    };
    const labels = [...Object.keys(cases), '{\\frac^'.repeat(500)].map(
      (text) => `() = chips_label (0.1, 0.5, ${quoted(text)});`,
    );
    const [svg] = await drawn([labels.join('\n')]);
    expect(textsOf(groupsOf(svg, 'labels')[0]).slice(0, -1)).toEqual(Object.values(cases));
  });
});

describe('commands', () => {
  test('prefixes pick what follow-ups change, and what is deleted', async () => {
    const [svg] = await drawn(
      [
        commands(
          '# a comment',
          'split 2',
          'D 2 LABEL 0.2 0.2 "one"',
          'label 0.4 0.4 "two" % another',
          'label 0.6 0.6 "three"',
          'L 1 "first"',
          'label green angle 45',
          'l 2 del',
          'line 0 0 1 1',
          'line 0 1 1 0',
          'ln 1 dash',
          'ln all width 2',
          'd 1 curve t.dat',
          'curve t.dat y 3',
          'c 1 symbol blue',
          'd all xlabel Time (s)',
          'tickvals x off',
        ),
      ],
      { files: TABLE },
    );
    const [upper, lower] = groupsOf(svg, 'pane');
    expect(textsOf(groupsOf(lower, 'labels')[0])).toEqual(['first', 'three']);
    expect(lower).toMatch(/fill="#14933c" transform="rotate\(-45 [^>]*>first/);
    expect(groupsOf(lower, 'lines')[0].match(/stroke-width.*/g)).toEqual([
      'stroke-width="2.5" stroke-dasharray="15 10"/>',
      'stroke-width="2.5"/>',
    ]);
    expect(groupsOf(upper, 'symbols').map((symbols) => /#\w+/.exec(symbols)[0])).toEqual([
      '#1f4fd8',
      '#000000',
    ]);
    expect(
      [upper, lower].map((pane) => [pane.includes('Time (s)'), pane.includes('x-numbers')]),
    ).toEqual([
      [true, true],
      [true, false],
    ]);
  });

  test('a curve may come from a filtered FITS table', async () => {
    const source = `writefits ("lc.fits", struct { TIME = [1:4], OTHER = [0:3], RATE = [5:8] }); ${LINE}
      ${commands('curve "lc.fits[#row=2:3][cols time, rate]"', 'curve lc.fits[time < 3] x time y other', 'limits 0 10 0 10')}`;
    expect(dataLines((await drawn([source]))[0], 'line', TEN).map(String)).toEqual([
      '2,6,3,7',
      '1,0,2,1',
    ]);
  });

  test('contours follow their level, from rows or an image, and stop at edges and gaps', async () => {
    const image = `variable z = Double_Type[150, 150], i; _for i (0, 149, 1) z[i, *] = [1:150];
      z[[60:79], *] = _NaN; writefits ("ramp.fits", z);`;
    const [rings, ramp] = await drawn(
      [
        commands('contour g.dat levels 1 2.5', 'tickvals z off'),
        image + commands('contour ramp.fits 120.5', 'tickvals z off'),
      ],
      { files: { 'g.dat': gridTable(Math.hypot, 60) } },
    );
    const radii = dataLines(rings, 'contours', [-2, 2, -2, 2])
      .flat()
      .map(([x, y]) => Math.hypot(x, y).toFixed(1));
    expect([...new Set(radii)]).toEqual(['1.0', '2.5']);
    const points = dataLines(ramp, 'contours', [1, 150, 1, 150]).flat();
    expect([...new Set(points.map(([x]) => x))]).toEqual([120.5]);
    expect(points.filter(([, y]) => y > 60.01 && y < 80.99)).toEqual([]);
  });

  test('a surface has a facet for each cell, and turns', async () => {
    const [plain, turned] = await drawn(
      ['', 'viewpoint 60 120 -1'].map((line) => commands('surface g.dat', line)),
      {
        files: { 'g.dat': gridTable(Math.hypot, 6) },
      },
    );
    const facets = [plain, turned].map((svg) => linesOf(groupsOf(svg, 'facets')[0]));
    expect(facets.map(({ length }) => length)).toEqual([36, 36]);
    expect(facets[1]).not.toEqual(facets[0]);
  });

  test('what is refused gives -1 and a reason, and changes nothing', async () => {
    const evaluated = {
      'limits x 1': 'expected a number, auto or *, but the command ends',
      'limits 0 5 3 3': 'both y limits would be 3',
      'curve missing.dat': 'missing.dat',
      'curve t.dat y 9': 'there is no column "9"',
      'curve x nonesuch y 1': 'nonesuch',
      'd 3 log': 'there is no pane 3',
      'symbol red sparkly': 'but found "sparkly"',
      'title "open': 'a quotation is not closed',
      'ticks 1e-9': 'more than 500 ticks',
      'split 1000 1000': 'at most 100 panes',
      'contour scattered.dat': 'not a grid',
      'print postfile nowhere/a.svg': 'cannot write nowhere/a.svg: No such file',
      'print postfile a.jpg': 'cannot write .jpg files',
      'store a.chp': 'the command store is not supported',
      frobnicate: 'frobnicate',
    };
    const called = {
      'curve ([1, 2], [1])': 'x has 2 values, but y has 1',
      'curve ([1, 2], [1, 2], [1])': 'there are 2 points, but 1 y errors',
      'curve (["a"], [1])': 'x must be real numbers, not String_Type[1]',
      'chips_set_xrange (0, 1e39)': 'outside the range of single precision',
      'chips_set_xrange ("low", 1)': 'not "low"',
      'chips_set_yscale (2)': 'must be "log" (0) or "linear" (1)',
      'chips_label (_NaN, 0, "a")': 'x must be a finite number',
      'chips_line (0, 0, 1, 1, 42)': 'the color must be one of',
      'chips_split (0, 2)': 'at least 1',
    };
    const calls = [
      ...Object.keys(evaluated).map((line) => `chips_eval (${quoted(line)})`),
      ...Object.keys(called),
    ];
    const source = `${commands('curve t.dat', 'print a.svg')}${calls.map((call) => `print (${call});`).join('\n')}${commands('print b.svg')}`;
    const { out, err, read } = await plot(source, {
      files: { ...TABLE, 'scattered.dat': '1 1 1\n2 2 2\n3 3 3\n' },
    });
    expect(out).toBe('-1\n'.repeat(calls.length));
    expect(err.trimEnd().split('\n')).toEqual(
      Object.values({ ...evaluated, ...called }).map((reason) => expect.stringContaining(reason)),
    );
    expect(read('b.svg')).toBe(read('a.svg'));
  });

  test('a pick that is not two numbers gives NULL', async () => {
    const { out, err } = await plot('print (chips_pickpoints (0)); print (chips_pickpoints (2));', {
      input: '1 2\n3 four\n',
    });
    expect(out).toMatch(/^NULL\n[^]*\nNULL\n$/);
    expect(err).toMatch(/above 0, not 0\n.*but read "3 four"\n$/);
  });
});

describe('files', () => {
  test('a PNG file has what the SVG file has, at twice the size', async () => {
    const source = `() = chips_line (0, 0.5, 1, 0.5, _chips->red, 4); () = chips_label (0.5, 0.7, "I", _chips->blue, 6);
      ${commands('print postfile a.png', 'print postfile a.svg', 'colorsys gray', 'print gray.png')}`;
    const { read } = await plot(source);
    const [{ width, height, pixel }, [{ left, top, right, bottom }]] = [
      decodePng(read('a.png', null)),
      framesOf(read('a.svg')),
    ];
    const [x, y] = [left + right, top + bottom];
    expect([width, height]).toEqual([1440, 1080]);
    expect(
      [pixel(x, y), pixel(x, y + 20), pixel(x + 27, y - 0.4 * (bottom - top) - 50)].map(String),
    ).toEqual(['220,30,30', '255,255,255', '31,79,216']);
    expect(decodePng(read('gray.png', null)).pixel(x, y)).toEqual([87, 87, 87]);
  });

  test('PostScript and PDF have the same page', async () => {
    const { read } = await plot(
      commands('line 0 0 1 1 red', 'colorsys cmyk', 'print postfile a.ps', 'print postfile a.pdf'),
    );
    const [postScript, pdf] = [read('a.ps'), read('a.pdf', 'latin1')];
    const page = String(
      inflateSync(Buffer.from(/stream\n([^]*)\nendstream/.exec(pdf)[1], 'latin1')),
    );
    expect(postScript).toMatch(/^%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 540 405\n/);
    expect(postScript).toContain(page);
    expect(page).toContain('0 0.86 0.86 0.14 K');
    const starts = [...pdf.matchAll(/(\d{10}) 00000 n/g)].map(([, at]) =>
      pdf.slice(Number(at), Number(at) + 7),
    );
    expect(starts).toEqual(['1 0 obj', '2 0 obj', '3 0 obj', '4 0 obj']);
  });

  test('a plot that is shown and never printed is left in a file', async () => {
    const CURVE = '() = curve ([1, 2], [1, 2]);';
    const left = async (source, CHIPS_OUTPUT) =>
      readdirSync((await plot(source, { env: { ...process.env, CHIPS_OUTPUT } })).cwd).filter(
        (name) => name !== 'a.sl',
      );
    expect(await left(`${CURVE} exit (0);`)).toEqual(['chips.svg']);
    expect(await left(CURVE, 'mine.png')).toEqual(['mine.png']);
    expect(await left(CURVE, '')).toEqual([]);
    expect(await left(CURVE + commands('print b.svg'))).toEqual(['b.svg']);
    expect(await left(`() = chips_auto_redraw (0); ${CURVE}`)).toEqual([]);
  });
});

describe('a bundle', () => {
  async function bundled(source, host = '') {
    const cwd = folderWith({
      'a.sl': `require ("chips"); ${source}`,
      'main.mjs': `${host}; await import ('./a.mjs');`,
    });
    const code = await built({ input: join(cwd, 'a.sl'), output: join(cwd, 'a.mjs') });
    return { cwd, code, ...(await node(['main.mjs'], { cwd })) };
  }

  test("gives each redraw to the host's hook, and takes picks from its other", async () => {
    const host = `let frame; globalThis.cellcHost = {
      plot(svg) { console.log('curves', svg.split('"curve"').length - 1); frame = svg.match(/"frame">\\n<path d="M(\\d+) (\\d+)/); },
      pick: (remaining) => (remaining > 1 ? { x: Number(frame[1]), y: Number(frame[2]) } : null) }`;
    const source = `() = curve ([1, 2], [1, 2]); () = chips_auto_redraw (0);
      () = curve ([1, 2], [1, 2]); () = curve ([1, 2], [1, 2]); chips_redraw;
      () = chips_eval (sprintf ("limits %d 9 1 100\\nlog y", 1)); () = chips_auto_redraw (1);
      print (chips_pickpoints (2));`;
    const { out, cwd, code } = await bundled(source, host);
    expect(out).toMatch(
      /^curves 1\ncurves 3\ncurves 3\n\nClick[^]*picked: \(1.000000, 2.000000\)\n1\n2\n$/,
    );
    expect(existsSync(join(cwd, 'chips.svg'))).toBe(false);
    expect(code).not.toContain('***string***');
  });

  test('has the compiler if a command may be S-Lang', async () => {
    const source =
      'variable a = [0, 10], name = "a"; () = chips_eval ("curve x a y " + name); print (chips_get_yrange);';
    const { out, code } = await bundled(source);
    expect(out).toBe('10.5\n');
    expect(code).toContain('***string***');
  });
});
