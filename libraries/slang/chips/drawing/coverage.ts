/** Turning shapes into pixels, with exact areas for their edges. */
import { boundsOf, isClosed, type Box, type Polyline, type Stroke } from './scene.ts';

/** Calls `visit` for each pixel of `box` that some polygons cover, with the fraction that they do. */
export function cover(
  polygons: Polyline[],
  box: Box,
  visit: (x: number, y: number, amount: number) => void,
): void {
  const bounds = boundsOf(polygons);
  const left = Math.floor(Math.max(box.left, bounds.left));
  const top = Math.floor(Math.max(box.top, bounds.top));
  const columns = Math.ceil(Math.min(box.right, bounds.right)) - left;
  const rows = Math.ceil(Math.min(box.bottom, bounds.bottom)) - top;
  if (!(columns > 0 && rows > 0)) return;
  // Each cell holds how much the coverage changes from the pixel on its left.
  const stride = columns + 2;
  const changes = new Float32Array(stride * rows);

  function addPiece(start: number, from: number, to: number, height: number): void {
    const low = Math.max(0, Math.min(from, to, columns));
    const high = Math.min(columns, Math.max(from, to, 0));
    let x = low;
    do {
      const column = Math.floor(x);
      const next = Math.min(column + 1, high);
      const share = high > low ? (height * (next - x)) / (high - low) : height;
      const toTheLeft = (x + next) / 2 - column;
      changes[start + column] += share * (1 - toTheLeft);
      changes[start + column + 1] += share * toTheLeft;
      x = next;
    } while (x < high);
  }

  function addEdge(x1: number, y1: number, x2: number, y2: number): void {
    const slope = (x2 - x1) / (y2 - y1);
    const end = Math.min(Math.max(y1, y2), rows);
    for (let y = Math.max(Math.min(y1, y2), 0); y < end;) {
      const row = Math.floor(y);
      const next = Math.min(row + 1, end);
      addPiece(
        row * stride,
        x1 + (y - y1) * slope,
        x1 + (next - y1) * slope,
        y2 > y1 ? next - y : y - next,
      );
      y = next;
    }
  }

  for (const points of polygons) {
    for (let at = 0, before = points.length - 2; at < points.length; before = at, at += 2) {
      addEdge(
        points[before] - left,
        points[before + 1] - top,
        points[at] - left,
        points[at + 1] - top,
      );
    }
  }
  for (let row = 0; row < rows; row++) {
    for (let column = 0, sum = 0; column < columns; column++) {
      const amount = Math.abs((sum += changes[row * stride + column]));
      if (amount > 0.002) visit(left + column, top + row, Math.min(amount, 1));
    }
  }
}

function dashed(line: Polyline, dashes: number[]): Polyline[] {
  const pieces: Polyline[] = [[line[0], line[1]]];
  let [phase, left] = [0, dashes[0]];
  for (let at = 2; at < line.length; at += 2) {
    const [dx, dy] = [line[at] - line[at - 2], line[at + 1] - line[at - 1]];
    const length = Math.hypot(dx, dy);
    for (; left < length; left += dashes[++phase % dashes.length]) {
      const point = [line[at - 2] + (dx * left) / length, line[at - 1] + (dy * left) / length];
      if (phase % 2 === 0) pieces.at(-1)!.push(...point);
      else pieces.push(point);
    }
    left -= length;
    if (phase % 2 === 0) pieces.at(-1)!.push(line[at], line[at + 1]);
  }
  return pieces;
}

/** The slice of a disc that rounds the outside of a turn from one heading to another. */
function corner(x: number, y: number, radius: number, from: number, to: number): Polyline {
  const turn = Math.atan2(Math.sin(to - from), Math.cos(to - from));
  const start = turn > 0 ? from - Math.PI / 2 : to + Math.PI / 2;
  const steps = Math.ceil(Math.abs(turn) * 2) || 1;
  const points = [x, y];
  for (let step = 0; step <= steps; step++) {
    const angle = start + (Math.abs(turn) * step) / steps;
    points.push(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
  }
  return points;
}

/** The area that a pen covers, with round joins. All the polygons wind the same way, so they add up. */
export function polygonsOfStroke(lines: Polyline[], { width, dashes }: Stroke): Polyline[] {
  const polygons: Polyline[] = [];
  const radius = width / 2;
  for (const line of dashes.length > 0 ? lines.flatMap((each) => dashed(each, dashes)) : lines) {
    let previous = isClosed(line)
      ? Math.atan2(line[1] - line.at(-3)!, line[0] - line.at(-4)!)
      : undefined;
    for (let at = 2; at < line.length; at += 2) {
      const [x1, y1, x2, y2] = [line[at - 2], line[at - 1], line[at], line[at + 1]];
      if (x1 === x2 && y1 === y2) continue;
      const heading = Math.atan2(y2 - y1, x2 - x1);
      const [dx, dy] = [radius * Math.sin(heading), -radius * Math.cos(heading)];
      polygons.push([x1 + dx, y1 + dy, x2 + dx, y2 + dy, x2 - dx, y2 - dy, x1 - dx, y1 - dy]);
      if (previous !== undefined) polygons.push(corner(x1, y1, radius, previous, heading));
      previous = heading;
    }
  }
  return polygons;
}

export const scaled = (lines: Polyline[], by: number): Polyline[] =>
  lines.map((line) => line.map((value) => value * by));
