/** The three axes of a surface, and the lines on the walls behind it. */
import { DIRECTIONS, type Pane } from '../figure.ts';
import type { Typeset } from '../text/typeset.ts';
import type { Camera, Point } from './camera.ts';
import { heightOf, textAt, type Lettering } from './lettering.ts';
import type { Polyline, TextMark } from './scene.ts';
import { ticksOf, type Ticks } from './ticks.ts';
import { Ruler } from './view.ts';

const TICK = 5;
/** An axis that is shorter on the page is seen nearly end on, and has no text. */
const SHORTEST = 12;

const halfDepth = (text: Typeset, [x, y]: number[]): number =>
  (Math.abs(x) * text.width + Math.abs(y) * heightOf(text)) / 2;

/** The edge of the cube that carries one axis. A place along it is from -1 to 1. */
export class Edge {
  private readonly start: Point;
  /** The way that the ticks point, on the page. */
  private readonly outward: number[];
  private readonly ruler: Ruler;
  private readonly ticks: Ticks;

  constructor(
    private readonly index: number,
    private readonly pane: Pane,
    private readonly camera: Camera,
    private readonly lettering: Lettering,
  ) {
    const [x, y] = camera.farCorner;
    if (index < 2) {
      this.start = [-x, -y, -1];
      this.outward = camera.headingOf(index === 0 ? [0, -y, 0] : [-x, 0, 0]);
    } else {
      this.start = camera.leftCorner;
      this.outward = [-1, 0];
    }
    const [across, down] = this.span.map(Math.abs);
    this.ruler = new Ruler(pane, DIRECTIONS[index], [0, Math.hypot(across, down) || 1]);
    const { valueSize, showsValues } = this.ruler.axis;
    this.ticks = ticksOf(
      this.ruler,
      across > down ? 'across' : 'upright',
      0.8 * lettering.scale,
      (text) => lettering.set('number', { text, size: 0.9 * valueSize }),
    );
    if (showsValues === false || this.ruler.length < SHORTEST) this.ticks.numbers = [];
  }

  private get span(): number[] {
    const from = this.beside(-1, 0);
    return this.beside(1, 0).map((value, axis) => value - from[axis]);
  }

  private beside(place: number, distance: number): number[] {
    const point = this.start.map((value, axis) => (axis === this.index ? place : value));
    return this.camera.project(point).map((value, axis) => value + distance * this.outward[axis]);
  }

  private placeOf(value: number): number {
    return (2 * this.ruler.scale(value)) / this.ruler.length - 1;
  }

  get lines(): Polyline[] {
    const places = this.ticks.major.map((value) => this.placeOf(value));
    const ticks = places.map((place) => [...this.beside(place, 0), ...this.beside(place, TICK)]);
    return [[...this.beside(-1, 0), ...this.beside(1, 0)], ...ticks];
  }

  get walls(): Polyline[] {
    const { camera, index } = this;
    const places = [-1, 1, ...this.ticks.major.map((value) => this.placeOf(value))];
    return places.flatMap((place) =>
      [(index + 1) % 3, (index + 2) % 3].map((other) =>
        [-1, 1].flatMap((end) =>
          camera.project(Object.assign(camera.farCorner, { [index]: place, [other]: end })),
        ),
      ),
    );
  }

  private centreOf(text: Typeset, place: number): number[] {
    return this.beside(place, 2 * TICK + halfDepth(text, this.outward));
  }

  get numbers(): TextMark[] {
    const color = this.ruler.axis.valueColor ?? this.pane.frame.color;
    // A number at the foot of the upright axis would seem to be one of its own.
    const isAtFoot = (value: number): boolean => {
      const [[x, y], foot] = [
        this.beside(this.placeOf(value), 0),
        this.camera.project(this.camera.leftCorner),
      ];
      return (
        this.index < 2 && this.outward[0] < -0.5 && Math.hypot(x - foot[0], y - foot[1]) < TICK
      );
    };
    return this.ticks.numbers
      .filter(({ value }) => !isAtFoot(value))
      .map(({ value, text }) => {
        const [x, y] = this.centreOf(text, this.placeOf(value));
        return textAt(text, x, y + 0.35 * text.size, 0.5, color);
      });
  }

  /** It runs along the edge, clear of the numbers. */
  get captions(): TextMark[] {
    const {
      axis: { caption },
      length,
    } = this.ruler;
    if (!caption.text || length < SHORTEST) return [];
    const text = this.lettering.set('caption', caption, length);
    const [across, down] = this.span;
    const slope = Math.abs(across) < 1e-6 ? Math.PI / 2 : Math.atan(-down / across);
    const below = [Math.sin(slope), Math.cos(slope)];
    const facing = below[0] * this.outward[0] + below[1] * this.outward[1];
    const reaches = this.ticks.numbers.map(
      (number) =>
        Math.abs(facing) * (2 * TICK + halfDepth(number.text, this.outward)) +
        halfDepth(number.text, below),
    );
    const clear = Math.max(TICK, ...reaches) + 1.5 * TICK;
    const distance = facing > 0 ? clear + text.ascent : -clear - text.descent;
    const [x, y] = this.beside(0, 0).map((value, axis) => value + distance * below[axis]);
    return [textAt(text, x, y, 0.5, caption.color, (slope * 180) / Math.PI)];
  }
}
