/**
 * What changes in the expander once `(lamblisp)` is imported. A call of a known `macro` is expanded,
 * and one of a known `nlambda` gets its operands quoted. Where one has escaped, a call of an unknown
 * operator looks at it first:
 *
 *   (f (+ 1 2))   becomes   (if (nproc? f) (f '(+ 1 2)) (f (+ 1 2)))
 */
import { MacroValue } from '../../../runtime/scheme/lamblisp/operatives.ts';
import { Complex } from '../../../runtime/scheme/numbers/complex.ts';
import { string } from '../../../runtime/scheme/strings.ts';
import { symbol } from '../../../runtime/scheme/symbols.ts';
import * as build from '../../ir/builders.ts';
import type { Expression } from '../../ir/nodes.ts';
import { CompileError } from '../../source/diagnostics.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import type { Body } from '../body.ts';
import type { Expander } from '../expander.ts';
import { applyPrimitive } from '../primitives/calls.ts';
import { primitive, PRIMITIVES } from '../primitives/index.ts';
import {
  resolve,
  topLevelOf,
  type Binding,
  type Builtin,
  type Macro,
  type Scope,
  type Special,
} from '../scope.ts';
import { syntaxRules } from '../syntax-rules.ts';
import * as S from '../syntax.ts';
import { nameOf, type Identifier, type List, type Syntax } from '../syntax.ts';
import { ConditionalDefinitions } from './conditional-definitions.ts';
import { Environments } from './environments.ts';
import { evaluationBuiltin } from './names.ts';
import { asLambda, isOperativeKeyword, Operators } from './operators.ts';
import { Reflection } from './reflection.ts';
import { sharesState } from './stateful-macros.ts';

/** Primitives that neither keep nor call their operands, so that none escapes through them. */
const ONLY_LOOKS =
  /^(?!dict-ref).*\?$|^(not|display|write(-shared|-simple)?|format|type-name|cell-name|cell-dump|hash-sexpr|hash-contents)$/;

/** R7RS reads `+i` and `-i` as numbers, which no program can call; LambLisp's integer operators are those. */
function integerOperator(head: Syntax): string | undefined {
  const number = head.kind === 'literal' && head.value instanceof Complex && head.value;
  if (!number || number.real !== 0) return undefined;
  return number.imaginary === 1 ? '+' : number.imaginary === -1 ? '-' : undefined;
}

export class Dialect {
  readonly operators: Operators;
  readonly environments: Environments;
  readonly conditionals: ConditionalDefinitions;
  private readonly reflection: Reflection;
  /** The procedure of each `macro` form, by the form's span. */
  private readonly transformers = new Map<Span | undefined, Expression>();
  /** The first fault in the operands of an unknown operator. It is one unless something escapes. */
  doubtful: CompileError | undefined;

  constructor(private readonly expander: Expander) {
    this.operators = new Operators(expander);
    this.environments = new Environments(expander, this.operators);
    this.reflection = new Reflection(expander, this.operators, this.environments);
    this.conditionals = new ConditionalDefinitions(expander, this.reflection);
  }

  /** `(define name value)` */
  define(body: Body, name: Identifier, value: Syntax, form: List): void {
    const { expander, operators } = this;
    const { scope } = body;
    const renamed = value.kind === 'identifier' && resolve(scope, value.key);
    if (renamed && renamed.kind === 'special' && isOperativeKeyword(renamed)) {
      return body.rebind(name.key, renamed);
    }
    if (value.kind === 'list' && expander.isKeyword(value.items[0], 'syntax-rules', scope)) {
      return body.defineMacro(name, { ...syntaxRules(expander, value, scope), definition: form });
    }
    const { known, source } = operators.classify(name, value, scope);
    body.define(name, () => expander.expand(source, scope, nameOf(name.key)), known);
  }

