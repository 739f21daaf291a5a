/** Running scripts that plot, and reading what they drew. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cellc, folderWith } from '../support.js';

export const quoted = (text) => `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;

/** S-Lang that runs these commands, and fails if one of them does. */
export const commands = (...lines) =>
  `if (chips_eval (${quoted(lines.join('\n'))})) error ("a command failed");\n`;

/** A table of x, y and z, on a grid from -2 to 2. */
export function gridTable(zOf, steps = 20) {
  const places = Array.from({ length: steps + 1 }, (_, at) => (4 * at) / steps - 2);
  return places.flatMap((x) => places.map((y) => `${x}\t${y}\t${zOf(x, y)}\n`)).join('');
}

export async function plot(source, { files, flags = [], ...options } = {}) {
  const cwd = folderWith({ 'a.sl': `require ("chips");\n${source}`, ...files });
  const result = await cellc(['run', ...flags, 'a.sl'], { cwd, ...options });
  return {
    ...result,
    cwd,
    read: (name, encoding = 'utf8') => readFileSync(join(cwd, name), encoding),
  };
}

/** What is inside each group of that class. */
export function groupsOf(svg, role) {
  return [...svg.matchAll(new RegExp(`<g class="${role}"[^>]*>`, 'g'))].map(({ 0: tag, index }) => {
    const rest = svg.slice(index + tag.length);
    let depth = 1;
    const end = [...rest.matchAll(/<g |<\/g>/g)].find(
      ([each]) => (depth += each === '<g ' ? 1 : -1) === 0,
    );
    return rest.slice(0, end.index);
  });
}

export const textsOf = (svg) =>
  [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, text]) => text.replace(/<[^>]*>/g, ''));

/** The lines of each path, as lists of points. */
export function linesOf(svg) {
  const lines = [...svg.matchAll(/ d="([^"]*)"/g)].flatMap(([, data]) => data.split('M').slice(1));
  return lines.map((line) => {
    const steps = line.match(/-?[\d.]+/g).map(Number);
    let [x, y] = [0, 0];
    return steps.flatMap((step, at) => (at % 2 ? [] : [[(x += step), (y += steps[at + 1])]]));
  });
}

export function framesOf(svg) {
  return groupsOf(svg, 'frame').map((frame) => {
    const [[[left, top], , [right, bottom]]] = linesOf(frame);
    return { left, top, right, bottom };
  });
}

/** The lines of a group in the units of the data, given the limits of a linear plot. */
export function dataLines(svg, role, [x1, x2, y1, y2]) {
  const [{ left, top, right, bottom }] = framesOf(svg);
  const near = (value) => Math.round(value * 100) / 100 + 0;
  return linesOf(groupsOf(svg, role).join('')).map((line) =>
    line.map(([x, y]) => [
      near(x1 + ((x2 - x1) * (x - left)) / (right - left)),
      near(y1 + ((y2 - y1) * (bottom - y)) / (bottom - top)),
    ]),
  );
}
