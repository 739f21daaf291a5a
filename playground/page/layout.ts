/** Which panes are in sight, and how large. A narrow screen shows one view at a time. */
import { byId } from './elements.ts';

export type View = 'source' | 'result' | 'javascript';

const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -3,
  ArrowUp: -3,
  ArrowRight: 3,
  ArrowDown: 3,
};
const LEAST_PERCENT = 15;

const viewButtons = (): HTMLButtonElement[] => Array.from(byId('views').querySelectorAll('button'));

export function showView(view: View): void {
  document.body.dataset.view = view;
  for (const button of viewButtons()) button.ariaPressed = String(button.value === view);
}

/** What is under the JavaScript, if anything. */
export function showFigure(figure: 'plot' | 'board' | undefined): void {
  byId('plot-pane').hidden = figure !== 'plot';
  byId('board-pane').hidden = figure !== 'board';
}

/** It sets the share of its parent that the element before it has. */
function makeDraggable(splitter: HTMLElement): void {
  const parent = splitter.parentElement!;
  const [start, size] =
    splitter.ariaOrientation === 'vertical'
      ? (['x', 'width'] as const)
      : (['y', 'height'] as const);
  const percentAt = (place: { x: number; y: number }): number => {
    const whole = parent.getBoundingClientRect();
    return (100 * (place[start] - whole[start])) / whole[size];
  };
  const moveTo = (wanted: number): void => {
    const percent = Math.max(LEAST_PERCENT, Math.min(wanted, 100 - LEAST_PERCENT));
    (splitter.previousElementSibling as HTMLElement).style.setProperty('--share', `${percent}%`);
    splitter.ariaValueNow = percent.toFixed();
  };
  splitter.onpointerdown = (event) => {
    event.preventDefault();
    splitter.setPointerCapture(event.pointerId);
  };
  splitter.onpointermove = (event) => {
    if (splitter.hasPointerCapture(event.pointerId)) moveTo(percentAt(event));
  };
  splitter.onkeydown = ({ key }) => {
    if (key in KEY_STEPS) moveTo(percentAt(splitter.getBoundingClientRect()) + KEY_STEPS[key]);
  };
}

export function arrangePanes(): void {
  for (const button of viewButtons()) button.onclick = () => showView(button.value as View);
  document.querySelectorAll<HTMLElement>('.splitter').forEach(makeDraggable);
  showView('source');
}
