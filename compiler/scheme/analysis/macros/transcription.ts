/** Matches patterns and fills in templates, for one use of a macro. A literal matches by its binding. */
import { equal } from '../../../../runtime/scheme/data/equivalence.ts';
import type { Span } from '../../../source/file.ts';
import * as S from '../../syntax/objects.ts';
import type { List, Syntax } from '../../syntax/objects.ts';
import { meanTheSame } from '../bindings.ts';
import type { Budget } from '../budget.ts';
import type { Match, Part, Pattern, Template } from './patterns.ts';
import type { MacroUse } from './use.ts';

export class Transcription {
  private readonly budget: Budget;
  private readonly span: Span | undefined;

  constructor(private readonly use: MacroUse) {
    this.budget = use.expander.budget;
    this.span = use.form.span;
  }

  match(pattern: Pattern, syntax: Syntax, matches: Match[]): boolean {
    switch (pattern.kind) {
      case 'anything':
        return true;
      case 'variable':
        matches[pattern.slot] = syntax;
        return true;
      case 'keyword':
        return syntax.kind === 'identifier' && meanTheSame(syntax, pattern.name);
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
    this.budget.spend(spare);
    if (repeated?.pattern.kind === 'variable') {
      matches[repeated.pattern.slot] = items.slice(before.length, before.length + spare);
    } else if (repeated) {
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
      case 'identifier':
        return this.use.introduce(template.name);
      default: {
        const items: Syntax[] = [];
        for (const part of template.parts) this.fillPart(part, 0, matches, items);
        this.budget.spend(items.length);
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
      this.use.expander.faults.refuse(
        'macro-error',
        'lists of different lengths meet under one ellipsis',
        this.use.form,
      );
    }
    if (part.template.kind === 'variable' && part.repetitions.length === 1) {
      const [row] = rows;
      for (let index = 0; index < row.length; index++) items.push(row[index] as Syntax);
      return;
    }
    for (let index = 0; index < rows[0].length; index++) {
      steps.forEach(({ to }, row) => (matches[to] = rows[row][index]));
      this.fillPart(part, level + 1, matches, items);
    }
  }
}
