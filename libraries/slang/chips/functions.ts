/** The functions of ChIPS that S-Lang calls. */
import {
  arrayOfElements,
  box,
  DOUBLE,
  FLOAT,
  NdArray,
  raise,
  show,
  unbox,
  USAGE_ERROR,
  valuesOf,
  type Value,
} from '../../../runtime/slang/index.ts';
import {
  addCurve,
  addLabel,
  addLine,
  setLimits,
  setScale,
  textOf,
  type CurveData,
} from './editing.ts';
import { refuse, splitInGrid, type Direction } from './figure.ts';
import { rangeOf, type Bound } from './limits.ts';
import { pickPoints } from './picking.ts';
import {
  attempt,
  change,
  clearFigure,
  currentFigure,
  FAILURE,
  redraw,
  redrawIfDue,
  session,
  SUCCESS,
} from './session.ts';
import { colorOf, isNumber, numberOf, penOf, sizeOf } from './settings.ts';
import { COLORS, isOneOf, SCALES } from './vocabulary.ts';

const CURVE_FORMS: Record<number, (keyof CurveData)[][]> = {
  2: [['x'], ['y']],
  3: [['x'], ['y'], ['ydown', 'yup']],
  4: [['x'], ['y'], ['ydown'], ['yup']],
  6: [['x'], ['y'], ['xdown'], ['xup'], ['ydown'], ['yup']],
};

function expect(operands: Value[], least: number, most: number, form: string): void {
  if (operands.length < least || operands.length > most) raise(USAGE_ERROR, `Usage: ${form}`);
}

export function curve(operands: Value[]): number {
  const form =
    CURVE_FORMS[operands.length] ??
    raise(
      USAGE_ERROR,
      'Usage: curve(x,y[,yerr]), curve(x,y,ylo,yhi) or curve(x,y,xlo,xhi,ylo,yhi)',
    );
  const data = Object.fromEntries(
    form.flatMap((names, at) => names.map((name) => [name, operands[at]])),
  );
  return change('curve', ({ current }) => addCurve(current, data));
}

export function setAutoRedraw(operands: Value[]): number {
  expect(operands, 0, 1, 'chips_auto_redraw(flag)');
  const [flag = 1] = operands;
  const previous = Number(session().redrawsItself);
  return attempt('chips_auto_redraw', FAILURE, () => {
    session().redrawsItself = numberOf(flag, 'the flag') !== 0;
    redrawIfDue();
    return previous;
  });
}

export const clear = (): number => change('chips_clear', clearFigure);

export function redrawNow(): number {
  redraw();
  return SUCCESS;
}

export function colorName(operands: Value[]): string {
  expect(operands, 0, 1, 'chips_color_name([colorValue])');
  if (operands.length === 0) return COLORS.join('\n');
  return (isNumber(operands[0]) && COLORS[Number(unbox(operands[0]))]) || 'default';
}

export function colorValue(operands: Value[]): number {
  expect(operands, 1, 1, 'chips_color_value(colorName)');
  const name = show(operands[0]).toLowerCase();
  return COLORS.indexOf(isOneOf(COLORS, name) ? name : 'default');
}

export function getPane(): number {
  const { figure } = session();
  return figure ? figure.panes.indexOf(figure.current) + 1 : 1;
}

export function setPane(operands: Value[]): number {
  expect(operands, 1, 1, 'chips_set_pane(which)');
  const figure = currentFigure();
  const pane =
    figure.panes[attempt('chips_set_pane', 0, () => numberOf(operands[0], 'the pane')) - 1];
  figure.current = pane ?? figure.current;
  return pane ? SUCCESS : FAILURE;
}

export function splitPanes(operands: Value[]): number {
  expect(operands, 2, 3, 'chips_split(nx,ny[,drawing_area_selected])');
  const status = change('chips_split', (figure) => {
    const [columns, rows, which = 1] = operands.map((value) => numberOf(value, 'each argument'));
    splitInGrid(figure, columns, rows);
    figure.current = figure.panes[which - 1] ?? figure.current;
  });
  return status === FAILURE ? FAILURE : currentFigure().panes.length;
}

