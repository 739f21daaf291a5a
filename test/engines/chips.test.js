/** Plots in Chromium: live in a page, with real clicks, and with their text as a browser sets it. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commands, gridTable, plot } from '../chips/support.js';
import { built, folderWith } from '../support.js';
import { useChromium } from './chromium.js';
import { ISOLATED, visit } from './site.js';

const newPage = useChromium();
async function bundleOf(source) {
  const folder = folderWith({ 'a.sl': `require ("chips");\n${source}` });
  return built({
    input: join(folder, 'a.sl'),
    output: join(folder, 'a.js'),
    target: 'browser',
  });
}

const open = async (files, headers) => visit(await newPage(), files, headers);

/** The place on the screen that is some fractions across and up the frame. */
function placeIn(page, across, up) {
  return page.evaluate(
    ([across, up]) => {
      const { left, bottom, width, height } = document
        .querySelector('.frame')
        .getBoundingClientRect();
      return [Math.round(left + across * width), Math.round(bottom - up * height)];
    },
    [across, up],
  );
}

const IN_WORKER = `import { showPlots } from './runtime.js';
  showPlots(new Worker('a.js', { type: 'module' }), document.querySelector('#chips'));`;
const PICKS = `() = curve ([1, 9], [10, 1000]); ${commands('limits 0 10 1 1e4', 'log y')}
  loop (3) {
    variable points = chips_pickpoints (2);
    if (points == NULL) { message ("got none"); continue; }
    message ("got " + strjoin (array_map (String_Type, &sprintf, "%.1f", points), " "));
    () = chips_label (points[0], 10^points[1], "<img src=x onerror=alert(1)>");
  }`;
const answers = (lines) => lines.filter((line) => line.startsWith('got'));

test('a script in a worker waits for clicks and keys, and its plot is live', async () => {
  const { page, lines } = await open(
    { 'main.js': IN_WORKER, 'a.js': await bundleOf(PICKS) },
    ISOLATED,
  );
  const whenWaiting = async (action, across, up) => {
    await page.waitForSelector('[data-picking] svg');
    await action(...(await placeIn(page, across, up)));
  };
  await whenWaiting((x, y) => page.mouse.click(x, y), 0.2, 0.25);
  await whenWaiting((x, y) => page.mouse.click(x, y), 0.7, 0.75);
  expect(await page.textContent('.labels text')).toBe('<img src=x onerror=alert(1)>');
  await whenWaiting(
    (x, y) => page.mouse.move(x, y).then(() => page.keyboard.press('Space')),
    0.5,
    0.5,
  );
  await whenWaiting((x, y) => page.mouse.click(x, y, { button: 'right' }), 0.1, 0.1);
  await whenWaiting(() => page.keyboard.press('q'), 0, 0);
  await expect
    .poll(() => answers(lines), { timeout: 20_000 })
    .toEqual(['got 2.0 1.0 7.0 3.0', 'got 5.0 2.0', 'got none']);
  expect(await page.locator('svg, img, [data-picking]').count()).toBe(1);
});

test('a worker that cannot wait says why', async () => {
  const { page, lines } = await open({ 'main.js': IN_WORKER, 'a.js': await bundleOf(PICKS) });
  await page.waitForSelector('.curve');
  await expect.poll(() => answers(lines), { timeout: 20_000 }).toHaveLength(3);
  expect(lines).toContainEqual(expect.stringContaining('cross-origin isolated'));
});

test("a script on the page's thread draws there, and takes the clicks that have been made", async () => {
  const source = `() = chips_line (0, 0, 1, 1);
    define picked () { variable points = chips_pickpoints (2); return points == NULL ? "none" : sprintf ("%.1f %.1f", points[0], points[3]); }`;
  const main = "import { picked } from './a.js'; globalThis.picked = picked;";
  const { page } = await open({ 'main.js': main, 'a.js': await bundleOf(source) });
  await page.waitForSelector('#chips .lines');
  await page.mouse.click(...(await placeIn(page, 0.3, 0.4)));
  expect(await page.evaluate('picked()')).toBe('none');
  await page.mouse.click(...(await placeIn(page, 0.6, 0.9)));
  expect(await page.evaluate('picked()')).toBe('0.3 0.9');
});

