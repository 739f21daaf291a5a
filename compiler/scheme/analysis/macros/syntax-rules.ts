import { CompileError } from '../../../source/diagnostics.ts';
import * as S from '../../syntax/objects.ts';
import { IdentifierMap, isProperList, type List, type Syntax } from '../../syntax/objects.ts';
import { Environment, faultyBinding, type Macro } from '../bindings.ts';
import type { Expander } from '../expander.ts';
import { Shape } from '../forms/shapes.ts';
import { RuleCompiler, type Match, type Pattern, type Template } from './patterns.ts';
import { Transcription } from './transcription.ts';
import type { MacroUse } from './use.ts';

const SHAPE = '(syntax-rules (literal ...) (pattern template) ...)';

interface Rule {
  operands: Pattern;
  template: Template;
}

function transform(rules: Rule[], use: MacroUse): Syntax {
  const { form } = use;
  const transcription = new Transcription(use);
  const given = S.list(form.items.slice(1), form.tail, form.span);
  for (const { operands, template } of rules) {
    const matches: Match[] = [];
    if (transcription.match(operands, given, matches)) return transcription.fill(template, matches);
  }
  const message = `no rule of the macro ${S.headSpelling(form)} matches this use`;
  return use.expander.faults.refuse('macro-error', message, form);
}

export function syntaxRules(expander: Expander, form: List, home: Environment): Macro {
  const shape: Shape = new Shape(expander, form, SHAPE);
  const [, first, ...others] = form.items;
  const ellipsis = first?.kind === 'identifier' ? first : undefined;
  const [literals, ...clauses] = ellipsis ? others : [first, ...others];
  if (!isProperList(literals)) shape.fail();
  const keywords = new IdentifierMap<true>();
  for (const name of literals.items) keywords.set(shape.identifier(name), true);

  const compile = (clause: Syntax): Rule => {
    const [pattern, template] = shape.items(clause, 2, 2);
    if (pattern.kind !== 'list' || pattern.items.length === 0) shape.fail(clause);
    const compiler = new RuleCompiler(
      expander,
      expander.references ? new Environment(home, clause.span) : home,
      keywords,
      ellipsis,
    );
    const operands = compiler.pattern(S.list(pattern.items.slice(1), pattern.tail), 0);
    return { operands, template: compiler.template(template, []) };
  };
  const rules = clauses.map((clause) => expander.faults.attempt(() => compile(clause)));
  const fault = rules.find((rule) => rule instanceof CompileError);
  if (fault) return faultyBinding(fault);
  return { kind: 'macro', transform: (use) => transform(rules as Rule[], use) };
}
