/** From a figure to a scene. */
import type { Figure, Label } from '../figure.ts';
import { plainText } from '../text/typeset.ts';
import { drawContours } from './contours.ts';
import { drawCurve } from './curves.ts';
import { layOut, type Layout } from './layout.ts';
import { textAt } from './lettering.ts';
import {
  boundsOfText,
  contains,
  group,
  grown,
  inGray,
  stroked,
  strokeOf,
  type Mark,
  type Scene,
} from './scene.ts';
import { drawSurface } from './surface.ts';
import { clipped } from './tracer.ts';
import type { View } from './view.ts';

const EDGE = 3;

/** A label may be outside its pane. One that starts on the page is kept on it, whole. */
function drawLabel(label: Label, view: View, { width, height, lettering }: Layout): Mark[] {
  const page = { left: 0, top: 0, right: width, bottom: height };
  const [x, y] = [view.x.place(label.x), view.y.place(label.y)];
  if (!contains(page, x, y)) return [];
  const room = grown(page, -EDGE);
  const markWithin = (length?: number) =>
    textAt(lettering.set('label', label, length), x, y, 0, label.color, label.angle);
  let mark = markWithin();
  let box = boundsOfText(mark);
  const excess = Math.max(
    (box.right - box.left) / (width - 2 * EDGE),
    (box.bottom - box.top) / (height - 2 * EDGE),
  );
  if (excess > 1) box = boundsOfText((mark = markWithin(mark.text.width / excess)));
  mark.x += Math.max(room.left - box.left, 0) + Math.min(room.right - box.right, 0);
  mark.y += Math.max(room.top - box.top, 0) + Math.min(room.bottom - box.bottom, 0);
  return [lettering.take(mark)];
}

function drawLines({ pane, box, x, y }: View): Mark[] {
  const marks = pane.lines.map((line) => {
    const ends = line.ends.map((value, at) => {
      const ruler = at & 1 ? y : x;
      return ruler.axis.isLog && value <= 0 ? ruler.beyondZero : ruler.scale(value);
    });
    return stroked(clipped([ends], grown(box, 0.01)), strokeOf(line, 1.25));
  });
  return marks.length > 0 ? [group('lines', marks)] : [];
}

export function drawFigure(figure: Figure): Scene {
  const layout = layOut(figure);
  const { width, height, lettering, axes, title } = layout;
  // Text that must be shown takes its place before any that can be spared.
  const heading = title ? [group('title', [lettering.take(title)])] : [];
  const captions = axes.map((own) => {
    const column = axes.filter(
      ({ view }) => view.box.left === own.view.box.left && view.pane.y.caption.text,
    );
    return own.drawCaptions(Math.max(...column.map(({ margins }) => margins.left), 0));
  });
  const labels = axes.map(({ view }) =>
    view.pane.labels.flatMap((label) => drawLabel(label, view, layout)),
  );
  const numbers = axes.map((own) => own.drawNumbers());
  const panes = axes.map((own, at) => {
    const { view } = own;
    const { relief, curves } = view.pane;
    const plot =
      relief?.kind === 'surface'
        ? [drawSurface(relief, view, lettering)]
        : [
            ...own.drawGrid(),
            ...(relief ? [drawContours(relief, view, lettering)] : []),
            ...curves.map((curve) => drawCurve(curve, view)),
            ...own.drawFrame(),
          ];
    return group('pane', [
      ...plot,
      ...drawLines(view),
      ...numbers[at],
      group('captions', captions[at]),
      group('labels', labels[at]),
    ]);
  });
  const marks = [...panes, ...heading];
  const name = figure.panes.find((pane) => pane.title.text)?.title.text ?? '';
  return {
    width,
    height,
    title: plainText(name),
    isCmyk: figure.colors === 'cmyk',
    marks: figure.colors === 'gray' ? marks.map(inGray) : marks,
  };
}
