/** Taking forms apart, with an error that shows the right shape when that fails. */
import { SchemeSymbol } from '../../../../runtime/scheme/data/symbols.ts';
import type { Expander } from '../expander.ts';
import type { Special } from '../bindings.ts';
import {
  identifier,
  IdentifierMap,
  list,
  literal,
  isProperList,
  type Identifier,
  type List,
  type Syntax,
} from '../../syntax/objects.ts';

export type Forms = Record<string, Omit<Special, 'kind' | 'name'>>;

export class Shape {
  constructor(
    private readonly expander: Expander,
    private readonly form: List,
    private readonly text: string,
  ) {}

  fail(part?: Syntax): never {
    return this.expander.faults.malformed(this.form, this.text, part);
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

  /** What `take` makes of each part. A part that it refuses is reported and left out, and the others go on. */
  each<Result>(parts: Syntax[], take: (part: Syntax) => Result): Result[] {
    const results: Result[] = [];
    for (const part of parts) {
      try {
        results.push(take(part));
      } catch (error) {
        this.expander.faults.recover(error);
      }
    }
    return results;
  }

  /** Reports a fault that the form can go on from. */
  report(part: Syntax): void {
    this.expander.faults.attempt(() => this.fail(part));
  }

  identifier(syntax: Syntax | undefined): Identifier {
    return syntax?.kind === 'identifier' ? syntax : this.fail(syntax);
  }

  distinct(names: Identifier[]): void {
    const seen = new IdentifierMap<true>();
    for (const name of names) {
      if (seen.get(name)) this.expander.faults.boundTwice(name);
      seen.set(name, true);
    }
  }

  /** `((name value) ...)`, with up to `most` items in each. A malformed one still binds its name, if it has one. */
  bindings(syntax: Syntax, most = 2): Initialization[] {
    const bindings: Initialization[] = [];
    for (const binding of this.items(syntax)) {
      const items = binding.kind === 'list' ? binding.items : [binding];
      const [name, value = literal(false), step] = items;
      const fits = isProperList(binding) && items.length >= 2 && items.length <= most;
      if (name?.kind === 'identifier') bindings.push({ name, value, step });
      if (!fits || name.kind !== 'identifier') this.report(fits ? name : binding);
      if (name?.kind === 'list') this.expander.unknownNames.excuse(name, 2, 'variable');
      // `(let (x 1) …)` lacks a pair of brackets, which is one fault.
      if (binding.kind !== 'list') break;
    }
    return bindings;
  }

  /** `(a b)`, `(a . rest)` or `rest`. The rest parameter comes last in `names`. */
  formals(syntax: Syntax): Formals {
    const rest = syntax.kind === 'list' ? syntax.tail : syntax;
    const required = syntax.kind === 'list' ? syntax.items : [];
    const names = (rest ? [...required, rest] : required).map((name): Identifier => {
      if (name.kind === 'identifier') return name;
      this.report(name);
      // `(b 1)` is how other dialects write an optional parameter.
      const meant = name.kind === 'list' ? name.items[0] : undefined;
      return meant?.kind === 'identifier' ? meant : identifier(new SchemeSymbol('parameter'));
    });
    return { names, required: required.length, rest: rest !== undefined };
  }
}

export interface Initialization {
  name: Identifier;
  value: Syntax;
  step: Syntax | undefined;
}

export interface Formals {
  names: Identifier[];
  required: number;
  rest: boolean;
}

/** `(lambda formals body …)`, whatever the program has bound, with the span of the form that it is made from. */
export function lambdaForm({ world }: Expander, operands: Syntax[], form: List): Syntax {
  return list([world.libraries.coreIdentifier('lambda'), ...operands], undefined, form.span);
}

/** The formals in `(name . formals)`. */
export const formalsOf = ({ items, tail, span }: List): Syntax => list(items.slice(1), tail, span);
