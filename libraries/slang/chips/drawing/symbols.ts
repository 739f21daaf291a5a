/** The shapes that mark a curve's points. */
import {
  symbolDiamond2,
  symbolPlus,
  symbolSquare,
  symbolTriangle,
  type SymbolType,
} from 'd3-shape';
import type { SymbolStyle } from '../vocabulary.ts';
import { boundsOf, outlineOf, type Polyline } from './scene.ts';

export interface Shape {
  /** Around the origin. */
  lines: Polyline[];
  isSolid: boolean;
}

export function circle(radius: number): Polyline {
  const sides = Math.min(64, 4 * Math.ceil(1 + radius));
  return Array.from(
    { length: sides + 1 },
    (_, side) => (2 * Math.PI * (side % sides)) / sides,
  ).flatMap((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)]);
}

/** One of d3's symbols, made to reach `radius` to each side. */
function traced(
  type: SymbolType,
  radius: number,
  turn: (x: number, y: number) => number[] = (x, y) => [x, y],
): Polyline[] {
  const lines: Polyline[] = [];
  const context = {
    moveTo: (x: number, y: number) => lines.push(turn(x, y)),
    lineTo: (x: number, y: number) => lines.at(-1)!.push(...turn(x, y)),
    closePath: () => lines.at(-1)!.push(...lines.at(-1)!.slice(0, 2)),
    rect: (left: number, top: number, width: number, height: number) =>
      lines.push(outlineOf({ left, top, right: left + width, bottom: top + height })),
  };
  type.draw(context as unknown as CanvasRenderingContext2D, 64);
  const { right } = boundsOf(lines);
  return lines.map((line) => line.map((value) => (value * radius) / right));
}

function linesOf(style: Exclude<SymbolStyle, 'none'>, size: number): Polyline[] {
  switch (style) {
    case 'cross':
      return traced(symbolPlus, size * 0.9, (x, y) => [x - y, x + y]);
    case 'block':
    case 'square':
      return traced(symbolSquare, size);
    case 'diamond':
    case 'soliddiamond':
      return traced(symbolDiamond2, size * 1.35);
    case 'uptri':
    case 'soliduptri':
      return traced(symbolTriangle, size * 1.25);
    case 'downtri':
    case 'soliddowntri':
      return traced(symbolTriangle, size * 1.25, (x, y) => [-x, -y]);
    case 'circle':
      return [circle(size * 1.1)];
    case 'bigpoint':
      return [circle(size)];
    case 'point':
      return [circle(1)];
  }
}

export const shapeOf = (style: Exclude<SymbolStyle, 'none'>, size: number): Shape => ({
  lines: linesOf(style, size),
  isSolid: /solid|block|point/.test(style),
});