  nlambda(form: List, scope: Scope, name?: string): Expression {
    const { expander } = this;
    this.operators.noteValue('nlambda', form);
    const procedure = expander.expand(asLambda(expander, form), scope, name);
    // Until one escapes, a variable gets the mark when it is read, and its calls can be inlined.
    return name === undefined || expander.world.escapes.nlambda
      ? primitive('%nlambda', [procedure])
      : procedure;
  }

  macro(form: List, scope: Scope, name?: string): Expression {
    const { expander } = this;
    this.operators.noteValue('macro', form);
    const transformer = expander.expand(asLambda(expander, form), scope, name);
    this.transformers.set(form.span, transformer);
    return primitive('%macro', [transformer, build.constant(false)]);
  }

  /** For the end of the first attempt, while the variables of the program in `file` are plain. */
  findStatefulMacros(file: SourceFile): void {
    const { escapes } = this.expander.world;
    for (const [span, name] of this.operators.expanded) {
      const transformer = this.transformers.get(span);
      if (span?.file !== file || !transformer || !sharesState(this.expander, transformer)) continue;
      escapes.noteUnsettled(name, true);
      escapes.deferredAfter = Math.min(escapes.deferredAfter, span.start);
      escapes.note('macro');
    }
  }

  private keywordValue(keyword: Macro | Special, name: string): Expression {
    const isSpecial = keyword.kind === 'special';
    if (this.expander.world.escapes.isOpen) {
      return build.constant(
        Object.assign(new MacroValue(symbol(name), isSpecial), { binding: keyword }),
      );
    }
    const spec = !isSpecial && (keyword.definition as List | undefined)?.items[2];
    const hasRules = spec && spec.kind === 'list' && S.spelling(spec.items[0]) === 'syntax-rules';
    const transformer = hasRules ? this.expander.quote(spec) : build.constant(symbol(name));
    return primitive('%macro', [transformer, build.constant(isSpecial)]);
  }

  /** An identifier that is not an operator. Undefined if it means what it does in Scheme. */
  value(name: Identifier, scope: Scope): Expression | undefined {
    const { expander, operators } = this;
    const binding = resolve(scope, name.key);
    if (binding.kind === 'free') return undefined;
    const kind = isOperativeKeyword(binding) ? 'macro' : operators.of(binding).kind;
    if (kind === 'macro' || kind === 'nlambda') operators.noteValue(kind, name, nameOf(name.key));
    if (isOperativeKeyword(binding)) return this.keywordValue(binding, nameOf(name.key));
    const isUnmarked = kind === 'nlambda' && !expander.world.escapes.nlambda;
    return isUnmarked ? primitive('%nlambda', [expander.reference(name, scope)]) : undefined;
  }

