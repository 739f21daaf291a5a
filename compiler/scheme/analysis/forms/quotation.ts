import { listOf as listValue, NIL, type Value } from '../../../../runtime/scheme/values.ts';
import * as build from '../../../ir/builders.ts';
import type { Expression } from '../../../ir/nodes.ts';
import type { Expander } from '../expander.ts';
import { ARRAY, listOf } from '../../primitives/calls.ts';
import { primitive } from '../../primitives/index.ts';
import { isKeyword, type Environment } from '../bindings.ts';
import * as S from '../../syntax/objects.ts';
import { isProperList, type Syntax } from '../../syntax/objects.ts';
import { Shape, type Forms } from './shapes.ts';

/** Splices beyond this many are appended by one call, and not by nested ones. */
const MOST_NESTED_SPLICES = 8;

class Quasiquotation {
  constructor(
    private readonly expander: Expander,
    private readonly environment: Environment,
  ) {}

  /** Whether the items from `from` on are `keyword` and one operand. */
  private isForm(syntax: Syntax, keyword: string, from = 0): boolean {
    if (!isProperList(syntax) || syntax.items.length !== from + 2) return false;
    return isKeyword(syntax.items[from], keyword);
  }

  expand(syntax: Syntax, level: number): Expression {
    const { expander } = this;
    if (syntax.kind !== 'list' && syntax.kind !== 'vector') return expander.quote(syntax);
    expander.budget.spend();
    expander.budget.descend();
    try {
      return this.container(syntax, level);
    } finally {
      expander.budget.ascend();
    }
  }

  private container(syntax: S.List | S.Vector, level: number): Expression {
    const { expander } = this;
    if (syntax.kind === 'vector') {
      const items = this.items(syntax.items, build.constant(NIL), level);
      return primitive('list->vector', [items], expander.origin(syntax));
    }
    const [head, operand] = syntax.items;
    const isSplicing = this.isForm(syntax, 'unquote-splicing');
    const change = this.isForm(syntax, 'quasiquote')
      ? 1
      : isSplicing || this.isForm(syntax, 'unquote')
        ? -1
        : 0;
    if (level + change === 0) {
      if (isSplicing) {
        expander.faults.error('bad-form', ',@ must be an item of a list or a vector', syntax);
      }
      return expander.expand(operand, this.environment);
    }
    if (change !== 0) return this.items([head, operand], build.constant(NIL), level + change);

    // `(a . ,b)` has been read as `(a unquote b)`.
    const cut = syntax.items.length - 2;
    const endsInForm =
      cut > 0 && ['unquote', 'quasiquote'].some((keyword) => this.isForm(syntax, keyword, cut));
    const tail = endsInForm ? S.list(syntax.items.slice(cut), undefined, syntax.span) : syntax.tail;
    const items = endsInForm ? syntax.items.slice(0, cut) : syntax.items;
    return this.items(items, tail ? this.expand(tail, level) : build.constant(NIL), level);
  }

  private items(sources: Syntax[], tail: Expression, level: number): Expression {
    const { expander } = this;
    const lists: Expression[] = [];
    let run: Expression[] = [];
    const splices: Syntax[] = [];
    const runs: Expression[][] = [];
    for (const source of sources) {
      if (level === 1 && this.isForm(source, 'unquote-splicing')) {
        runs.push(run);
        splices.push(source);
        lists.push(expander.expand((source as S.List).items[1], this.environment));
        run = [];
      } else {
        run.push(this.expand(source, level));
      }
    }
    let result = prefixed(run, tail);
    if (lists.length > MOST_NESTED_SPLICES) {
      const parts = lists.flatMap((list, index) => [
        prefixed(runs[index], build.constant(NIL)),
        list,
      ]);
      return primitive(
        'append',
        [build.operation(ARRAY, [...parts, result])],
        expander.origin(splices[0]),
      );
    }
    for (let index = lists.length - 1; index >= 0; index--) {
      const isLast = result.kind === 'constant' && result.value === NIL;
      const joined = isLast
        ? lists[index]
        : primitive('%append', [lists[index], result], expander.origin(splices[index]));
      result = prefixed(runs[index], joined);
    }
    return result;
  }
}

function prefixed(items: Expression[], tail: Expression): Expression {
  const parts = [...items, tail];
  if (!parts.every((part) => part.kind === 'constant')) return listOf(items, tail);
  const values = parts.map(({ value }) => value as Value);
  return build.constant(listValue(values.slice(0, -1), values.at(-1)));
}

export const quotationForms: Forms = {
  quote: {
    expand: (expander, form) =>
      expander.quote(new Shape(expander, form, '(quote datum)').operands(1, 1)[0]),
  },

  quasiquote: {
    expand(expander, form, environment) {
      const [template] = new Shape(expander, form, '(quasiquote template)').operands(1, 1);
      return new Quasiquotation(expander, environment).expand(template, 1);
    },
  },
};
