/** Draws the speed-ups in the tables of `docs/performance.md`, so that the figures are written once. */
import { scaleLog } from 'd3-scale';

const PANELS = [
  ['Scheme', 'Guile', '#2f6fb5'],
  ['S-Lang', 'slsh', '#c2571a'],
  ['Boron', 'its interpreter', '#2d8659'],
];
const [PANEL_WIDTH, NAMES_WIDTH, TOP, ROW] = [300, 96, 52, 19];
const TICKS = [0.5, 1, 2, 5, 10, 20];

/** The name and the first speed-up of each row of the table under a heading. */
function rowsOf(page, heading) {
  const [table] = /(^\|.*\n)+/m.exec(page.slice(page.indexOf(`### ${heading}\n`)));
  const [titles, , ...rows] = table
    .trim()
    .split('\n')
    .map((line) => line.split('|').map((cell) => cell.replaceAll('*', '').trim()));
  return rows.map((cells) => [cells[1], Number(cells[titles.indexOf('Speed-up')])]);
}

const text = (x, y, words, attributes = '') =>
  `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${words}</text>`;

function panel(rows, [language, peer, color], left, height) {
  const x = scaleLog([0.4, 45], [left + NAMES_WIDTH, left + PANEL_WIDTH - 10]);
  const grid = TICKS.flatMap((tick) => [
    `<path d="M${x(tick).toFixed(1)} ${TOP - 6}V${height - 12}" stroke="${tick === 1 ? '#555' : '#e4e4e4'}"/>`,
    text(x(tick), TOP - 11, `${tick}×`, 'text-anchor="middle" fill="#666" font-size="10"'),
  ]);
  const bars = rows.flatMap(([name, ratio], at) => {
    const y = TOP + ROW * at;
    const isMean = at === rows.length - 1;
    const weight = isMean ? 'font-weight="bold"' : '';
    const [start, end] = [x(Math.min(1, ratio)), x(Math.max(1, ratio))];
    return [
      text(left + NAMES_WIDTH - 4, y + 11, isMean ? 'mean' : name, `text-anchor="end" ${weight}`),
      `<rect x="${start.toFixed(1)}" y="${y}" width="${(end - start).toFixed(1)}" height="14" fill="${color}" opacity="${isMean ? 1 : 0.6}"/>`,
      text(end + 4, y + 11, ratio.toFixed(1), weight),
    ];
  });
  const title = text(
    left + 14,
    20,
    `${language}, against ${peer}`,
    'font-size="14" font-weight="bold"',
  );
  return [title, ...grid, ...bars];
}

export function chartOf(page) {
  const tables = PANELS.map(([language]) => rowsOf(page, language));
  const height = TOP + ROW * Math.max(...tables.map(({ length }) => length)) + 12;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${PANELS.length * PANEL_WIDTH} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#222">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...tables.flatMap((rows, at) => panel(rows, PANELS[at], at * PANEL_WIDTH, height)),
    '</svg>\n',
  ].join('\n');
}
