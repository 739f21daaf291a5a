/** `chips_eval`: the command language of ChIPS. */
import { extensionOf, raise, USAGE_ERROR, type Value } from '../../../../runtime/slang/index.ts';
import { quoted } from '../../varmm/faults.ts';
import { addLabel, addLine, setScale } from '../editing.ts';
import { DIRECTIONS, refuse, removePane, type Figure, type Pane } from '../figure.ts';
import { saveFigure } from '../formats/index.ts';
import { pickPoints } from '../picking.ts';
import {
  attempt,
  clearFigure,
  currentFigure,
  FAILURE,
  redraw,
  redrawIfDue,
  session,
  SUCCESS,
} from '../session.ts';
import { penOf } from '../settings.ts';
import { FONTS } from '../text/names.ts';
import {
  COLORS,
  COMMANDS,
  DASHES,
  isCommand,
  isComment,
  isCurveOfArrays,
  isOneOf,
  JOINS,
  SYMBOLS,
  UNSUPPORTED,
} from '../vocabulary.ts';
import * as attributes from './attributes.ts';
import { levelsIn, plotCurve, plotRelief } from './data.ts';
import { limit, locationIn, spaceTicks, splitFigure } from './panes.ts';
import { runStatement } from './slang.ts';
import { Words } from './words.ts';

type Kind = keyof Pane['current'];

interface Command {
  line: string;
  words: Words;
  figure: Figure;
  pane: Pane;
  /** What the last of the prefixes `C`, `L` and `LN` picked. */
  kind: Kind | undefined;
}

type Handler = (command: Command) => unknown;

const KINDS = { c: 'curve', l: 'label', ln: 'line' } as const;
const GRAYS = ['grey', 'grayscale', 'greyscale'];
const SIDES = { noaxes: 0, twoaxes: 2, fouraxes: 4 } as const;
const FONT_NAMES: Record<string, string> = {
  roman: 'rm',
  italic: 'it',
  bold: 'bf',
  greek: 'gr',
  oldenglish: 'oe',
  default: 'rm',
};

const listOf = (pane: Pane, kind: Kind): object[] => pane[`${kind}s`];
const currentOf = (pane: Pane, kind: Kind): object =>
  pane.current[kind] ?? refuse(`the pane has no ${kind}`);

/** Reads a command's one argument, and sees that nothing follows. */
function only<Result>(words: Words, result: Result): Result {
  words.end();
  return result;
}

function label({ words, pane, kind }: Command): unknown {
  const isNew = kind !== 'label' && words.hasNumber;
  const changes = attributes.labelChanges(words);
  if (!isNew) return Object.assign(currentOf(pane, 'label'), changes);
  if (changes.text === undefined) words.expected('text in quotes');
  return addLabel(pane, { x: 0, y: 0, text: '', color: 'default', size: 1, angle: 0, ...changes });
}

function line({ words, pane, kind }: Command): unknown {
  const isNew = kind !== 'line' && words.hasNumber;
  const changes = attributes.lineChanges(words);
  if (!isNew) return Object.assign(currentOf(pane, 'line'), changes);
  return addLine(pane, { ends: [], ...penOf(session().settings), ...changes });
}

function curve({ line: text, words, pane }: Command): void {
  if (words.startsWith([...COLORS, ...DASHES, ...JOINS, 'width'])) {
    attributes.restyleCurve(words, pane);
  } else plotCurve(words, pane, !isCurveOfArrays(text));
}

const scale =
  (isLog: boolean): Handler =>
  ({ words, pane }) => {
    const directions = words.directions();
    while (words.remaining > 0) directions.push(words.oneOf(DIRECTIONS));
    setScale(pane, directions, isLog);
  };

const sides =
  (name: keyof typeof SIDES): Handler =>
  ({ words, pane }) =>
    (pane.sides = only(words, SIDES[name]));

function axes(command: Command): unknown {
  const name = command.words.keyword(['noaxes', 'twoaxes', 'fouraxes', 'log', 'linear']);
  return name ? HANDLERS[name](command) : attributes.restyleFrame(command.words, command.pane);
}

function remove({ words, figure, pane, kind, line: text }: Command): void {
  words.end();
  if (!kind && /^\s*del/i.test(text)) refuse('del needs one of the prefixes D, C, L and LN');
  if (!kind) return removePane(figure, pane);
  const list = listOf(pane, kind);
  list.splice(list.indexOf(currentOf(pane, kind)), 1);
  Object.assign(pane.current, { [kind]: list.at(-1) });
}

function print({ words, figure }: Command): void {
  const isExplicit = words.keyword(['postfile']);
  const path = only(words, words.any('postfile and the name of a file'));
  if (!isExplicit && !extensionOf(path)) refuse('expected postfile and the name of a file');
  saveFigure(figure, path);
  session().wasPrinted = true;
}

function redrawing({ words }: Command): void {
  const mode = only(words, words.keyword(['on', 'off', 'now']));
  if (mode === 'on' || mode === 'off') session().redrawsItself = mode === 'on';
  else redraw();
}

function font({ words, figure }: Command): void {
  const name = only(words, words.any('a font')).toLowerCase().replace('\\', '');
  const known = FONTS.get(Object.hasOwn(FONT_NAMES, name) ? FONT_NAMES[name] : name);
  figure.font = known ?? refuse(`the fonts are ${Object.keys(FONT_NAMES).join(', ')}`);
}

