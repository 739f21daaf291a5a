/** `syntax-rules`. Patterns and templates are checked and compiled once, when the macro is defined. */
import { equal } from '../../runtime/scheme/equivalence.ts';
import type { Value } from '../../runtime/scheme/values.ts';
import type { Span } from '../source/file.ts';
import type { Expander } from './expander.ts';
import { meanTheSame, type Macro, type Scope } from './scope.ts';
import * as S from './syntax.ts';
import {
  Alias,
  isProperList,
  nameOf,
  type Identifier,
  type Key,
  type List,
  type Syntax,
} from './syntax.ts';

type Pattern =
  | { kind: 'anything' }
  | { kind: 'variable'; slot: number }
  | { kind: 'keyword'; name: Identifier }
  | { kind: 'literal'; value: Value }
  | {
      kind: 'list' | 'vector';
      before: Pattern[];
      repeated?: { pattern: Pattern; slots: number[] };
      after: Pattern[];
      tail?: Pattern | undefined;
    };

type Template =
  | { kind: 'variable'; slot: number }
  | { kind: 'identifier'; name: Identifier }
  | { kind: 'constant'; syntax: Syntax }
  | { kind: 'list' | 'vector'; parts: Part[]; tail?: Template | undefined };

/** For an ellipsis: each item of the array in one slot goes, in turn, into another. */
interface Step {
  from: number;
  to: number;
}

/** A template, and the steps of each ellipsis after it. */
interface Part {
  template: Template;
  repetitions: Step[][];
}

/** What a pattern variable matched: one level of arrays for each ellipsis that it is under. */
type Match = Syntax | Match[];

/** Compiles the pattern and the template of one rule. */
class RuleCompiler {
  private readonly variables = new Map<Key, { slot: number; depth: number }>();
  private extraSlots = 0;

  constructor(
    private readonly expander: Expander,
    private readonly scope: Scope,
    private readonly keywords: Set<Key>,
    private readonly ellipsis: Identifier | undefined,
  ) {}

  private isEllipsis(syntax: Syntax | undefined): boolean {
    if (syntax?.kind !== 'identifier' || this.keywords.has(syntax.key)) return false;
    return this.ellipsis
      ? syntax.key === this.ellipsis.key
      : this.expander.isKeyword(syntax, '...', this.scope);
  }

  private refuse(message: string, syntax: Syntax): never {
    return this.expander.refuse('bad-form', message, syntax);
  }

  pattern(syntax: Syntax, depth: number): Pattern {
    if (syntax.kind === 'literal') return { kind: 'literal', value: syntax.value };
    if (syntax.kind === 'identifier') {
      const { key } = syntax;
      if (this.keywords.has(key)) return { kind: 'keyword', name: syntax };
      if (this.isEllipsis(syntax)) {
        this.refuse('an ellipsis must follow a pattern, once in a list', syntax);
      }
      if (this.expander.isKeyword(syntax, '_', this.scope)) return { kind: 'anything' };
      if (this.variables.has(key)) {
        this.refuse(`the pattern variable ${nameOf(key)} appears twice`, syntax);
      }
      this.variables.set(key, { slot: this.variables.size, depth });
      return { kind: 'variable', slot: this.variables.size - 1 };
    }
    const { kind, items } = syntax;
    const each = (some: Syntax[]): Pattern[] => some.map((item) => this.pattern(item, depth));
    const tail = kind === 'list' ? syntax.tail && this.pattern(syntax.tail, depth) : undefined;
    const at = items.findIndex((item) => this.isEllipsis(item));
    if (at < 1) return { kind, before: each(items), after: [], tail };
    const first = this.variables.size;
    const pattern = this.pattern(items[at - 1], depth + 1);
    const slots = Array.from({ length: this.variables.size - first }, (_, index) => first + index);
    return {
      kind,
      before: each(items.slice(0, at - 1)),
      repeated: { pattern, slots },
      after: each(items.slice(at + 1)),
      tail,
    };
  }

  /** `enclosing` has the steps of each ellipsis around the template, outermost first. */
  template(syntax: Syntax, enclosing: Step[][], escaped = false): Template {
    if (syntax.kind === 'literal') {
      return { kind: 'constant', syntax };
    }
    if (syntax.kind === 'identifier') {
      const variable = this.variables.get(syntax.key);
      if (!escaped && this.isEllipsis(syntax)) {
        this.refuse('an ellipsis must follow a template', syntax);
      }
      if (!variable) return { kind: 'identifier', name: syntax };
      if (variable.depth > enclosing.length) {
        this.refuse(
          `the pattern variable ${nameOf(syntax.key)} needs an ellipsis after it`,
          syntax,
        );
      }
      // The innermost ellipses step through the variable, and any outer ones repeat it whole. Each
      // step has a slot of its own, since `((a a ...) ...)` has one variable at two depths at once.
      let { slot } = variable;
      for (const steps of enclosing.slice(enclosing.length - variable.depth)) {
        steps.push({ from: slot, to: (slot = this.variables.size + this.extraSlots++) });
      }
      return { kind: 'variable', slot };
    }
    const { kind, items } = syntax;
    if (!escaped && isProperList(syntax) && items.length === 2 && this.isEllipsis(items[0])) {
      return this.template(items[1], enclosing, true);
    }
    const parts: Part[] = [];
    for (let index = 0; index < items.length;) {
      const item = items[index++];
      const repetitions: Step[][] = [];
      for (; !escaped && this.isEllipsis(items[index]); index++) repetitions.push([]);
      parts.push({
        template: this.template(item, [...enclosing, ...repetitions], escaped),
        repetitions,
      });
      if (repetitions.some((steps) => steps.length === 0)) {
        this.refuse('there is no pattern variable for this ellipsis to repeat', items[index - 1]);
      }
    }
    return {
      kind,
      parts,
      tail:
        kind === 'list' ? syntax.tail && this.template(syntax.tail, enclosing, escaped) : undefined,
    };
  }
}

