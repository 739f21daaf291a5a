/** The words of ChIPS. The compiler reads them too, so this file imports nothing. */

/** In the order of their numbers. */
export const COLORS = [
  'black',
  'blue',
  'cyan',
  'default',
  'green',
  'magenta',
  'red',
  'white',
  'yellow',
] as const;

export const SCALES = ['log', 'linear'] as const;

export const DASHES = [
  'solid',
  'dot',
  'dash',
  'longdash',
  'dotdash',
  'dotlongdash',
  'dashlongdash',
] as const;

/** The ways to join a curve's points. */
export const JOINS = ['noline', 'simpleline', 'step', 'histo'] as const;

export const SYMBOLS = [
  'none',
  'cross',
  'block',
  'circle',
  'diamond',
  'soliddiamond',
  'downtri',
  'soliddowntri',
  'uptri',
  'soliduptri',
  'square',
  'point',
  'bigpoint',
] as const;

/** One numbering for all three, since `chips.linestyle` may hold a dash or a join. */
export const STYLES = [...DASHES, ...JOINS, ...SYMBOLS] as const;

export type Color = (typeof COLORS)[number];
export type Dash = (typeof DASHES)[number];
export type Join = (typeof JOINS)[number];
export type SymbolStyle = (typeof SYMBOLS)[number];

export const COMMANDS = [
  'axes',
  'axis',
  'clear',
  'colorsys',
  'contour',
  'curve',
  'del',
  'errs',
  'font',
  'fouraxes',
  'grids',
  'label',
  'levels',
  'limits',
  'line',
  'linear',
  'location',
  'log',
  'noaxes',
  'pickpoints',
  'plot',
  'print',
  'redraw',
  'relativesize',
  'split',
  'surface',
  'symbol',
  'ticks',
  'tickvals',
  'title',
  'twoaxes',
  'viewpoint',
  'xlabel',
  'ylabel',
  'zlabel',
] as const;

/** Commands of ChIPS that are refused by name. */
export const UNSUPPORTED = [
  'batch',
  'display',
  'exit',
  'info',
  'list',
  'pack',
  'quit',
  'redo',
  'restore',
  'skip',
  'store',
  'undo',
];

const PREFIXES = ['d', 'drawarea', 'c', 'l', 'ln'];
const ATTRIBUTES = ['width', 'size', 'angle', ...COLORS, ...STYLES];

export const isOneOf = <Word extends string>(words: readonly Word[], word: unknown): word is Word =>
  words.includes(word as Word);

/** Whether a line is ChIPS and not S-Lang. `title = 3` and `print (x)` are S-Lang. */
export function isCommand(line: string): boolean {
  const word = /^\s*([a-z]+)(?![\w$])(?!\s*(?:[-+*/]?=|\(|\[|->))(?!\.)/i
    .exec(line)?.[1]
    .toLowerCase();
  return [COMMANDS, UNSUPPORTED, PREFIXES, ATTRIBUTES].some((words) => isOneOf(words, word));
}

export const isComment = (line: string): boolean => /^\s*([#%]|$)/.test(line);

/** Whether a line is a `CURVE` of S-Lang's arrays, with no file. */
export const isCurveOfArrays = (line: string): boolean =>
  /^\s*(?:[a-z]+\s+\S+\s+)?(?:curve|plot)\s+[xy]\s/i.test(line);
