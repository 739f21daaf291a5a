/** The commands that change how something looks. Each reads all its words before it changes anything. */
import { textOf } from '../editing.ts';
import {
  refuse,
  type Caption,
  type Curve,
  type Direction,
  type Label,
  type Line,
  type Pane,
  type Pen,
} from '../figure.ts';
import { COLORS, DASHES, JOINS, SYMBOLS } from '../vocabulary.ts';
import type { Words } from './words.ts';

/** Takes some words if it knows them, and gives the fields that they set. */
type Reader<Target> = (words: Words) => Partial<Target> | undefined;

const choice =
  <Field extends string, Keyword extends string>(field: Field, keywords: readonly Keyword[]) =>
  (words: Words) => {
    const keyword = words.keyword(keywords);
    return keyword && ({ [field]: keyword } as Record<Field, Keyword>);
  };

const measure =
  <Field extends string>(field: Field) =>
  (words: Words) =>
    words.keyword([field]) && ({ [field]: words.size(`a ${field}`) } as Record<Field, number>);

const color = choice('color', COLORS);
const PEN: Reader<Pen>[] = [color, choice('dash', DASHES), measure('width')];
const CAPTION: Reader<Caption>[] = [
  color,
  measure('size'),
  (words) => {
    const text = words.quotation();
    return text === undefined ? undefined : { text: textOf(text) };
  },
];

function read<Target>(words: Words, readers: Reader<Target>[], what: string): Partial<Target> {
  const changes: Partial<Target> = {};
  do {
    const next = readers.reduce<Partial<Target> | undefined>(
      (found, reader) => found ?? reader(words),
      undefined,
    );
    Object.assign(changes, next ?? words.expected(what));
  } while (words.remaining > 0);
  return changes;
}

const isOn = (words: Words): boolean | undefined => {
  const word = words.keyword(['on', 'off']);
  return word && word === 'on';
};

const currentCurve = ({ current }: Pane): Curve => current.curve ?? refuse('the pane has no curve');

export function restyleCurve(words: Words, pane: Pane): void {
  const { join, ...pen } = read<Pen & Pick<Curve, 'join'>>(
    words,
    [...PEN, choice('join', JOINS)],
    'a color, a line style or a width',
  );
  if (pane.relief && !pane.current.curve && !join) return void Object.assign(pane.relief, pen);
  const curve = currentCurve(pane);
  Object.assign(curve.pen, pen);
  curve.join = join ?? (pen.dash && curve.join === 'noline' ? 'simpleline' : curve.join);
}

export function restyleSymbol(words: Words, pane: Pane): void {
  const readers: Reader<Curve['symbol']>[] = [color, choice('style', SYMBOLS), measure('size')];
  Object.assign(
    currentCurve(pane).symbol,
    read(words, readers, 'a color, a symbol style or a size'),
  );
}

export function restyleErrors(words: Words, pane: Pane): void {
  const directions = words.directions();
  const shown: Reader<Curve['errors']> = () => {
    const word = words.keyword(['on', 'both', 'off', 'none']);
    return (
      word && Object.fromEntries(directions.map((each) => [each, word === 'on' || word === 'both']))
    );
  };
  const caps: Reader<Curve['errors']> = () => {
    const word = words.keyword(['standard', 'bar']);
    return word && { size: Number(word === 'standard') };
  };
  Object.assign(
    currentCurve(pane).errors,
    read(words, [color, measure('size'), shown, caps], 'a color, a size, bar, standard, on or off'),
  );
}

export function lineChanges(words: Words): Partial<Line> {
  const ends: Reader<Line> = () => (words.hasNumber ? { ends: words.numbers(4) } : undefined);
  return read<Line>(words, [ends, ...PEN], 'two points, a color, a line style or a width');
}

export function labelChanges(words: Words): Partial<Label> {
  const place: Reader<Label> = () =>
    words.hasNumber ? { x: words.number(), y: words.number() } : undefined;
  const angle: Reader<Label> = () =>
    words.keyword(['angle']) && { angle: words.number('an angle') };
  return read<Label>(
    words,
    [place, angle, ...CAPTION],
    'a point, text in quotes, a color, a size or an angle',
  );
}

export function restyleCaption(words: Words, caption: Caption): void {
  const bare = words.bareText([...COLORS, 'size']);
  Object.assign(
    caption,
    bare === undefined ? read(words, CAPTION, 'text, a color or a size') : { text: textOf(bare) },
  );
}

export function restyleFrame(words: Words, pane: Pane): void {
  Object.assign(
    pane.frame,
    read<Pen>(words, [color, measure('width')], 'a style of axes, a scale, a color or a width'),
  );
}

export function restyleNumbers(words: Words, pane: Pane): void {
  const directions = words.directions();
  type Changes = Caption & { isShown: boolean };
  const shown: Reader<Changes> = () => {
    const isShown = isOn(words);
    return isShown === undefined ? undefined : { isShown };
  };
  const changes = read<Changes>(
    words,
    [color, measure('size'), shown],
    'on, off, a color or a size',
  );
  for (const axis of directions.map((direction) => pane[direction])) {
    axis.showsValues = changes.isShown ?? axis.showsValues;
    axis.valueSize = changes.size ?? axis.valueSize;
    axis.valueColor = changes.color ?? axis.valueColor;
  }
}

export function restyleGrid(words: Words, pane: Pane): void {
  words.keyword(['maj']);
  const directions: Direction[] = words.directions();
  const hasGrid = isOn(words) ?? true;
  if (words.remaining > 0) {
    Object.assign(pane.gridPen, read(words, PEN, 'on, off, a color, a line style or a width'));
  }
  for (const direction of directions) pane[direction].hasGrid = hasGrid;
}
