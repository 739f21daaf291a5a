/** The commands that plot a file, or S-Lang's arrays. */
import { writeError, type NdArray, type Value } from '../../../../runtime/slang/index.ts';
import { columnCalled, type Column } from '../../varmm/dataset.ts';
import { reporting } from '../../varmm/faults.ts';
import { readFile } from '../../varmm/reading.ts';
import { columnsOf, FILE_TYPES } from '../../varmm/results.ts';
import { addCurve, doublesOf, warnOfDroppedValues, type CurveData } from '../editing.ts';
import { newPen, refuse, type Grid, type Pane, type Relief } from '../figure.ts';
import { gridOfMatrix, gridOfRows, refined, thinned } from '../grids.ts';
import { changedBounds } from '../limits.ts';
import { session } from '../session.ts';
import { numberOf } from '../settings.ts';
import { valueOfExpression } from './slang.ts';
import type { Words } from './words.ts';

const ROLES: Record<string, (keyof CurveData)[]> = {
  x: ['x'],
  y: ['y'],
  xerr: ['xdown', 'xup'],
  xup: ['xup'],
  xdown: ['xdown'],
  xdn: ['xdown'],
  e: ['ydown', 'yup'],
  yerr: ['ydown', 'yup'],
  yup: ['yup'],
  ydown: ['ydown'],
  ydn: ['ydown'],

  scol: [],
};

/** The most points along a side that are worth drawing. */
const FINEST = { contour: 600, surface: 64 };

const scalarsOf = ({ name, values }: Column): NdArray =>
  values.length > values.dims[0]
    ? refuse(`the column ${name} has several values in each row`)
    : values;

export function plotCurve(words: Words, pane: Pane, hasFile: boolean): void {
  const path = hasFile ? words.any('a file') : undefined;
  const chosen: [role: string, source: string][] = [];
  for (const role of ['x', 'y', 'e']) {
    if (words.hasNumber) chosen.push([role, String(words.number())]);
  }
  while (words.remaining > 0) {
    chosen.push([words.oneOf(Object.keys(ROLES)), words.any(hasFile ? 'a column' : 'an array')]);
  }
  const columns = path === undefined ? undefined : columnsOf(readFile(null, path));
  const valueOf = (source: string): Value => {
    if (!columns) return valueOfExpression(source);
    const column = reporting(path!, () => columnCalled(columns, source));
    return scalarsOf(column);
  };
  const data: CurveData = {};
  for (const [role, source] of chosen) {
    const value = valueOf(source);
    for (const field of ROLES[role]) data[field] = value;
  }
  if (columns) [data.x, data.y] = [data.x ?? valueOf('1'), data.y ?? valueOf('2')];
  addCurve(pane, data);
  if (chosen.some(([role]) => role === 'scol')) {
    writeError("Warning: scol is ignored, since all of a curve's symbols are alike\n");
  }
}

function gridIn(path: string): Grid {
  const file = readFile(null, path);
  if (file.$_filetype === FILE_TYPES.image) {
    const pixels = file.$pixels as NdArray;
    const sides = pixels.dims.filter((side) => side !== 1);
    if (sides.length !== 2) {
      refuse(`${path} is not an image of two dimensions, but ${pixels.dims.join(' by ')}`);
    }
    return gridOfMatrix(doublesOf(pixels, path), sides[1]);
  }
  const columns = columnsOf(file);
  if (columns.length < 3) refuse(`${path} must be an image, or have columns of x, y and z`);
  const [x, y, z] = columns.slice(0, 3).map((column) => doublesOf(scalarsOf(column), column.name));
  return gridOfRows(x, y, z);
}

export const levelsIn = (words: Words): number[] =>
  [...new Set([words.number('a level'), ...words.numbers()])].sort((a, b) => a - b);

export function plotRelief(kind: Relief['kind'], words: Words, pane: Pane): void {
  const path = words.any('a file');
  const levels =
    kind === 'contour' && (words.keyword(['levels']) ?? words.hasNumber)
      ? levelsIn(words)
      : undefined;
  const range = kind === 'surface' && words.hasNumber ? words.numbers(2) : undefined;
  words.end();
  if (kind === 'surface' && pane.curves.length > 0) {
    refuse('a surface cannot be added to a pane that has curves');
  }
  const bounds = range && changedBounds(pane, 'z', range);
  const least = numberOf(session().settings.$mingridsize!, 'chips.mingridsize');
  const whole = thinned(gridIn(path), FINEST[kind]);
  const grid = kind === 'contour' ? refined(whole, Math.min(least, FINEST.contour)) : whole;
  pane.relief = { ...newPen(), kind, grid, levels };
  pane.z.bounds = bounds ?? pane.z.bounds;
  pane.current.curve = undefined;
  warnOfDroppedValues(pane, ['x', 'y', 'z']);
}