/** One use of a macro. */
class Use {
  private readonly aliases = new Map<Key, Alias>();
  private readonly span: Span | undefined;

  constructor(
    private readonly expander: Expander,
    private readonly form: List,
    private readonly scope: Scope,
    private readonly home: Scope,
  ) {
    this.span = form.span;
  }

  match(pattern: Pattern, syntax: Syntax, matches: Match[]): boolean {
    switch (pattern.kind) {
      case 'anything':
        return true;
      case 'variable':
        matches[pattern.slot] = syntax;
        return true;
      case 'keyword':
        return (
          syntax.kind === 'identifier' && meanTheSame(syntax, this.scope, pattern.name, this.home)
        );
      case 'literal':
        return syntax.kind === 'literal' && equal(syntax.value, pattern.value);
      default:
        if (syntax.kind === pattern.kind) {
          return this.matchItems(pattern, syntax.items, (syntax as List).tail, matches);
        }
        // `(a ... . b)` matches what is not a list, as no items and a tail.
        return pattern.kind === 'list' && this.matchItems(pattern, [], syntax, matches);
    }
  }

  private matchItems(
    pattern: Extract<Pattern, { before: unknown }>,
    items: Syntax[],
    end: Syntax | undefined,
    matches: Match[],
  ): boolean {
    const { before, repeated, after, tail } = pattern;
    const spare = items.length - before.length - after.length;
    if (spare < 0 || (end && !tail) || (spare > 0 && !repeated && !tail)) return false;
    if (!before.every((each, index) => this.match(each, items[index], matches))) return false;
    if (
      !after.every((each, index) => this.match(each, items[before.length + spare + index], matches))
    ) {
      return false;
    }
    this.expander.spend(spare);
    if (repeated) {
      const rows = repeated.slots.map((): Match[] => []);
      for (let index = 0; index < spare; index++) {
        if (!this.match(repeated.pattern, items[before.length + index], matches)) return false;
        repeated.slots.forEach((slot, row) => rows[row].push(matches[slot]));
      }
      repeated.slots.forEach((slot, row) => (matches[slot] = rows[row]));
    }
    return (
      !tail ||
      this.match(tail, S.list(repeated ? [] : items.slice(before.length), end, this.span), matches)
    );
  }

  fill(template: Template, matches: Match[]): Syntax {
    switch (template.kind) {
      case 'variable':
        return matches[template.slot] as Syntax;
      case 'constant':
        return template.syntax;
      case 'identifier': {
        const { key, span } = template.name;
        if (!this.aliases.has(key)) this.aliases.set(key, new Alias(key, this.home));
        return S.identifier(this.aliases.get(key)!, span ?? this.span);
      }
      default: {
        const items: Syntax[] = [];
        for (const part of template.parts) this.fillPart(part, 0, matches, items);
        this.expander.spend(items.length);
        if (template.kind === 'vector') return S.vector(items, this.span);
        return S.list(items, template.tail && this.fill(template.tail, matches), this.span);
      }
    }
  }

  private fillPart(part: Part, level: number, matches: Match[], items: Syntax[]): void {
    const steps = part.repetitions[level];
    if (!steps) return void items.push(this.fill(part.template, matches));
    const rows = steps.map(({ from }) => matches[from] as Match[]);
    if (rows.some((row) => row.length !== rows[0].length)) {
      this.expander.refuse(
        'macro-error',
        'lists of different lengths meet under one ellipsis',
        this.form,
      );
    }
    for (let index = 0; index < rows[0].length; index++) {
      steps.forEach(({ to }, row) => (matches[to] = rows[row][index]));
      this.fillPart(part, level + 1, matches, items);
    }
  }
}

const SHAPE = '(syntax-rules (literal ...) (pattern template) ...)';

export function syntaxRules(expander: Expander, form: List, home: Scope): Macro {
  const [, first, ...others] = form.items;
  const ellipsis = first?.kind === 'identifier' ? first : undefined;
  const [literals, ...clauses] = ellipsis ? others : [first, ...others];
  if (!isProperList(literals)) expander.malformed(form, SHAPE);
  const keywords = new Set(
    literals.items.map((name) =>
      name.kind === 'identifier' ? name.key : expander.malformed(form, SHAPE, name),
    ),
  );

  const rules = clauses.map((clause) => {
    const [pattern, template] =
      isProperList(clause) && clause.items.length === 2 ? clause.items : [];
    if (pattern?.kind !== 'list' || pattern.items.length === 0) {
      expander.malformed(form, SHAPE, clause);
    }
    const compiler = new RuleCompiler(expander, home, keywords, ellipsis);
    const operands = compiler.pattern(S.list(pattern.items.slice(1), pattern.tail), 0);
    return { operands, template: compiler.template(template, []) };
  });

  function transform(user: Expander, use: List, scope: Scope): Syntax {
    const attempt = new Use(user, use, scope, home);
    const given = S.list(use.items.slice(1), use.tail, use.span);
    for (const { operands, template } of rules) {
      const matches: Match[] = [];
      if (attempt.match(operands, given, matches)) return attempt.fill(template, matches);
    }
    return user.refuse(
      'macro-error',
      `no rule of the macro ${S.spelling(use.items[0])} matches this use`,
      use,
    );
  }
  return { kind: 'macro', transform };
}
