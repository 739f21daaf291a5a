/** Datatypes that a host defines. */
import type { Operator } from '../../runtime/core/datatype.ts';

/** Every method gets and gives JavaScript values. Only `name` and `is` are needed. */
export interface HostType<Own extends object> {
  /** In lower case, with hyphens. Each language spells it in its own way. */
  readonly name: string;
  is(value: unknown): value is Own;
  /** A script's arguments may be anything. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- so that a host may declare and check its own
  make?(...operands: any[]): Own;
  /** Undefined if no value of this type stands for `from`. */
  convert?(from: unknown): Own | undefined;
  /** The default is the value itself. */
  copy?(own: Own): Own;
  /** Zero if they are equal, the sign of their order if they have one, and otherwise NaN. */
  compare?(a: Own, b: Own): number;
  /** One operand may be of another type. Undefined if there is no such operation. */
  operate?(operator: Operator, a: unknown, b: unknown): unknown;
  /** The part that a field, an index or a path names. Undefined if there is none. */
  select?(own: Own, key: string | number): unknown;
  assign?(own: Own, key: string | number, value: unknown): void;
  /** As data that reads back. */
  toData?(own: Own): string;
  /** As text for people. The default is `toData`. */
  toText?(own: Own): string;
  /** Called exactly once for each value that a script has had. */
  destroy?(own: Own): void;
}

export const released = new WeakSet<object>();

export function checkNotReleased(value: unknown): void {
  if (released.has(value as object)) throw new TypeError('the object has been released');
}

/** A host's type with its defaults and its errors, which are the same in every language. */
export class TypeProtocol {
  readonly name: string;

  constructor(
    readonly host: HostType<object>,
    private readonly release: (own: object) => void,
  ) {
    this.name = host.name;
    if (!/^[a-z][a-z\d]*(-[a-z\d]+)*$/.test(host.name) || typeof host.is !== 'function') {
      throw new TypeError(
        'a type needs `is`, and a name of lower-case letters, digits and hyphens',
      );
    }
  }

  private lacks(what: string): never {
    throw new TypeError(`a ${this.name} ${what}`);
  }

  make(operands: unknown[]): object {
    return this.host.make?.(...operands) ?? this.lacks('cannot be made by a script');
  }

  /** Undefined if it cannot be done. */
  adopt(from: unknown): object | undefined {
    checkNotReleased(from);
    return this.host.is(from) ? from : this.host.convert?.(from);
  }

  convert(from: unknown): object {
    return this.adopt(from) ?? this.lacks('cannot stand for that value');
  }

  copy(own: object): object {
    checkNotReleased(own);
    return this.host.copy?.(own) ?? own;
  }

  /** An operand of another type is converted, if it can be. */
  compare(a: unknown, b: unknown): number {
    if (a === b || !this.host.compare) return a === b ? 0 : NaN;
    const [first, second] = [this.adopt(a), this.adopt(b)];
    return first && second ? this.host.compare(first, second) : NaN;
  }

  operate(operator: Operator, a: unknown, b: unknown): unknown {
    checkNotReleased(a);
    checkNotReleased(b);
    return this.host.operate?.(operator, a, b);
  }

  private keyOf(key: unknown): string | number {
    if (typeof key === 'string' || typeof key === 'number') return key;
    return this.lacks('has only parts with names or numbers');
  }

  select(own: object, key: unknown): unknown {
    checkNotReleased(own);
    const part = this.host.select?.(own, this.keyOf(key));
    return part === undefined ? this.lacks(`has no part ${key}`) : part;
  }

  assign(own: object, key: unknown, value: unknown): void {
    checkNotReleased(own);
    if (!this.host.assign) this.lacks('cannot be changed');
    this.host.assign(own, this.keyOf(key), value);
  }

  /** For a script that gives up a value by itself. To do so again is no error. */
  destroy(own: unknown): void {
    if (!this.host.is(own)) throw new TypeError(`only a ${this.name} can be destroyed as one`);
    this.release(own);
  }

  /** Undefined if the language's own default is to serve. */
  print(own: object, asData: boolean): string | undefined {
    const { host } = this;
    if (released.has(own)) return undefined;
    return asData
      ? (host.toData ?? host.toText)?.call(host, own)
      : (host.toText ?? host.toData)?.call(host, own);
  }
}
