/**
 * The font's measures and outlines. It has the widths of Helvetica and Arial, which an SVG file asks for,
 * so text takes the same room in every format.
 */
import glyphs from '#plot-font';
import type { Polyline } from '../drawing/scene.ts';

const UNITS = 1000;
const STEPS_IN_A_CURVE = 5;
const MISSING = '□';
export const SLANT = 0.2;
/** The pen, in ems, that makes an outline bold. */
export const BOLDNESS = 0.045;

const glyphOf = (character: string) =>
  Object.hasOwn(glyphs, character) ? glyphs[character] : undefined;

/** In ems. A character that the font lacks is taken to be as wide as any. */
export function widthOf(character: string, isBold: boolean): number {
  const glyph = glyphOf(character);
  return glyph ? glyph[isBold ? 1 : 0] / UNITS : 1;
}

/** Whether a viewer will have it in Helvetica, and so at the width that we expect. */
export const isCommon = (character: string): boolean => /^[ -~\xa0-\u017fΑ-ωА-я−]$/.test(character);

/** In ems from the start of the baseline, with y downwards. */
export function outlinesOf(character: string): Polyline[] {
  const lines: Polyline[] = [];
  let [x, y] = [0, 0];
  for (const [, verb, list] of (glyphOf(character) ?? glyphs[MISSING])[2].matchAll(
    /([mlq])([^mlq]*)/g,
  )) {
    const [a, b, c, d] = list.match(/-?\d+/g)!.map((digits) => Number(digits) / UNITS);
    if (verb === 'm') lines.push([]);
    for (let step = 1; verb === 'q' && step < STEPS_IN_A_CURVE; step++) {
      const t = step / STEPS_IN_A_CURVE;
      lines.at(-1)!.push(x + 2 * t * (1 - t) * a + t * t * c, y + 2 * t * (1 - t) * b + t * t * d);
    }
    [x, y] = verb === 'q' ? [x + c, y + d] : [x + a, y + b];
    lines.at(-1)!.push(x, y);
  }
  return lines.map((line) => [...line, line[0], line[1]]);
}
