/** Patterns and templates, which are checked and compiled once, when their macro is defined. */
import type { Value } from '../../../../runtime/scheme/values.ts';
import {
  bindEachOther,
  IdentifierMap,
  isProperList,
  type Identifier,
  type Syntax,
} from '../../syntax/objects.ts';
import { isKeyword, type Environment } from '../bindings.ts';
import type { Expander } from '../expander.ts';

export type Pattern =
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

export type Template =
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
export interface Part {
  template: Template;
  repetitions: Step[][];
}

/** What a pattern variable matched: one level of arrays for each ellipsis that it is under. */
export type Match = Syntax | Match[];

/** Compiles the pattern and the template of one rule. The ellipsis is known by its binding, unless one is named. */
export class RuleCompiler {
  private readonly variables = new IdentifierMap<{ slot: number; depth: number }>();
  private extraSlots = 0;

  constructor(
    private readonly expander: Expander,
    private readonly environment: Environment,
    private readonly keywords: IdentifierMap<true>,
    private readonly ellipsis: Identifier | undefined,
  ) {}

  private isEllipsis(syntax: Syntax | undefined): boolean {
    if (syntax?.kind !== 'identifier' || this.keywords.get(syntax)) return false;
    return this.ellipsis ? bindEachOther(syntax, this.ellipsis) : isKeyword(syntax, '...');
  }

  private refuse(message: string, syntax: Syntax): never {
    return this.expander.faults.refuse('bad-form', message, syntax);
  }

  pattern(syntax: Syntax, depth: number): Pattern {
    if (syntax.kind === 'literal') return { kind: 'literal', value: syntax.value };
    if (syntax.kind === 'identifier') {
      if (this.keywords.get(syntax)) return { kind: 'keyword', name: syntax };
      if (this.isEllipsis(syntax)) {
        this.refuse('an ellipsis must follow a pattern, once in a list', syntax);
      }
      if (isKeyword(syntax, '_')) return { kind: 'anything' };
      if (this.variables.get(syntax)) {
        this.refuse(`the pattern variable ${syntax.name} appears twice`, syntax);
      }
      const variable = { slot: this.variables.size, depth };
      this.variables.set(syntax, variable);
      this.expander.references?.define(syntax, variable, 'parameter', this.environment);
      return { kind: 'variable', slot: variable.slot };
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
      const variable = this.variables.get(syntax);
      if (!escaped && this.isEllipsis(syntax)) {
        this.refuse('an ellipsis must follow a template', syntax);
      }
      if (!variable) return { kind: 'identifier', name: syntax };
      this.expander.references?.refer(syntax, variable);
      if (variable.depth > enclosing.length) {
        this.refuse(`the pattern variable ${syntax.name} needs an ellipsis after it`, syntax);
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