function figures(count) {
  let seed = Number(process.env.SEED ?? 1);
  const choose = (...choices) => choices[(seed = (seed * 48271) % 2147483647) % choices.length];
  const caption = () =>
    choose(
      't',
      'Counts s^{-1} keV^{-1}',
      '\\frac{\\Delta\\chi^2}{N_H} (M_\\odot)',
      'A caption that is very much longer than any pane has room for, and goes on and on, and on',
    );
  function pane(number) {
    const range = () =>
      choose(
        '0 1',
        '-1234.5 -1234.4',
        '5e8 5.000001e8',
        '1e-30 1e30',
        '3e-12 7e-12',
        '30 -5',
        '0.3 12',
        '1 1.000000000000001',
        '99990 100010',
      );
    const flat = () => [
      'limits ' + range() + ' ' + range(),
      choose('', '', 'log x', 'log y', 'log'),
      choose('', '', 'tickvals size 1.4', 'twoaxes'),
    ];
    const solid = () => [
      'surface g.dat',
      `viewpoint ${choose(30, 5, 60, 90, -20)} ${choose(-10, 0, 45, 90, 200, 310)}`,
      `zlabel "${caption()}"`,
    ];
    const kind = choose(
      flat,
      flat,
      flat,
      () => [],
      () => ['contour g.dat'],
      solid,
    )();
    return [
      `d ${number}`,
      ...kind,
      ...['xlabel', 'ylabel', 'title'].map((name) => choose('', `${name} "${caption()}"`)),
    ];
  }
  return Array.from({ length: count }, (_, at) => {
    const [split, panes] = choose(
      ['1', 1],
      ['1', 1],
      ['2', 2],
      ['2 1', 2],
      ['2 2', 4],
      ['cols 1 3', 4],
      ['3 3', 9],
      ['7', 7],
      ['6 1', 6],
    );
    const lines = Array.from({ length: panes }, (_, index) => pane(index + 1)).flat();
    return commands(
      'clear',
      choose('', '', 'split maj y'),
      `split ${split}`,
      choose('', '', 'split gap 0.03'),
      ...lines,
      `print ${at}.svg`,
    );
  });
}

/** Runs in the page. Samples the ink of each text, and names any that is off the page or under another. */
function faultsOfText() {
  const svg = document.querySelector('svg');
  const { width, height } = svg.viewBox.baseVal;
  const context = document.createElement('canvas').getContext('2d');
  const letters = [...svg.querySelectorAll('text')].flatMap((text) =>
    (text.children.length > 0 ? [...text.children] : [text]).map((run) => {
      context.font = `${run.getAttribute('font-size')}px ${svg.getAttribute('font-family')}`;
      const { actualBoundingBoxAscent: ascent, actualBoundingBoxDescent: descent } =
        context.measureText(run.textContent);
      const { x, width } = run.getBBox();
      const box = new DOMRect(x, Number(run.getAttribute('y')) - ascent, width, ascent + descent);
      const points = Array.from({ length: 63 }, (_, at) =>
        new DOMPoint(
          x + (width * (at % 21)) / 20,
          box.y + (box.height * Math.floor(at / 21)) / 2,
        ).matrixTransform(text.getCTM()),
      );
      return {
        text,
        outer: run.getBoundingClientRect(),
        box,
        points,
        inverse: text.getCTM().inverse(),
      };
    }),
  );
  const holds = ({ left, right, top, bottom }, { x, y }) =>
    x > left && x < right && y > top && y < bottom;
  const meet = (a, b) =>
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const faults = letters.flatMap(({ text, outer, points }) => [
    ...(points.every((point) => holds(new DOMRect(0, 0, width, height), point))
      ? []
      : [`${text.textContent} is clipped`]),
    ...letters
      .filter((other) => other.text !== text && meet(outer, other.outer))
      .filter((other) =>
        points.some((point) => holds(other.box, point.matrixTransform(other.inverse))),
      )
      .map((other) => `${text.textContent} is on ${other.text.textContent}`),
  ]);
  return [...new Set(faults)];
}

test('no text is clipped, or lies on other text, however the panes are arranged', async () => {
  const sources = figures(Number(process.env.FIGURES ?? 40));
  const files = { 'g.dat': gridTable((x, y) => 1e-7 * Math.exp(-x * x - y * y), 8) };
  const { read, status, err } = await plot(sources.join(''), { files });
  expect(status, err).toBe(0);
  const page = await newPage();
  const faults = [];
  for (const at of sources.keys()) {
    const svg = read(`${at}.svg`);
    expect(svg).not.toMatch(/NaN|Infinity|undefined/);
    await page.setContent(svg);
    faults.push(...(await page.evaluate(faultsOfText)).map((fault) => `${at}: ${fault}`));
  }
  expect(faults).toEqual([]);
});

test("a surface's numbers stand clear of the frame beside it", async () => {
  const source = commands('split 2 1', 'd 1 contour g.dat', 'd 2 surface g.dat', 'print a.svg');
  const { read } = await plot(source, { files: { 'g.dat': gridTable(Math.hypot, 8) } });
  const page = await newPage();
  await page.setContent(read('a.svg'));
  const [frame, surface] = await Promise.all(
    ['.frame', '.surface'].map((part) => page.locator(part).first().boundingBox()),
  );
  expect(surface.x - (frame.x + frame.width)).toBeGreaterThan(10);
});
