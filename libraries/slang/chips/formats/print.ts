/**
 * A scene as Encapsulated PostScript or PDF. Both get the operators of PDF, which the PostScript
 * file defines. Text is drawn as outlines, so neither needs a font. A string has a unit for each byte.
 */
import { bytesOfString, deflate, stringOfBytes } from '../../../../runtime/slang/index.ts';
import {
  channelsOf,
  DENSITY,
  isClosed,
  outlineOf,
  rounded,
  type Mark,
  type MaskMark,
  type PathMark,
  type Polyline,
  type Scene,
} from '../drawing/scene.ts';
import { pathsOfText } from '../text/typeset.ts';

const POINTS_IN_A_PIXEL = 0.75;
const BYTES_IN_A_LINE = 40;

const OPERATORS = {
  q: 'gsave',
  Q: 'grestore',
  cm: '6 array astore concat',
  m: 'moveto',
  l: 'lineto',
  h: 'closepath',
  S: 'stroke',
  f: 'fill',
  W: 'clip',
  n: 'newpath',
  w: 'setlinewidth',
  d: 'setdash',
  j: 'setlinejoin',
  rg: 'setrgbcolor',
  RG: 'setrgbcolor',
  k: 'setcmykcolor',
  K: 'setcmykcolor',
};

/** Paints a mask in the unit square, with its first row at the top. */
type MaskWriter = (mask: MaskMark) => string;

/** Sets the color for fills. The same in capitals sets it for strokes. */
function inkOf(color: number, isCmyk: boolean): string {
  const channels = channelsOf(color).map((channel) => channel / 255);
  if (!isCmyk) return `${channels.map(rounded).join(' ')} rg`;
  const light = Math.max(...channels);
  const inks = channels.map((channel) => (light > 0 ? 1 - channel / light : 0));
  return `${[...inks, 1 - light].map(rounded).join(' ')} k`;
}

function traced(line: Polyline): string {
  const steps: string[] = [];
  for (let at = 0; at < line.length; at += 2) {
    steps.push(`${rounded(line[at])} ${rounded(line[at + 1])} ${at === 0 ? 'm' : 'l'}`);
  }
  return steps.join('\n') + (isClosed(line) ? ' h' : '');
}

function pathOf({ lines, stroke, fill }: PathMark, isCmyk: boolean): string[] {
  if (lines.length === 0) return [];
  const path = lines.map(traced).join('\n');
  const pen =
    stroke &&
    `${inkOf(stroke.color, isCmyk).toUpperCase()} ${rounded(stroke.width)} w [${stroke.dashes.map(rounded).join(' ')}] 0 d`;
  return [
    ...(fill === undefined ? [] : [inkOf(fill, isCmyk), path, 'f']),
    ...(pen ? [pen, path, 'S'] : []),
  ];
}

function pageOf({ height, isCmyk, marks }: Scene, writeMask: MaskWriter): string {
  function linesOf(mark: Mark): string[] {
    if (mark.kind === 'path') return pathOf(mark, isCmyk);
    if (mark.kind === 'text') return pathsOfText(mark).flatMap((path) => pathOf(path, isCmyk));
    if (mark.kind === 'group') {
      const content = mark.marks.flatMap(linesOf);
      return mark.clip ? ['q', traced(outlineOf(mark.clip)), 'W n', ...content, 'Q'] : content;
    }
    const [across, down] = [mark.columns / DENSITY, mark.rows / DENSITY];
    return [
      `q ${inkOf(mark.color, isCmyk)} ${across} 0 0 ${-down} ${mark.left} ${mark.top + down} cm`,
      writeMask(mark),
      'Q',
    ];
  }
  const scale = POINTS_IN_A_PIXEL;
  return [
    `q ${scale} 0 0 ${-scale} 0 ${height * scale} cm 1 j`,
    ...marks.flatMap(linesOf),
    'Q\n',
  ].join('\n');
}

const cornerOf = ({ width, height }: Scene): string =>
  [width, height].map((side) => Math.ceil(side * POINTS_IN_A_PIXEL)).join(' ');

function hexOf(bytes: Uint8Array): string {
  const digits = Array.from(
    bytes,
    (byte, at) => (at % BYTES_IN_A_LINE ? '' : '\n') + byte.toString(16).padStart(2, '0'),
  );
  return `${digits.join('')}>`;
}

export function postScriptOf(scene: Scene): string {
  const writeMask: MaskWriter = ({ columns, rows, bits }) =>
    `${columns} ${rows} true [${columns} 0 0 ${-rows} 0 ${rows}] currentfile /ASCIIHexDecode filter mask${hexOf(bits)}`;
  return [
    '%!PS-Adobe-3.0 EPSF-3.0',
    `%%BoundingBox: 0 0 ${cornerOf(scene)}`,
    '%%LanguageLevel: 2',
    '%%EndComments',
    '20 dict begin',
    ...Object.entries(OPERATORS).map(([name, meaning]) => `/${name} { ${meaning} } bind def`),
    '/mask { /source exch def source imagemask source flushfile } bind def',
    `${pageOf(scene, writeMask)}end showpage`,
    '%%EOF\n',
  ].join('\n');
}

function streamOf(entries: string, bytes: Uint8Array): string {
  const data = stringOfBytes(deflate(bytes));
  return `<< ${entries}/Filter /FlateDecode /Length ${data.length} >>\nstream\n${data}\nendstream`;
}

export function pdfOf(scene: Scene): string {
  const masks: string[] = [];
  const content = pageOf(scene, ({ columns, rows, bits }) => {
    const entries = `/Subtype /Image /Width ${columns} /Height ${rows} /ImageMask true /Decode [1 0] `;
    return `/Mask${masks.push(streamOf(entries, bits))} Do`;
  });
  const named = masks.map((_, at) => `/Mask${at + 1} ${at + 5} 0 R`).join(' ');
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 ${cornerOf(scene)}] /Contents 4 0 R /Resources << /XObject << ${named} >> >> >>`,
    streamOf('', bytesOfString(content)),
    ...masks,
  ];
  let file = '%PDF-1.4\n%\xe2\xe3\xcf\xd3\n';
  let table = '0000000000 65535 f \n';
  objects.forEach((object, at) => {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`;
    file += `${at + 1} 0 obj\n${object}\nendobj\n`;
  });
  const size = objects.length + 1;
  return `${file}xref\n0 ${size}\n${table}trailer\n<< /Size ${size} /Root 1 0 R >>\nstartxref\n${file.length}\n%%EOF\n`;
}
