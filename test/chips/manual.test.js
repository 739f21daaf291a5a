/** The behaviour of each example in the S-Lang chapter of the ChIPS manual, on data of our own. */
import { describe, expect, test } from 'vitest';
import {
  commands,
  dataLines,
  framesOf,
  gridTable,
  groupsOf,
  plot,
  quoted,
  textsOf,
} from './support.js';

const DATA = `
writefits ("points.fits", struct { x = [758, 800, 881], y = [0, 126, 40] });
writefits ("spectrum.fits", struct { channels = [0:69], counts = [0:69] / 2 + ([0:69] == 69) });
variable input = readfile ("points.fits"), spec = readfile ("spectrum.fits");
`;
const files = { 'tabbed.data': gridTable((x, y) => 120 - 10 * x * x - 5 * y * y) };
const WARNING = '! Warning: negative and zero values ignored in log scale';
const PICKING = `
      Click LMB or tap spacebar to pick point.
      Click RMB or type 'q' to quit picking points.
`;

/** A line after `>` is typed at the prompt, one after `!` is an error, and any other is output. */
async function expectSession(transcript, input) {
  const lines = transcript
    .trim()
    .split('\n')
    .map((line) => line.trim());
  const marked = (mark) => lines.filter((line) => line[0] === mark).map((line) => line.slice(2));
  const typed = marked('>').map((line) => `() = chips_eval (${quoted(line)});\n`);
  const result = await plot(`${DATA}${typed.join('')}() = chips_eval ("print a.svg");`, {
    files,
    input,
  });
  const asText = (each) => each.map((line) => `${line}\n`).join('');
  expect(result).toMatchObject({
    out: asText(lines.filter((line) => !/^[>!]/.test(line))),
    err: asText(marked('!')),
  });
  return result.read('a.svg');
}

