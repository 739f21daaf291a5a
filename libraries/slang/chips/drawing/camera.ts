import { total, type Pane } from '../figure.ts';
import type { Box } from './scene.ts';

/** In a cube from -1 to 1. */
export type Point = number[];

/** Of the cube, against its sides. */
const HEIGHT = 0.7;
const MOST_STRETCH = 1.35;
const LEAST_ZOOM = 2;

/** A parallel projection that fits the cube into a box. */
export class Camera {
  /** Across the page, down it, and into it. */
  private readonly axes: Point[];
  private readonly zooms: number[];
  private readonly centre: number[];

  constructor(viewpoint: Pane['viewpoint'], { left, top, right, bottom }: Box) {
    const [elevation, azimuth] = viewpoint.map((degrees) => (degrees * Math.PI) / 180);
    const [cosine, sine] = [Math.cos(azimuth), Math.sin(azimuth)];
    const [level, rise] = [Math.cos(elevation), Math.sin(elevation)];
    this.axes = [
      [cosine, sine, 0],
      [sine * rise, -cosine * rise, -level * HEIGHT],
      [-sine * level, cosine * level, -rise * HEIGHT],
    ];
    const [across, down] = [right - left, bottom - top].map((room, axis) =>
      Math.max(room / 2 / total(this.axes[axis].map(Math.abs)), LEAST_ZOOM),
    );
    this.zooms = [Math.min(across, down * MOST_STRETCH), Math.min(down, across * MOST_STRETCH)];
    this.centre = [(left + right) / 2, (top + bottom) / 2];
  }

  private along(axis: number, [x, y, z]: Point): number {
    const [a, b, c] = this.axes[axis];
    return a * x + b * y + c * z;
  }

  project(point: Point): number[] {
    return this.centre.map((middle, axis) => middle + this.zooms[axis] * this.along(axis, point));
  }

  /** The unit vector on the page for a direction in the cube. One that is seen end on points down. */
  headingOf(direction: Point): number[] {
    const offset = this.zooms.map((zoom, axis) => zoom * this.along(axis, direction));
    const length = Math.hypot(...offset);
    return length > 1e-6 ? offset.map((value) => value / length) : [0, 1];
  }

  distanceTo(point: Point): number {
    return this.along(2, point);
  }

  /** The corner of the floor that is furthest left. */
  get leftCorner(): Point {
    const [x, y] = this.farCorner;
    return this.along(0, [x, -y, 0]) < 0 ? [x, -y, -1] : [-x, y, -1];
  }

  /** The corner of the floor where the two back walls meet. */
  get farCorner(): Point {
    const [x, y] = this.axes[2];
    return [x > 0 ? 1 : -1, y > 0 ? 1 : -1, -1];
  }
}
