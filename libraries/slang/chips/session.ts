/** The state of ChIPS, and showing the figure whenever it changes. */
import {
  addExitHook,
  Callable,
  environmentValue,
  isTerminal,
  plotHooks,
  state,
  writeError,
  flushOutputs,
  type Struct,
} from '../../../runtime/slang/index.ts';
import { drawFigure } from './drawing/index.ts';
import { newFigure, Refusal, type Figure } from './figure.ts';
import { saveFigure } from './formats/index.ts';
import { svgOf } from './formats/svg.ts';
import { defaultSettings } from './settings.ts';

interface Session {
  /** There is none until something is drawn or set. */
  figure: Figure | undefined;
  settings: Struct;
  redrawsItself: boolean;
  hasChanged: boolean;
  /** These two decide whether a host with no screen gets a file. */
  wasShown: boolean;
  wasPrinted: boolean;
}

declare module '../../../runtime/core/state.ts' {
  interface ProgramState {
    chips?: Session;
  }
}

const DEFAULT_FILE = 'chips.svg';
export const [SUCCESS, FAILURE] = [0, -1];

export const session = (): Session =>
  (state.chips ??= {
    figure: undefined,
    settings: defaultSettings(),
    redrawsItself: true,
    hasChanged: false,
    wasShown: false,
    wasPrinted: false,
  });

export function currentFigure(): Figure {
  const own = session();
  if (!own.figure && plotHooks().isFile) addExitHook(new Callable('chips', leaveFile));
  return (own.figure ??= newFigure());
}

export function clearFigure(): void {
  currentFigure();
  session().figure = newFigure();
}

/** Gives `otherwise`, and says why on standard error, if the action is refused or raises an S-Lang error. */
export function attempt<Result, Otherwise>(
  name: string,
  otherwise: Otherwise,
  action: () => Result,
): Result | Otherwise {
  // The error is shown here, whatever `try` the script is in.
  const { expected } = state;
  state.expected = undefined;
  try {
    return action();
  } catch (error) {
    const { raised, fatal, message } = error as Error & { raised?: unknown; fatal?: boolean };
    if (!(error instanceof Refusal) && (!raised || fatal)) throw error;
    writeError(`${name}: ${message}\n`);
    return otherwise;
  } finally {
    state.expected = expected;
  }
}

/** Where there is no screen, a file stands in for it. Gives the name, unless there is to be none. */
export function showInFile(): string | undefined {
  const path = environmentValue('CHIPS_OUTPUT') ?? DEFAULT_FILE;
  if (path) saveFigure(currentFigure(), path);
  return path || undefined;
}

function leaveFile(): void {
  const { wasShown, wasPrinted, figure } = session();
  const isBlank = figure!.panes.every(
    (pane) => !pane.relief && pane.curves.length + pane.lines.length + pane.labels.length === 0,
  );
  attempt('chips', undefined, () => {
    if (environmentValue('CHIPS_OUTPUT')) return showInFile();
    const path = wasShown && !wasPrinted && !isBlank && showInFile();
    if (path && isTerminal(2)) writeError(`The plot is in ${path}\n`);
  });
}

export function redraw(): void {
  const { plot } = plotHooks();
  const figure = currentFigure();
  Object.assign(session(), { hasChanged: false, wasShown: true });
  if (!plot) return;
  flushOutputs();
  plot(svgOf(drawFigure(figure)));
}

export function redrawIfDue(): void {
  if (session().redrawsItself && session().hasChanged) redraw();
}

/** Runs a function's change to the figure, and gives its status. */
export function change(name: string, action: (figure: Figure) => void): number {
  const status = attempt(name, FAILURE, () => {
    action(currentFigure());
    session().hasChanged = true;
    return SUCCESS;
  });
  redrawIfDue();
  return status;
}
