/**
 * Whether a name has been declared by the time that a statement is reached. After `if (x) require ("a");` that shows
 * only at run time, so the declaration sets a flag, and a statement that has one of the names tests it first.
 */
import type { Span } from '../../source/file.ts';
import type { Expression } from '../syntax/tree.ts';
import { Global, type Binding } from './bindings.ts';
import type { Change } from './changes.ts';
import { assignment, integer, nameOf } from './synthesis.ts';

/** Top-level code that runs in order: one who has got to some point of it has passed all that came before. */
export class Region {
  /** Regions that, from here on, are reached only once all of this one has run. */
  readonly followers: Region[] = [];

  /** The main file's has no parent. */
  constructor(readonly parent?: Region) {}

  /** Whether what has been read of this region has surely run, for code in `other`. */
  precedes(other: Region, seen?: Set<Region>): boolean {
    for (let each: Region | undefined = other; each; each = each.parent) {
      if (each === this) return true;
    }
    const visited = (seen ?? new Set<Region>()).add(this);
    return this.followers.some((each) => !visited.has(each) && each.precedes(other, visited));
  }
}

/** A place in the code where declarations take effect. What has to be done about that is put in `items` later. */
export class Point {
  readonly items: Expression[] = [];
  readonly changes: Change[] = [];

  constructor(
    readonly region: Region,
    readonly span: Span,
  ) {}
}

/** Of a name, a library or a feature. */
export class Presence {
  readonly points: Point[] = [];
  private flag: Global | undefined = undefined;

  /** `flags` collects the variables that are made. Each must start as 0. */
  constructor(
    private readonly name: string,
    private readonly flags: Global[],
  ) {}

  isCertainIn(region: Region): boolean {
    return this.points.some((point) => point.region.precedes(region));
  }

  declareAt(point: Point): void {
    if (this.points.at(-1) === point) return;
    this.points.push(point);
    if (this.flag) point.items.push(assignment(this.flag, integer(1, point.span)));
  }

  /** An expression for whether it has been declared. */
  test(span: Span): Expression {
    if (!this.flag) {
      const flag = (this.flag = new Global(`has_${this.name.replace(/\W+/g, '_')}`));
      flag.isShared = flag.startsSet = true;
      this.flags.push(flag);
      for (const point of this.points) point.items.push(assignment(flag, integer(1, point.span)));
    }
    return nameOf(this.flag, span);
  }
}

export class Presences {
  readonly root = new Region();
  readonly flags: Global[] = [];
  readonly points: Point[] = [];
  /** While one of these is absent, its name means something else. */
  readonly hiders = new Set<Binding>();
  private readonly all = new Map<object | string, Presence>();

  point(region: Region, span: Span): Point {
    const point = new Point(region, span);
    this.points.push(point);
    return point;
  }

  /** A binding that has none is built in. */
  find(key: object | string): Presence | undefined {
    return this.all.get(key);
  }

  obtain(key: object | string, name: string): Presence {
    if (!this.all.has(key)) this.all.set(key, new Presence(name, this.flags));
    return this.all.get(key)!;
  }

  /** Those of all but bindings. */
  keys(): string[] {
    return [...this.all.keys()].filter((key) => typeof key === 'string');
  }

  /** For the names of a library, which come all at once. */
  share(key: object, presence: Presence): void {
    this.all.set(key, presence);
  }

  isCertain(key: object, region: Region): boolean {
    return this.all.get(key)?.isCertainIn(region) ?? true;
  }
}
