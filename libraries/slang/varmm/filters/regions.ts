/** Regions of a plane: `circle(4096,4096,50)-box(4100,4100,10,4)`. Angles are in degrees. */
import { badRequest, quoted, unsupported, within } from '../faults.ts';
import { withSource } from '../source.ts';
import { isFits } from '../fits/blocks.ts';
import { Lines } from '../text/lines.ts';
import { NumberScanner } from '../text/numbers.ts';
import type { Cursor } from './cursor.ts';

export type Region = (x: number, y: number) => boolean;

interface Shape {
  takes: (count: number) => boolean;
  make: (...numbers: number[]) => Region;
}

const between = (least: number, most: number) => (count: number) => count >= least && count <= most;

/** `contains` sees a point from the centre, along the turned axes. */
function placed(centreX: number, centreY: number, degrees: number, contains: Region): Region {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return (x, y) =>
    contains((x - centreX) * cos + (y - centreY) * sin, (y - centreY) * cos - (x - centreX) * sin);
}

const annulus = (x: number, y: number, inner: number, outer: number): Region =>
  placed(x, y, 0, (u, v) => u * u + v * v >= inner * inner && u * u + v * v <= outer * outer);

const box = (x: number, y: number, width: number, height: number, degrees = 0): Region =>
  placed(x, y, degrees, (u, v) => Math.abs(u) <= width / 2 && Math.abs(v) <= height / 2);

function sector(x: number, y: number, from: number, to: number): Region {
  const turned = (degrees: number): number => (((degrees - from) % 360) + 360) % 360;
  const sweep = to - from >= 360 ? 360 : turned(to);
  return placed(x, y, 0, (u, v) => turned((Math.atan2(v, u) * 180) / Math.PI) <= sweep);
}

function polygon(...corners: number[]): Region {
  return (x, y) => {
    let isInside = false;
    for (let at = 0, last = corners.length - 2; at < corners.length; last = at, at += 2) {
      const [x1, y1, x2, y2] = [corners[at], corners[at + 1], corners[last], corners[last + 1]];
      if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) isInside = !isInside;
    }
    return isInside;
  };
}

const allOf = (parts: Region[]): Region =>
  parts.length === 1 ? parts[0] : (x, y) => parts.every((part) => part(x, y));
const anyOf = (parts: Region[]): Region =>
  parts.length === 1 ? parts[0] : (x, y) => parts.some((part) => part(x, y));
const outside =
  (region: Region): Region =>
  (x, y) =>
    !region(x, y);

const SHAPES: Record<string, Shape> = {
  circle: { takes: between(3, 3), make: (x, y, radius) => annulus(x, y, 0, radius) },
  annulus: { takes: between(4, 4), make: annulus },
  box: { takes: between(4, 5), make: box },
  rotbox: { takes: between(5, 5), make: box },
  rectangle: {
    takes: between(4, 4),
    make: (left, bottom, right, top) => (x, y) =>
      x >= left && x <= right && y >= bottom && y <= top,
  },
  ellipse: {
    takes: between(4, 5),
    make: (x, y, a, b, degrees = 0) =>
      placed(x, y, degrees, (u, v) => (u / a) ** 2 + (v / b) ** 2 <= 1),
  },
  sector: { takes: between(4, 4), make: sector },
  pie: {
    takes: between(6, 6),
    make: (x, y, inner, outer, from, to) =>
      allOf([annulus(x, y, inner, outer), sector(x, y, from, to)]),
  },
  polygon: { takes: (count) => count >= 6 && count % 2 === 0, make: polygon },
  point: { takes: between(2, 2), make: (x, y) => annulus(x, y, 0, 0) },
  field: { takes: between(0, 0), make: () => () => true },
};

export const STARTS_REGION = /!?\s*[a-z]+\s*\(/iy;

const notPhysical = (what: string): never =>
  unsupported(`a region must be in the columns' own units, and ${quoted(what)} is not`);

/** As CIAO and DS9 write them: the shapes are joined, and those after `-` are then taken out. */
function regionInFile(path: string, cursor: Cursor): Region {
  const [included, excluded]: Region[][] = [[], []];
  withSource(path, (source) => {
    if (isFits(source)) unsupported('a region file must be text, not FITS');
    for (const lines = new Lines(source); lines.next();) {
      within(`line ${lines.number}`, () => {
        for (const each of lines.line.split('#')[0].split(';')) {
          const text = each.trim();
          if (/^(global\b|physical$|$)/i.test(text)) continue;
          if (/^\w+$/.test(text)) notPhysical(text);
          const inner = cursor.within(text.replace(/^[-+!]/, ''));
          (/^[-!]/.test(text) ? excluded : included).push(parseRegion(inner));
          inner.expect(/$/y, 'the end of the line');
        }
      });
    }
  });
  if (included.length + excluded.length === 0) badRequest('it has no shapes');
  return allOf([...(included.length > 0 ? [anyOf(included)] : []), ...excluded.map(outside)]);
}

function parseShape(cursor: Cursor): Region {
  if (cursor.take(/!/y)) return outside(cursor.nested(() => parseShape(cursor)));
  const [, written, list] = cursor.expect(/([a-z]+)\s*\(([^()]*)\)/iy, 'a shape');
  const name = written.toLowerCase();
  if (name === 'region') return within(list, () => regionInFile(list.trim(), cursor));
  if (!Object.hasOwn(SHAPES, name)) {
    badRequest(`there is no shape ${quoted(written)}, only ${Object.keys(SHAPES).join(', ')}`);
  }
  const scanner = new NumberScanner();
  const numbers = (list.match(/[^\s,]+/g) ?? []).map((each) =>
    scanner.scan(each) ? scanner.value : notPhysical(each),
  );
  if (!SHAPES[name].takes(numbers.length)) {
    badRequest(`${name} cannot have ${numbers.length} numbers`);
  }
  return SHAPES[name].make(...numbers);
}

export function parseRegion(cursor: Cursor): Region {
  const alternatives: Region[] = [];
  do {
    const parts = [parseShape(cursor)];
    for (let sign; (sign = cursor.take(/[*-]|&(?!&)/y));) {
      parts.push(sign[0] === '-' ? outside(parseShape(cursor)) : parseShape(cursor));
    }
    alternatives.push(allOf(parts));
  } while (cursor.take(/\+|\|(?!\|)/y));
  return anyOf(alternatives);
}
