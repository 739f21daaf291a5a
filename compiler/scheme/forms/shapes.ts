/** Taking forms apart, with an error that shows the right shape when that fails. */
import type { Expander } from '../expander.ts';
import type { Special } from '../scope.ts';
import {
  isProperList,
  nameOf,
  type Identifier,
  type Key,
  type List,
  type Syntax,
} from '../syntax.ts';

export type Forms = Record<string, Omit<Special, 'kind' | 'name'>>;

export class Shape {
  constructor(
    private readonly expander: Expander,
    private readonly form: List,
    private readonly text: string,
  ) {}

  fail(part?: Syntax): never {
    return this.expander.malformed(this.form, this.text, part);
  }

  /** The items of a proper list, of which there must be from `least` to `most`. */
  items(syntax: Syntax | undefined, least = 0, most = Infinity): Syntax[] {
    const fits =
      isProperList(syntax) && syntax.items.length >= least && syntax.items.length <= most;
    return fits ? syntax.items : this.fail(syntax);
  }

  /** What follows the keyword. */
  operands(least: number, most = Infinity): Syntax[] {
    return this.items(this.form, least + 1, most + 1).slice(1);
  }

  identifier(syntax: Syntax | undefined): Identifier {
    return syntax?.kind === 'identifier' ? syntax : this.fail(syntax);
  }

  distinct(names: Identifier[]): void {
    const seen = new Set<Key>();
    for (const name of names) {
      if (seen.has(name.key)) {
        this.expander.refuse('duplicate-name', `${nameOf(name.key)} is bound twice here`, name);
      }
      seen.add(name.key);
    }
  }

  /** `((name value) ...)` */
  bindings(syntax: Syntax): { name: Identifier; value: Syntax }[] {
    return this.items(syntax).map((binding) => {
      const [name, value] = this.items(binding, 2, 2);
      return { name: this.identifier(name), value };
    });
  }

  /** `(a b)`, `(a . rest)` or `rest`. The rest parameter comes last in `names`. */
  formals(syntax: Syntax): Formals {
    const required = syntax.kind === 'list' ? syntax.items : [];
    const rest = syntax.kind === 'list' ? syntax.tail : syntax;
    const names = (rest ? [...required, rest] : required).map((name) => this.identifier(name));
    return { names, required: required.length, rest: rest !== undefined };
  }
}

export interface Formals {
  names: Identifier[];
  required: number;
  rest: boolean;
}