describe('at the prompt', () => {
  test('redrawing, clearing, and the version', () =>
    expectSession(`
      > chips_auto_redraw(0)
      1
      > chips_auto_redraw(1)
      0
      > chips_get_xrange
      NULL
      NULL
      > curve x input.x y input.y
      > chips_clear
      > chips_redraw
      > chips_get_xrange
      0
      1
      > _chips_version
      30000
      > _chips_version_string
      3.0`));

  test('colors', () => {
    const all = 'black blue cyan default green magenta red white yellow'.replaceAll(' ', '\n');
    return expectSession(`
      > chips_color_name( _chips->red )
      red
      > variable colname = chips_color_name( chips.curvecolor );
      > print("The color of curves is " + colname );
      The color of curves is default
      > chips_color_name()
      ${all}
      > hues = chips_color_name()
      > print(hues)
      ${all}
      > colors = strchop( chips_color_name(), '\\n', 0 )
      > print(colors[2])
      cyan
      > chips_color_name(99), chips_color_name(-1)
      default
      default
      > chips_color_value( "red" ), _chips->red
      6
      6
      > chips_color_value( "green" ), chips_color_value( "GREEN" ), chips_color_value( "GrEEn" )
      4
      4
      4
      > chips_color_value( "UnknownColor" ), chips_color_value( "default" ), _chips->defcolor
      3
      3
      3
      > chips.curvecolor = chips_color_value( "red" );
      > chips.curvecolor
      6
      > chips.curvecolor = _chips->blue;
      > chips_color_name(chips.curvecolor)
      blue`);
  });

  test('panes', async () => {
    const svg = await expectSession(`
      > chips_split(2,3,4)
      6
      > chips_get_pane
      4
      > chips_set_pane(2)
      0
      > chips_set_drawing_area(7)
      -1
      > chips_get_drawing_area()
      2
      > chips_split( 2, 3, 3 )
      6
      > chips_line( 0, 0, 1, 1 )
      0`);
    const frames = framesOf(svg);
    expect(groupsOf(svg, 'pane').map((pane) => pane.includes('class="lines"'))).toEqual(
      [0, 0, 1, 0, 0, 0].map(Boolean),
    );
    expect(frames[2]).toMatchObject({
      left: frames[0].left,
      top: frames[1].bottom,
      bottom: frames[5].bottom,
    });
  });

  test('a gap between panes', async () => {
    const [upper, lower] = framesOf(await expectSession('> chips_split(1,2)\n2\n> split gap 0.1'));
    expect(lower.top - upper.bottom).toBe(54);
  });

  test.for([
    ['x', 'xmin = 751.849976, xmax = 887.150024', '72.45', [749, 890], 20],
    ['y', 'ymin = -6.300000, ymax = 132.300003', '36.75', [-10, 150], 10],
  ])('the range of %s', ([axis, automatic, most, [low, high], raised]) =>
    expectSession(`
      > input=readfile("points.fits")
      > curve x input.x y input.y
      > (low,high) = chips_get_${axis}range()
      > vmessage("${axis}min = %f, ${axis}max = %f",low,high)
      ${automatic}
      > typeof(low)
      Float_Type
      > chips_set_${axis}range(${low},${high})
      0
      > (low,) = chips_get_${axis}range()
      > print(low)
      ${low}
      > clear
      > curve x spec.channels y spec.counts
      > (,rmax) = chips_get_${axis}range()
      > print(rmax)
      ${most}
      > chips_set_${axis}range(${raised},"*"), chips_get_${axis}range()
      0
      ${raised}
      ${most}
      > chips_set_${axis}range([1,2,3]), chips_get_${axis}range()
      0
      1
      2
      > chips_set_${axis}range("auto","auto")
      0
      > (,rmax) = chips_get_${axis}range()
      > rmax
      ${most}`),
  );

  test('the range of z', () =>
    expectSession(`
      > surface tabbed.data 0 150
      > (zmin,zmax) = chips_get_zrange()
      > vmessage("zmin = %f, zmax = %f",zmin,zmax)
      zmin = 0.000000, zmax = 150.000000
      > chips_get_zscale()
      1
      > chips_set_zrange(-10,140), chips_get_zrange()
      0
      -10
      140
      > surface tabbed.data 0 100
      > (,rmax) = chips_get_zrange()
      > print(rmax)
      100
      > chips_set_zrange(-25,"*"), chips_get_zrange()
      0
      -25
      100
      > chips_set_zrange("auto","auto"), chips_get_zrange()
      0
      60
      120`));

  test.for(['x', 'y', 'z'])('the scale of %s', (axis) => {
    const [set, get] = [`chips_set_${axis}scale`, `chips_get_${axis}scale()`];
    const forms = [
      ['0', '_chips->linear'],
      ['"log"', '1'],
      ['_chips->log', '"linear"'],
      ['0', ''],
    ];
    const changes = forms.map(
      ([log, linear]) =>
        `> ${set}(${log}), ${get}\n${axis === 'z' ? '' : `${WARNING}\n`}0\n0\n> ${set}(${linear}), ${get}\n0\n1`,
    );
    return expectSession(
      `> ${get}\n1\n> curve x spec.channels y spec.counts\n> ${get}\n1\n${changes.join('\n')}`,
    );
  });

  test('labels', async () => {
    const svg = await expectSession(String.raw`
      > clear
      > chips_label(0.5,0.5,"A label")
      0
      > chips_label(0.7,0.7,"A label",_chips->red,2,180)
      0
      > chips_label(0.5,0.9,"\\it {HELLO}")
      0
      > chips_label(0.2,0.4,"\"myLabel\"")
      0
      > () = chips_label(0.2,0.2,"\\oe This \\rm is \\gr Greek");`);
    const [labels] = groupsOf(svg, 'labels');
    const [{ left, top, right, bottom }] = framesOf(svg);
    expect(textsOf(labels)).toEqual([
      'A label',
      'A label',
      'HELLO',
      '&quot;myLabel&quot;',
      '𝔗𝔥𝔦𝔰 is Γρεεκ',
    ]);
    expect(labels).toContain(
      `x="${(left + right) / 2}" y="${(top + bottom) / 2}" font-size="16">A label`,
    );
    expect(labels).toMatch(/font-size="32" fill="#dc1e1e" transform="rotate\(-180 /);
    expect(labels).toContain('font-style="italic">HELLO');
  });

  test('lines', async () => {
    const svg = await expectSession(`
      > clear
      > chips.linecolor = _chips->blue
      > set_state_defaults("chips")
      > chips_line(0,0,2,1)
      0
      > chips_line(0.1,0.1,0.9,0.1,_chips->red,1,_chips->dotdash)
      0`);
    expect(dataLines(svg, 'lines', [0, 1, 0, 1]).map(String)).toEqual([
      '0,0,1,0.5',
      '0.1,0.1,0.9,0.1',
    ]);
    expect(groupsOf(svg, 'lines')[0]).toMatch(
      /"#000000"[^\n]*\n[^\n]*"#dc1e1e".*dasharray="[\d.]+( [\d.]+){3}"/,
    );
  });

  test('picking one point, and three', () =>
    expectSession(
      `
      > clear
      > limits 0 10 0 5
      > pnts = chips_pickpoints
      ${PICKING}
      Point picked: (5.500000, 4.312500)
      > print(pnts)
      5.5
      4.3125
      > print(pnts[1])
      4.3125
      > typeof(pnts), _typeof(pnts)
      Array_Type
      Float_Type
      > pnts = chips_pickpoints(3)
      ${PICKING}
      Point picked: (1.000000, 2.000000)
      Point picked: (3.000000, 4.000000)
      Point picked: (5.000000, 0.500000)
      > vmessage("Point 3 = %f,%f",pnts[4],pnts[5])
      Point 3 = 5.000000,0.500000`,
      '5.5 4.3125\n1 2\r\n\n3, 4\n(5, .5)',
    ));

  test('picked points as columns', () =>
    expectSession(
      `
      > limits 100 120 200 300
      > pnts = chips_pickpoints(2)
      ${PICKING}
      Point picked: (106.052490, 277.100006)
      Point picked: (110.000000, 209.720001)
      > reshape(pnts,[2,2])
      > print(pnts)
      106.052 277.1
      110 209.72
      > xpnts = pnts[*,0]
      > print(xpnts)
      106.052
      110
      > pnts[0,*]
      106.052
      277.1`,
      '106.05249 277.1\n110 209.72\n',
    ));

  test('picking on a log axis', () =>
    expectSession(
      `
      > limits 0 10 0.01 10
      > log y
      > lpnts = chips_pickpoints(2)
      ${PICKING}
      Point picked: (2.000000, -1.301030)
      Point picked: (9.000000, -1.000000)
      > i=[1,3]
      > writeascii(stdout,lpnts[i],10^lpnts[i])
      -1.30103 0.05
      -1 0.1`,
      '2 0.05\n9 0.1\n',
    ));
});

describe.for([
  ['ahead of time', []],
  ['as it is reached', ['-g']],
])('in a script compiled %s', ([, flags]) => {
  test('chips_clear and chips_redraw leave a result only if it is taken', async () => {
    const source = `() = chips_auto_redraw(0); () = chips_clear; chips_clear(); chips_clear; chips_redraw;
      define fresh () { chips_clear (); variable status = chips_clear (); return status; }
      vmessage ("%d %d", fresh (), _stkdepth ());`;
    expect(await plot(`${source} print (_stkdepth ());`, { flags })).toMatchObject({
      out: '0 2\n0\n',
      err: '',
    });
  });

  test('panes', async () => {
    const source = `() = chips_split(2,3,4); variable pane = chips_get_pane;
      print("Current pane is " + string(pane));
      () = chips_split(2,3); () = chips_set_pane(2); print (chips_get_pane);
      () = chips_split(1,2); print (chips_eval( "split gap 0.1" ));
      chips_clear; () = chips_split(2,2,3); () = chips_label(0.5,0.5,"Pane: 3");`;
    const { out, read } = await plot(source, { flags });
    expect(out).toBe('Current pane is 4\n2\n0\n');
    const [first, , third] = framesOf(read('chips.svg'));
    expect(third).toMatchObject({ top: first.top, left: first.right });
    expect(groupsOf(read('chips.svg'), 'pane')[2]).toContain('Pane: 3');
  });

  test('a fraction', async () => {
    const source = String.raw`chips_clear(); () = chips_label(0.2,0.5, "x = \\frac{y+z/2}{y^{2}+3}");`;
    const [label] = groupsOf((await plot(source, { flags })).read('chips.svg'), 'labels');
    const heightOf = (text) => Number(label.split(`>${text}<`)[0].match(/ y="([\d.]+)"[^<]*$/)[1]);
    const heights = ['y+z/2', 'x = ', '2', '+3'].map(heightOf);
    expect(heights).toEqual(heights.toSorted((a, b) => a - b));
    expect(label).toContain('<path');
  });

  test('the state object gives a line what its arguments would', async () => {
    const source = `() = chips_line(0.1,0.1,0.9,0.1,_chips->red,1,_chips->dotdash); ${commands('print a.svg')}
      chips_clear(); chips.linecolor = _chips->red; chips.linewidth = 1; chips.linestyle = _chips->dotdash;
      () = chips_line(0.1,0.1,0.9,0.1); ${commands('print b.svg')}`;
    const { read } = await plot(source, { flags });
    expect(read('b.svg')).toBe(read('a.svg'));
  });

  test('picking from a plot', async () => {
    const source = `() = chips_auto_redraw(0); () = chips_set_xrange(0,10); () = chips_set_yrange(10,20);
      variable x = [1:9]; chips.symbolstyle = _chips->none; chips.linestyle = _chips->simpleline;
      () = curve(x,x+10); () = chips_auto_redraw(1);
      variable out = chips_pickpoints(3);
      if (orelse { out == NULL } { length(out) != 6 }) error ("too few");
      foreach ([1:3]) { variable i = (); () = printf ("%d: %4.2f %5.2f\\n", i, out[2*(i-1)], out[2*(i-1)+1]); }`;
    const { out, read } = await plot(source, { flags, input: '3.469 15.146\n7 15\n9 18.174\n' });
    expect(out).toMatch(/\n1: 3.47 15.15\n2: 7.00 15.00\n3: 9.00 18.17\n$/);
    const [line] = dataLines(read('chips.svg'), 'line', [0, 10, 10, 20]);
    expect(line).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9].map((x) => [x, x + 10]));
    expect(read('chips.svg')).not.toContain('symbols');
    for (const input of ['', '1 12\nq\n2 13\n3 14\n']) {
      expect((await plot(source, { flags, input })).err).toContain('too few');
    }
  });

  test('usage messages', async () => {
    const calls = ['chips_label', 'chips_line', 'chips_split'].map(
      (name) => `try (e) { ${name}(1); } catch UsageError: { message (e.message); }`,
    );
    const { out, err, status } = await plot(`variable e; ${calls.join('\n')}\ncurve (1);`, {
      flags,
    });
    expect(out.split('\n')).toEqual([
      'Usage: chips_label(x,y,text[,color[,rotationAngle,[size]]])',
      'Usage: chips_line(x1,y1,x2,y2[,color[,width[,style]]])',
      'Usage: chips_split(nx,ny[,drawing_area_selected])',
      '',
    ]);
    expect(err).toMatch(/Usage: curve\(x,y[^]*a\.sl:5/);
    expect(status).not.toBe(0);
  });

  test('the version is read-only', async () => {
    const { out, status } = await plot('_chips_version = 1; message ("changed");', { flags });
    expect([out, status === 0]).toEqual(['', false]);
  });
});