function viewpoint({ words, pane }: Command): void {
  const [elevation, azimuth] = words.remaining > 0 ? words.numbers(2) : [30, -10];
  // The distance, which a parallel projection has no use for.
  if (words.hasNumber) words.number();
  pane.viewpoint = only(words, [elevation, azimuth]);
}

const HANDLERS: Record<(typeof COMMANDS)[number], Handler> = {
  axes,
  axis: axes,
  clear: ({ words }) => (words.end(), clearFigure()),
  colorsys: ({ words, figure }) =>
    (figure.colors = only(
      words,
      words.keyword(GRAYS) ? 'gray' : words.oneOf(['rgb', 'cmyk', 'gray'] as const),
    )),
  contour: ({ words, pane }) => plotRelief('contour', words, pane),
  curve,
  del: remove,
  errs: ({ words, pane }) => attributes.restyleErrors(words, pane),
  font,
  fouraxes: sides('fouraxes'),
  grids: ({ words, pane }) => attributes.restyleGrid(words, pane),
  label,
  levels: ({ words, pane }) =>
    ((pane.relief ?? refuse('the pane has no contours')).levels = only(words, levelsIn(words))),
  limits: ({ words, pane }) => limit(words, pane),
  line,
  linear: scale(false),
  location: ({ words, pane }) => (pane.location = locationIn(words)),
  log: scale(true),
  noaxes: sides('noaxes'),
  pickpoints: ({ words }) =>
    pickPoints(only(words, words.hasNumber ? words.number() : Number.MAX_SAFE_INTEGER)),
  plot: curve,
  print,
  redraw: redrawing,
  relativesize: ({ words, pane }) =>
    (pane.weight = only(words, words.size('a size')) || refuse('the size must be above 0')),
  split: ({ words, figure }) => splitFigure(words, figure),
  surface: ({ words, pane }) => plotRelief('surface', words, pane),
  symbol: ({ words, pane }) => attributes.restyleSymbol(words, pane),
  ticks: ({ words, pane }) => spaceTicks(words, pane),
  tickvals: ({ words, pane }) => attributes.restyleNumbers(words, pane),
  title: ({ words, pane }) => attributes.restyleCaption(words, pane.title),
  twoaxes: sides('twoaxes'),
  viewpoint,
  xlabel: ({ words, pane }) => attributes.restyleCaption(words, pane.x.caption),
  ylabel: ({ words, pane }) => attributes.restyleCaption(words, pane.y.caption),
  zlabel: ({ words, pane }) => attributes.restyleCaption(words, pane.z.caption),
};

/** These leave the figure as it was. */
const OUTPUT_COMMANDS = ['print', 'redraw', 'pickpoints'];

/** `3`, `1,3` or `all`. */
function chosenFrom<Item>(words: Words, items: Item[], noun: string): Item[] {
  if (words.keyword(['all'])) return [...items];
  return words
    .any(`the number of a ${noun}`)
    .split(',')
    .map((number) => items[Number(number) - 1] ?? refuse(`there is no ${noun} ${number}`));
}

function runOn(command: Command): void {
  const { words, pane, kind } = command;
  const name = words.keyword([...COMMANDS, ...UNSUPPORTED]);
  if (name && !isOneOf(COMMANDS, name)) refuse(`the command ${name} is not supported`);
  if (name) HANDLERS[name as (typeof COMMANDS)[number]](command);
  else if (words.remaining === 0) return;
  else if (kind === 'label') label(command);
  else if (kind === 'line') line(command);
  else if (words.startsWith(SYMBOLS)) attributes.restyleSymbol(words, pane);
  else attributes.restyleCurve(words, pane);
  session().hasChanged ||= !OUTPUT_COMMANDS.includes(name!);
}

/** A prefix makes what it picks the current one, and the rest of the command is run for each. */
function run(line: string): void {
  const words = Words.of(line);
  const figure = currentFigure();
  const panes = words.keyword(['d', 'drawarea'])
    ? chosenFrom(words, figure.panes, 'pane')
    : [figure.current];
  for (const pane of panes) {
    const rest = words.copy();
    const prefix = rest.keyword(['c', 'l', 'ln']);
    const kind = prefix && KINDS[prefix];
    const items = kind ? chosenFrom(rest, listOf(pane, kind), kind) : [undefined];
    figure.current = pane;
    for (const item of items) {
      if (kind) Object.assign(pane.current, { [kind]: item });
      runOn({ line, words: rest.copy(), figure, pane, kind });
    }
  }
}

/** Runs each line, as far as the first that fails. */
export function evaluate(operands: Value[]): number {
  const [text] = operands;
  if (operands.length !== 1 || typeof text !== 'string') {
    raise(USAGE_ERROR, 'Usage: chips_eval(command)');
  }
  const succeeds = (text as string).split(/\r?\n/).every((line) =>
    attempt(`chips_eval: ${quoted(line.trim())}`, false, () => {
      if (isCommand(line)) run(line);
      else if (!isComment(line)) runStatement(line);
      return true;
    }),
  );
  redrawIfDue();
  return succeeds ? SUCCESS : FAILURE;
}
