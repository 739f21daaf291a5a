/** Functions of the host's that say what they take. */
import type { Cell } from './cells.ts';
import { checkNotReleased, type HostType } from './host-types.ts';

/** What a function is given, for each kind of parameter. */
interface Kinds {
  any: unknown;
  number: number;
  integer: number;
  string: string;
  boolean: boolean;
  array: ArrayLike<unknown>;
  bytes: Uint8Array;
  function: (...operands: unknown[]) => unknown;
  object: object;
  /** The operand as it is written. */
  quoted: Cell;
  /** Evaluates the operand, each time that it is called. */
  delayed: () => unknown;
}

export type Kind = keyof Kinds | Pick<HostType<object>, 'name' | 'is'>;

export interface Signature {
  parameters?: readonly Kind[];
  /** The kind of any number of further arguments. */
  rest?: Kind;
  /** Named arguments, which the function gets in an object after the others. */
  options?: Readonly<Record<string, Kind>>;
}

type ValueOf<Each> = Each extends keyof Kinds
  ? Kinds[Each]
  : Each extends { is(value: unknown): value is infer Own }
    ? Own
    : never;

type ValuesOf<List> = List extends readonly unknown[]
  ? { -readonly [At in keyof List]: ValueOf<List[At]> }
  : [];

type LastOf<Shape extends Signature> = Shape extends { options: infer Options }
  ? [options: { -readonly [Name in keyof Options]?: ValueOf<Options[Name]> }]
  : Shape extends { rest: infer Rest }
    ? ValueOf<Rest>[]
    : [];

export type FunctionOf<Shape extends Signature> = (
  ...operands: [...ValuesOf<Shape['parameters']>, ...LastOf<Shape>]
) => unknown;

const isFunction = (value: unknown): boolean => typeof value === 'function';
const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;

const TESTS: Record<keyof Kinds, [description: string, holds: (value: unknown) => boolean]> = {
  any: ['anything', () => true],
  number: ['a number', (value) => typeof value === 'number'],
  integer: ['an integer', Number.isSafeInteger],
  string: ['a string', (value) => typeof value === 'string'],
  boolean: ['a boolean', (value) => typeof value === 'boolean'],
  array: ['an array or a list', (value) => Array.isArray(value) || ArrayBuffer.isView(value)],
  bytes: ['bytes', (value) => value instanceof Uint8Array],
  function: ['a function', isFunction],
  object: ['an object', isObject],
  quoted: ['data', isObject],
  delayed: ['code', isFunction],
};

const isUnevaluated = (kind: Kind | undefined): boolean => kind === 'quoted' || kind === 'delayed';

function described(value: unknown): string {
  if (value === undefined || value === null) return 'nothing';
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  const kind = Array.isArray(value) ? 'list' : typeof value;
  return `${kind === 'object' ? 'an' : 'a'} ${kind}`;
}

/** Raises the language's own error. */
export type Refuse = (problem: 'count' | 'type', message: string) => never;

export class CheckedFunction {
  readonly parameters: readonly Kind[];
  readonly rest: Kind | undefined;
  readonly options: Map<string, Kind> | undefined;

  constructor(
    readonly name: string,
    private readonly action: (...operands: unknown[]) => unknown,
    { parameters = [], rest, options }: Signature,
  ) {
    this.parameters = [...parameters];
    this.rest = rest;
    this.options = options && new Map(Object.entries(options));
    if (!isFunction(action)) throw new TypeError(`${name}: only a function has a signature`);
    if (rest && options) throw new TypeError(`${name}: a function has rest or options, not both`);
    const named = [...(this.options?.values() ?? [])];
    if (named.some(isUnevaluated)) throw new TypeError(`${name}: an option is always evaluated`);
    for (const kind of [...parameters, ...named, rest ?? 'any']) {
      const isKnown = typeof kind === 'string' ? Object.hasOwn(TESTS, kind) : isFunction(kind?.is);
      if (!isKnown) throw new TypeError(`${name}: ${String(kind)} is not a kind of parameter`);
    }
  }

  get takesUnevaluated(): boolean {
    return this.parameters.some(isUnevaluated) || isUnevaluated(this.rest);
  }

  kindAt(index: number): Kind | undefined {
    return this.parameters[index] ?? this.rest;
  }

  private check(value: unknown, kind: Kind, place: number | string, refuse: Refuse): void {
    if (typeof kind === 'string' ? TESTS[kind][1](value) : kind.is(value)) {
      if (kind !== 'any') checkNotReleased(value);
      return;
    }
    const what = typeof place === 'number' ? `argument ${place + 1}` : `the option ${place}`;
    const wanted = typeof kind === 'string' ? TESTS[kind][0] : `of the type ${kind.name}`;
    refuse('type', `${this.name}: ${what} must be ${wanted}, not ${described(value)}`);
  }

  invoke(operands: unknown[], named: [string, unknown][], refuse: Refuse): unknown {
    const { name, parameters, rest, options } = this;
    const { length } = parameters;
    if (rest ? operands.length < length : operands.length !== length) {
      const expected = `${rest ? 'at least ' : ''}${length} argument${length === 1 ? '' : 's'}`;
      refuse('count', `${name}: expected ${expected}, got ${operands.length}`);
    }
    operands.forEach((operand, at) => this.check(operand, this.kindAt(at)!, at, refuse));
    for (const [option, value] of named) {
      const kind = options?.get(option) ?? refuse('type', `${name} has no option ${option}`);
      this.check(value, kind, option, refuse);
    }
    const { action } = this;
    return options ? action(...operands, Object.fromEntries(named)) : action(...operands);
  }
}