export function label(operands: Value[]): number {
  expect(operands, 3, 6, 'chips_label(x,y,text[,color[,rotationAngle,[size]]])');
  const [x, y, text, color = 'default', size = 1, angle = 0] = operands;
  return change('chips_label', ({ current }) =>
    addLabel(current, {
      x: numberOf(x, 'x'),
      y: numberOf(y, 'y'),
      text:
        typeof text === 'string'
          ? textOf(text)
          : refuse(`the text must be a string, not ${show(text)}`),
      color: colorOf(color, 'the color'),
      size: sizeOf(size, 'the size'),
      angle: numberOf(angle, 'the angle'),
    }),
  );
}

export function line(operands: Value[]): number {
  expect(operands, 4, 7, 'chips_line(x1,y1,x2,y2[,color[,width[,style]]])');
  return change('chips_line', ({ current }) => {
    const ends = operands.slice(0, 4).map((value) => numberOf(value, 'a coordinate'));
    addLine(current, { ends, ...penOf(session().settings, operands.slice(4)) });
  });
}

export function pick(operands: Value[]): Value {
  expect(operands, 0, 1, 'chips_pickpoints([numpoints])');
  const [count = 1] = operands;
  const points = attempt('chips_pickpoints', [], () =>
    pickPoints(numberOf(count, 'the number of points')),
  );
  return points.length > 0 ? arrayOfElements(FLOAT, points) : null;
}

function getRange(direction: Direction): Value[] {
  const { figure } = session();
  if (!figure) return [null, null];
  const range = rangeOf(figure.current, direction);
  // Data may go where a float cannot.
  const fits = range.every(
    (end) => Number.isFinite(Math.fround(end)) && (end === 0 || Math.fround(end) !== 0),
  );
  return range.map((end) => (fits ? box(FLOAT, Math.fround(end)) : box(DOUBLE, end)));
}

function boundOf(value: Value): Bound {
  const word = typeof value === 'string' ? value.toLowerCase() : undefined;
  if (word === 'auto' || word === '*') return word;
  return word === undefined
    ? numberOf(value, 'a limit')
    : refuse(`a limit must be a number, "auto" or "*", not "${value}"`);
}

function setRange(direction: Direction, operands: Value[]): number {
  const name = `chips_set_${direction}range`;
  expect(operands, 0, 2, `${name}(min,max)`);
  const [first = 'auto'] = operands;
  const alone =
    first instanceof NdArray
      ? valuesOf(first).slice(0, 2)
      : typeof first === 'string'
        ? [first, first]
        : [];
  const bounds = operands.length === 2 ? operands : alone;
  return change(name, ({ current }) => {
    if (bounds.length < 2) refuse('a range needs two limits');
    setLimits(current, [direction], bounds.map(boundOf));
  });
}

const getScale = (direction: Direction): number =>
  SCALES.indexOf(session().figure?.current[direction].isLog ? 'log' : 'linear');

function changeScale(direction: Direction, operands: Value[]): number {
  const name = `chips_set_${direction}scale`;
  expect(operands, 0, 1, `${name}([scale])`);
  const [given = 'linear'] = operands;
  return change(name, ({ current }) => {
    const scale =
      typeof given === 'string' ? given.toLowerCase() : SCALES[numberOf(given, 'the scale')];
    if (!isOneOf(SCALES, scale)) {
      refuse(`the scale must be "log" (0) or "linear" (1), not ${show(given)}`);
    }
    setScale(current, [direction], scale === 'log');
  });
}

export const getXRange = (): Value[] => getRange('x');
export const getYRange = (): Value[] => getRange('y');
export const getZRange = (): Value[] => getRange('z');
export const setXRange = (operands: Value[]): number => setRange('x', operands);
export const setYRange = (operands: Value[]): number => setRange('y', operands);
export const setZRange = (operands: Value[]): number => setRange('z', operands);
export const getXScale = (): number => getScale('x');
export const getYScale = (): number => getScale('y');
export const getZScale = (): number => getScale('z');
export const setXScale = (operands: Value[]): number => changeScale('x', operands);
export const setYScale = (operands: Value[]): number => changeScale('y', operands);
export const setZScale = (operands: Value[]): number => changeScale('z', operands);
