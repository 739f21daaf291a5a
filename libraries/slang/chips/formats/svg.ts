import { stringOfBytes } from '../../../../runtime/slang/index.ts';
import { encodePng } from '../../png/encoder.ts';
import {
  channelsOf,
  DENSITY,
  isClosed,
  rounded,
  type Box,
  type GroupMark,
  type Mark,
  type MaskMark,
  type PathMark,
  type Polyline,
  type Scene,
  type TextMark,
} from '../drawing/scene.ts';
import { rulesOf, type Run } from '../text/typeset.ts';
import { isInked } from './raster.ts';

const FONTS = "Helvetica, Arial, 'Liberation Sans', Arimo, 'DejaVu Sans', sans-serif";
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

type Attributes = Record<string, string | number | false | undefined>;

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => ENTITIES[character]);
const hex = (color: number): string => `#${color.toString(16).padStart(6, '0')}`;

function element(name: string, attributes: Attributes, content?: string): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined || value === false
      ? ''
      : ` ${key}="${typeof value === 'number' ? rounded(value) : escaped(value)}"`,
  );
  return `<${name}${pairs.join('')}${content === undefined ? '/>' : `>${content}</${name}>`}`;
}

/** Steps are taken between rounded points, so that the roundings do not add up. */
function dataOf(line: Polyline): string {
  const closes = isClosed(line);
  const steps: number[] = [];
  for (let at = 2; at < line.length - (closes ? 2 : 0); at++) {
    steps.push(rounded(rounded(line[at]) - rounded(line[at - 2])));
  }
  const data = `M${rounded(line[0])} ${rounded(line[1])}${steps.length > 0 ? 'l' : ''}${steps.join(' ')}`;
  return data.replaceAll(' -', '-') + (closes ? 'z' : '');
}

function pathOf({ lines, stroke, fill }: PathMark): string {
  if (lines.length === 0) return '';
  const path = element('path', {
    d: lines.map(dataOf).join(''),
    fill: fill === undefined ? 'none' : hex(fill),
    stroke: stroke && hex(stroke.color),
    'stroke-width': stroke?.width,
    'stroke-dasharray': stroke?.dashes.map(rounded).join(' ') || undefined,
  });
  return `${path}\n`;
}

function textOf(mark: TextMark): string {
  const { text, x, y, anchor, angle, color } = mark;
  const styleOf = ({ size, font }: Run): Attributes => ({
    'font-size': size,
    'font-style': font === 'italic' && 'italic',
    'font-weight': font === 'bold' && 'bold',
  });
  const common = {
    fill: color !== 0 && hex(color),
    transform: angle !== 0 && `rotate(${[-angle, x, y].map(rounded).join(' ')})`,
    'xml:space': text.runs.some((run) => /^ | $| {2}/.test(run.text)) && 'preserve',
  };
  const [first] = text.runs;
  if (!first) return pathOf(rulesOf(mark));
  if (text.runs.length === 1 && first.x === 0 && first.y === 0 && text.rules.length === 0) {
    const alignment = anchor > 0 && (anchor === 1 ? 'end' : 'middle');
    return `${element('text', { x, y, 'text-anchor': alignment, ...styleOf(first), ...common }, escaped(first.text))}\n`;
  }
  const start = x - anchor * text.width;
  const spans = text.runs.map((run) =>
    element('tspan', { x: start + run.x, y: y + run.y, ...styleOf(run) }, escaped(run.text)),
  );
  return `${element('text', common, spans.join(''))}\n${pathOf(rulesOf(mark))}`;
}

function imageOf(mask: MaskMark): string {
  const { left, top, columns, rows, color } = mask;
  const ink = color === 0 ? [0] : channelsOf(color);
  const channels = color === 0 ? 2 : 4;
  const samples = new Uint8Array(columns * rows * channels);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      for (let channel = 0; channel < ink.length; channel++) samples[at++] = ink[channel];
      samples[at++] = isInked(mask, column, row) ? 255 : 0;
    }
  }
  const data = btoa(stringOfBytes(encodePng({ width: columns, height: rows, channels, samples })));
  const place = { x: left, y: top, width: columns / DENSITY, height: rows / DENSITY };
  return `${element('image', { ...place, href: `data:image/png;base64,${data}` })}\n`;
}

function groupOf({ role, marks, clip }: GroupMark): string {
  const content = marks.map(markOf).join('');
  return (
    content &&
    `${element('g', { class: role, 'clip-path': clip && `url(#${clipName(clip)})` }, `\n${content}`)}\n`
  );
}

/** Plots in one page share their names, so a name says all about its box. */
const clipName = ({ left, top, right, bottom }: Box): string =>
  `chips-${[left, top, right, bottom].join('-')}`;

function clipsIn(marks: Mark[]): string[] {
  return marks.flatMap((mark) => {
    if (mark.kind !== 'group') return [];
    if (!mark.clip) return clipsIn(mark.marks);
    const { left, top, right, bottom } = mark.clip;
    const box = element('rect', { x: left, y: top, width: right - left, height: bottom - top });
    return `${element('clipPath', { id: clipName(mark.clip) }, box)}\n`;
  });
}

const markOf = (mark: Mark): string => (mark.svg ??= written(mark));

function written(mark: Mark): string {
  switch (mark.kind) {
    case 'path':
      return pathOf(mark);
    case 'text':
      return textOf(mark);
    case 'mask':
      return imageOf(mark);
    case 'group':
      return groupOf(mark);
  }
}

export function svgOf({ width, height, title, marks }: Scene): string {
  const content = [
    title && `${element('title', {}, escaped(title))}\n`,
    ...new Set(clipsIn(marks)),
    `${element('rect', { width, height, fill: '#ffffff' })}\n`,
    ...marks.map(markOf),
  ];
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': FONTS,
    'stroke-linejoin': 'round',
  };
  return `${element('svg', attributes, `\n${content.join('')}`)}\n`;
}
