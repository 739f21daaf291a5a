/** A surface in parallel projection. Its facets are painted from the back, so each hides what is behind it. */
import { scaleLinear } from 'd3-scale';
import type { Direction, Relief } from '../figure.ts';
import type { Typeset } from '../text/typeset.ts';
import { heightOf, textAt, type Lettering } from './lettering.ts';
import {
  boundsOf,
  channelsOf,
  colorOfChannels,
  group,
  INKS,
  stroked,
  strokeOf,
  type Mark,
  type PathMark,
  type Polyline,
} from './scene.ts';
import { ticksOf } from './ticks.ts';
import { Ruler, type View } from './view.ts';

/** In a cube from -1 to 1. */
type Point = number[];

const DIRECTIONS = ['x', 'y', 'z'] as const;
const HEIGHT = 0.7;
const WALL = { color: 0xc8c8c8, width: 0.7, dashes: [] };
const SHADES = [0x46508f, 0x3f8fa8, 0x63c29a, 0xf4e96b];
const TICK = 5;

class Camera {
  private readonly axes: Point[];
  private readonly zoom: number;
  private readonly centre: number[];

  constructor({ pane, box }: View, margin: number) {
    const [elevation, azimuth] = pane.viewpoint.map((degrees) => (degrees * Math.PI) / 180);
    const [cosine, sine, rise, level] = [
      Math.cos(azimuth),
      Math.sin(azimuth),
      Math.sin(elevation),
      Math.cos(elevation),
    ];
    this.axes = [
      [cosine, sine, 0],
      [sine * rise, -cosine * rise, -level * HEIGHT],
      [-sine * level, cosine * level, -rise * HEIGHT],
    ];
    const [across, down] = this.axes.map((axis) =>
      axis.reduce((sum, part) => sum + Math.abs(part), 0),
    );
    const [width, height] = [box.right - box.left, box.bottom - box.top];
    this.zoom = Math.max(
      Math.min((width - 2 * margin) / across, (height - 0.8 * margin) / down) / 2,
      5,
    );
    this.centre = [
      box.left + width / 2,
      box.top + height / 2 - (this.zoom * down < height / 2 ? 0.3 * margin : 0),
    ];
  }

  private along(axis: number, [x, y, z]: Point): number {
    const [a, b, c] = this.axes[axis];
    return a * x + b * y + c * z;
  }

  project(point: Point): number[] {
    return this.centre.map((middle, axis) => middle + this.zoom * this.along(axis, point));
  }

  distanceTo(point: Point): number {
    return this.along(2, point);
  }
}

function drawFacets(relief: Relief, { pane }: View, camera: Camera): Mark[] {
  const [x, y, z] = DIRECTIONS.map((direction) =>
    new Ruler(pane, direction, [-1, 1]).project(relief.grid[direction]),
  );
  const ramp = relief.color === 'default' ? SHADES : [INKS[relief.color], 0xf4f4f4];
  const stops = ramp.map((_, at) => (2 * at) / (ramp.length - 1) - 1);
  const shade = scaleLinear(stops, ramp.map(channelsOf));
  const facets: [distance: number, mark: PathMark][] = [];
  for (let row = 1; row < y.length; row++) {
    for (let column = 1; column < x.length; column++) {
      const corners = [
        [-1, -1],
        [0, -1],
        [0, 0],
        [-1, 0],
        [-1, -1],
      ].map(([left, down]) => {
        const height = z[(row + down) * x.length + column + left];
        return [x[column + left], y[row + down], Math.max(-1, Math.min(height, 1))];
      });
      if (corners.flat().some(Number.isNaN)) continue;
      const channels = shade((corners[0][2] + corners[1][2] + corners[2][2] + corners[3][2]) / 4);
      const stroke = {
        color: colorOfChannels(channels.map((channel) => 0.55 * channel)),
        width: 0.5 * relief.width,
        dashes: [],
      };
      const lines = [corners.flatMap((corner) => camera.project(corner))];
      facets.push([
        camera.distanceTo([x[column], y[row], 0]),
        { kind: 'path', lines, stroke, fill: colorOfChannels(channels) },
      ]);
    }
  }
  return facets.sort(([a], [b]) => b - a).map(([, mark]) => mark);
}

/** An edge of the cube that carries an axis, and the way that its numbers stand off from it. */
interface Edge {
  at: (place: number) => Point;
  outward: number[];
}

