/** `chips_pickpoints`: clicks where the host has them, and otherwise lines of standard input. */
import {
  flushOutputs,
  isTerminal,
  plotHooks,
  standardInput,
  writeError,
  writeOutput,
  type PlotHooks,
} from '../../../runtime/slang/index.ts';
import { quoted } from '../varmm/faults.ts';
import { layOut } from './drawing/layout.ts';
import { contains } from './drawing/scene.ts';
import { refuse, type Pane } from './figure.ts';
import { currentFigure, redraw, session, showInFile } from './session.ts';
import { numberIn } from './commands/words.ts';

const INSTRUCTIONS =
  "\nClick LMB or tap spacebar to pick point.\nClick RMB or type 'q' to quit picking points.\n\n";

/** Gives undefined once the user has had enough. */
type Picker = (remaining: number) => number[] | undefined;

/** A log axis gives the logarithm. */
const reported = (pane: Pane, point: number[]): number[] =>
  [pane.x, pane.y].map(({ isLog }, at) => (isLog ? Math.log10(point[at]) : point[at]));

function clicking(pick: NonNullable<PlotHooks['pick']>): Picker {
  const figure = currentFigure();
  const views = layOut(figure).axes.map(({ view }) => view);
  return (remaining) => {
    const click = pick(remaining);
    if (typeof click === 'string') refuse(click);
    if (!click) return undefined;
    if (!Number.isFinite(click.x + click.y)) refuse('the host gave a click that has no position');
    const current = views[figure.panes.indexOf(figure.current)];
    const view = [current, ...views].find(({ box }) => contains(box, click.x, click.y)) ?? current;
    if (view.pane.relief?.kind === 'surface') refuse('points cannot be picked on a surface');
    return reported(view.pane, [view.x.scale.invert(click.x), view.y.scale.invert(click.y)]);
  };
}

function typing(): Picker {
  const isLive = isTerminal(0);
  if (isLive) {
    const path = plotHooks().isFile && showInFile();
    writeError(`${path ? `The plot is in ${path}. ` : ''}Type each point as: x y\n`);
  }
  return () => {
    for (;;) {
      const line = standardInput()
        .readLine()
        ?.replace(/^\xef\xbb\xbf/, '')
        .trim();
      if (line === undefined || /^q(uit)?$/i.test(line)) return undefined;
      if (/^(#|$)/.test(line)) continue;
      const numbers = line
        .replace(/^\((.*)\)$/, '$1')
        .trim()
        .split(/[\s,]+/)
        .map((word) => numberIn(word) ?? NaN);
      const point = reported(currentFigure().current, numbers);
      if (numbers.length === 2 && point.every(Number.isFinite)) return point;
      const reason = `expected x and y (positive on a log axis) or q, but read ${quoted(line)}`;
      if (!isLive) refuse(reason);
      writeError(`${reason}\n`);
    }
  };
}

/** x, y, x, y and so on: fewer than were asked for, if the user stops. */
export function pickPoints(count: number): number[] {
  if (!Number.isInteger(count) || count < 1) {
    refuse(`the number of points must be a whole number above 0, not ${count}`);
  }
  if (session().hasChanged || !session().wasShown) redraw();
  const { pick } = plotHooks();
  writeOutput(INSTRUCTIONS);
  const next = pick ? clicking(pick) : typing();
  const points: number[] = [];
  for (let remaining = count; remaining > 0; remaining--) {
    flushOutputs();
    const point = next(remaining)?.map(Math.fround);
    if (!point) break;
    writeOutput(`Point picked: (${point.map((value) => value.toFixed(6)).join(', ')})\n`);
    points.push(...point);
  }
  return points;
}
