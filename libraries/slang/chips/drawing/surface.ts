/** A surface. Its facets are painted from the back, so each hides what is behind it. */
import { scaleLinear } from 'd3-scale';
import { DIRECTIONS, type Pane, type Relief } from '../figure.ts';
import { Camera } from './camera.ts';
import { Edge } from './cube.ts';
import type { Lettering } from './lettering.ts';
import {
  boundsOf,
  boundsOfText,
  channelsOf,
  colorOfChannels,
  group,
  grown,
  INKS,
  outlineOf,
  stroked,
  strokeOf,
  type Mark,
  type PathMark,
} from './scene.ts';
import { Ruler, type View } from './view.ts';

const WALL = { color: 0xc8c8c8, width: 0.7, dashes: [] };
const SHADES = [0x46508f, 0x3f8fa8, 0x63c29a, 0xf4e96b];
const MESH_BRIGHTNESS = 0.55;
const FITTINGS = 8;

function drawFacets(relief: Relief, pane: Pane, camera: Camera): Mark[] {
  const [x, y, z] = DIRECTIONS.map((direction) =>
    new Ruler(pane, direction, [-1, 1]).project(relief.grid[direction]),
  );
  const ramp = relief.color === 'default' ? SHADES : [INKS[relief.color], 0xf4f4f4];
  const stops = ramp.map((_, at) => (2 * at) / (ramp.length - 1) - 1);
  const shade = scaleLinear(stops, ramp.map(channelsOf));
  const cornerAt = (column: number, row: number): number[] => [
    x[column],
    y[row],
    Math.max(-1, Math.min(z[row * x.length + column], 1)),
  ];
  const facets: [distance: number, mark: PathMark][] = [];
  for (let row = 1; row < y.length; row++) {
    for (let column = 1; column < x.length; column++) {
      const corners = [
        cornerAt(column - 1, row - 1),
        cornerAt(column, row - 1),
        cornerAt(column, row),
        cornerAt(column - 1, row),
      ];
      if (corners.flat().some(Number.isNaN)) continue;
      const channels = shade((corners[0][2] + corners[1][2] + corners[2][2] + corners[3][2]) / 4);
      const color = colorOfChannels(channels.map((channel) => MESH_BRIGHTNESS * channel));
      const mark: PathMark = {
        kind: 'path',
        lines: [[...corners, corners[0]].flatMap((corner) => camera.project(corner))],
        stroke: { ...strokeOf(relief, 0.5), color },
        fill: colorOfChannels(channels),
      };
      facets.push([camera.distanceTo([x[column], y[row], 0]), mark]);
    }
  }
  return facets.sort(([a], [b]) => b - a).map(([, mark]) => mark);
}

/** Draws the cube in from each side of the pane that its text goes past. */
function fitted({ pane, box }: View, lettering: Lettering): [Camera, Edge[]] {
  const room = grown(box, -2);
  for (let round = 1; ; round++) {
    const camera = new Camera(pane.viewpoint, room);
    const edges = (pane.sides === 0 ? [] : [2, 0, 1]).map(
      (index) => new Edge(index, pane, camera, lettering),
    );
    const text = boundsOf(
      edges
        .flatMap((edge) => [...edge.numbers, ...edge.captions])
        .map((mark) => outlineOf(boundsOfText(mark))),
    );
    const excess = [
      box.left - text.left,
      box.top - text.top,
      text.right - box.right,
      text.bottom - box.bottom,
    ];
    if (round === FITTINGS || excess.every((each) => each <= 0)) return [camera, edges];
    const [left, top, right, bottom] = excess.map((each) => (each > 0 ? each + 2 * round : 0));
    Object.assign(room, {
      left: room.left + left,
      top: room.top + top,
      right: room.right - right,
      bottom: room.bottom - bottom,
    });
  }
}

export function drawSurface(relief: Relief, view: View, lettering: Lettering): Mark {
  const [camera, edges] = fitted(view, lettering);
  const captions = edges.flatMap((edge) => edge.captions).map((mark) => lettering.take(mark));
  const numbers = edges
    .flatMap((edge) => edge.numbers)
    .flatMap((mark) => lettering.takeIfFree(mark));
  return group('surface', [
    stroked(
      edges.flatMap((edge) => edge.walls),
      WALL,
    ),
    group('facets', drawFacets(relief, view.pane, camera)),
    stroked(
      edges.flatMap((edge) => edge.lines),
      strokeOf(view.pane.frame),
    ),
    ...numbers,
    ...captions,
  ]);
}