function edgesOf(camera: Camera, far: Point): Record<Direction, Edge> {
  const origin = camera.project([0, 0, 0]);
  const unit = (point: Point): number[] => {
    const offset = camera.project(point).map((value, axis) => value - origin[axis]);
    const length = Math.hypot(...offset);
    return length > 1e-6 ? offset.map((value) => value / length) : [0, 1];
  };
  const [leftmost] = [
    [far[0], -far[1]],
    [-far[0], far[1]],
  ].sort((a, b) => camera.project([...a, 0])[0] - camera.project([...b, 0])[0]);
  return {
    x: { at: (place) => [place, -far[1], -1], outward: unit([0, -far[1], 0]) },
    y: { at: (place) => [-far[0], place, -1], outward: unit([-far[0], 0, 0]) },
    z: { at: (place) => [...leftmost, place], outward: [-1, 0] },
  };
}

export function drawSurface(relief: Relief, view: View, lettering: Lettering): Mark {
  const { pane } = view;
  const camera = new Camera(view, 85 * lettering.scale);
  const far = [
    [1, 0, 0],
    [0, 1, 0],
  ]
    .map((point) => (camera.distanceTo(point) > 0 ? 1 : -1))
    .concat(-1);
  const edges = edgesOf(camera, far);
  const [walls, axes]: Polyline[][] = [[], []];
  const [captions, numbers]: Mark[][] = [[], []];
  for (const index of [2, 0, 1]) {
    const direction = DIRECTIONS[index];
    const { at, outward } = edges[direction];
    const axis = pane[direction];
    const ends = [-1, 1].flatMap((place) => camera.project(at(place)));
    const { left, top, right, bottom } = boundsOf([ends]);
    const ruler = new Ruler(pane, direction, [0, Math.hypot(right - left, bottom - top) || 1]);
    const way = right - left > 2 * (bottom - top) ? 'across' : 'upright';
    const ticks = ticksOf(ruler, way, (text) =>
      lettering.set('number', { text, size: 0.9 * axis.valueSize }),
    );
    const placeOf = (value: number): number => (2 * ruler.scale(value)) / ruler.length - 1;
    const offset = (place: number, by: number): number[] =>
      camera.project(at(place)).map((value, part) => value + by * outward[part]);
    for (const place of [-1, 1, ...ticks.major.map(placeOf)]) {
      for (const other of [0, 1, 2].filter((each) => each !== index)) {
        const end = (side: number): Point =>
          far.map((value, part) => (part === index ? place : part === other ? side : value));
        walls.push([...camera.project(end(-1)), ...camera.project(end(1))]);
      }
    }
    axes.push(
      ends,
      ...ticks.major.map((value) => [
        ...offset(placeOf(value), 0),
        ...offset(placeOf(value), TICK),
      ]),
    );
    const depthOf = (text: Typeset): number =>
      Math.abs(outward[0]) * text.width + Math.abs(outward[1]) * heightOf(text);
    const shown = axis.showsValues === false ? [] : ticks.numbers;
    const reach = 2 * TICK + Math.max(0, ...shown.map(({ text }) => depthOf(text)));
    const caption = lettering.set('caption', axis.caption, Math.max(ruler.length, 60));
    if (caption.width > 0) {
      const slope = (Math.atan2(ends[1] - ends[3], ends[2] - ends[0]) * 180) / Math.PI;
      const angle = slope > 90.01 ? slope - 180 : slope <= -90 ? slope + 180 : slope;
      const down = [Math.sin, Math.cos].map((of) => of((angle * Math.PI) / 180));
      const facing = down[0] * outward[0] + down[1] * outward[1];
      const clear = Math.max(
        0,
        ...shown.map(
          ({ text }) => (Math.abs(down[0]) * text.width + Math.abs(down[1]) * heightOf(text)) / 2,
        ),
      );
      const stand =
        Math.sign(facing) * (clear + 2 * TICK) + (facing > 0 ? caption.ascent : -caption.descent);
      const [x, y] = offset(0, TICK + reach / 2).map((value, part) => value + stand * down[part]);
      captions.push(lettering.take(textAt(caption, x, y, 0.5, axis.caption.color, angle)));
    }
    for (const { value, text } of shown) {
      const [x, y] = offset(placeOf(value), 2 * TICK + depthOf(text) / 2);
      numbers.push(
        ...lettering.takeIfFree(
          textAt(text, x, y + 0.35 * text.size, 0.5, axis.valueColor ?? pane.frame.color),
        ),
      );
    }
  }
  const facets = group('facets', drawFacets(relief, view, camera));
  if (pane.sides === 0) return group('surface', [facets]);
  return group('surface', [
    stroked(walls, WALL),
    facets,
    stroked(axes, strokeOf(pane.frame)),
    ...numbers,
    ...captions,
  ]);
}