  /** Undefined for a form that means what it does in Scheme. */
  combination(form: List, keyword: Binding | undefined, scope: Scope): Expression | undefined {
    const { expander, operators } = this;
    if (keyword?.kind === 'special') {
      if (keyword.name !== 'syntax-rules') return undefined;
      syntaxRules(expander, form, scope);
      operators.noteValue('macro', form);
      return primitive('%macro', [expander.quote(form), build.constant(false)]);
    }
    // The standard library calls whatever it is given as a procedure, inlined or not.
    if (expander.world.standardScopes.has(topLevelOf(scope)!)) return undefined;
    if (keyword?.kind === 'builtin') return this.builtinCall(keyword, form, scope);

    const [head, ...operands] = form.items;
    const arithmetic = integerOperator(head);
    if (arithmetic) {
      const renamed = [expander.world.coreIdentifier(arithmetic), ...operands];
      return expander.expand(S.list(renamed, undefined, form.span), scope);
    }
    if (head.kind === 'list' && expander.isKeyword(head.items[0], 'macro', scope)) {
      return this.immediateMacro(form, scope);
    }
    const { escapes } = expander.world;
    const { known, source } =
      head.kind === 'identifier'
        ? { known: operators.of(keyword), source: head }
        : operators.classify(S.identifier(''), head, scope);
    // Code that is compiled later may assign a cell, or define a name that is unknown now.
    const mayChange = escapes.macro && keyword?.kind === 'cell';
    if (known.kind === 'procedure' && !mayChange) return undefined;
    if (head.kind === 'identifier' && !keyword && !escapes.macro) return undefined;

    const callee =
      head.kind === 'identifier'
        ? expander.reference(head, scope, true)
        : expander.expand(source, scope);
    const origin = expander.origin(form);
    const withQuoted = (target: Expression): Expression =>
      build.call(
        target,
        operands.map((operand) => expander.quote(operand)),
        origin,
      );
    if (known.kind === 'nlambda' && !mayChange) return withQuoted(callee);

    const isProcedure = known.kind === 'procedure';
    const evaluated = isProcedure
      ? expander.expandAll(operands, scope)
      : this.operandsIfCode(form, scope);
    if (!escapes.nlambda) return build.call(callee, evaluated, origin);
    return build.withValue(
      callee,
      (operator) => {
        let call: Expression = build.call(operator(), evaluated, origin);
        if (operands.some(({ kind }) => kind !== 'literal')) {
          call = build.conditional(primitive('nproc?', [operator()]), withQuoted(operator()), call);
        }
        if (!escapes.macro || isProcedure || known.kind === 'nlambda') return call;
        const expanded = this.expandedWhenRun(operator(), form, scope);
        return build.conditional(primitive('%is-syntax', [operator()]), expanded, call);
      },
      S.spelling(head) ?? 'operator',
    );
  }

  /** They may be data for an `nlambda`, so a fault in them counts only if they are evaluated. */
  private operandsIfCode(form: List, scope: Scope): Expression[] {
    const { expander } = this;
    const expand = (): Expression[] => expander.expandAll(form.items.slice(1), scope);
    const result = expander.attempt(() =>
      expander.world.escapes.nlambda ? expander.withoutWarnings(expand) : expand(),
    );
    if (!(result instanceof CompileError)) return result;
    const { code, message } = result.diagnostic;
    // What the target lacks is no fault of the operands.
    if (code === 'unsupported') throw result;
    this.doubtful ??= result;
    const operands = [build.constant(string(message))];
    return [applyPrimitive(PRIMITIVES.get('error')!, operands, expander.origin(form))!];
  }

  private expandedWhenRun(operator: Expression, form: List, scope: Scope): Expression {
    const { expander } = this;
    const operands = expander.quote(S.list(form.items.slice(1)));
    const environment = this.environments.whole(scope, form, false);
    const run = evaluationBuiltin(expander, 'expand-and-run');
    return expander.builtins.call(run, [operator, operands, environment], form);
  }

  /** `((macro …) operand …)` is `(let ((m (macro …))) (m operand …))`. */
  private immediateMacro(form: List, scope: Scope): Expression {
    const { expander } = this;
    const [head, ...operands] = form.items;
    const name = S.identifier(new S.Alias('<macro>', scope), head.span);
    const bindings = S.list([S.list([name, head])]);
    const use = S.list([name, ...operands], undefined, form.span);
    return expander.expand(S.list([expander.world.coreIdentifier('let'), bindings, use]), scope);
  }

  private builtinCall(builtin: Builtin, form: List, scope: Scope): Expression | undefined {
    const { expander } = this;
    const reflected = this.reflection.call(builtin, form, scope);
    const onlyLooks = builtin.primitive
      ? ONLY_LOOKS.test(builtin.name)
      : builtin.name === 'llop-proc?';
    if (reflected || !onlyLooks) return reflected;
    const kept = form.items.slice(1).map((operand) => this.operators.keep(operand));
    const operands = expander.expandAll(kept, scope);
    return builtin.name === 'pair?' && operands.length === 1
      ? primitive('%is-pair', operands)
      : expander.builtins.call(builtin, operands, form);
  }
}
