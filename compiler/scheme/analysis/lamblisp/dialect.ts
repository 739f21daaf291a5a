/**
 * What changes in the expander once `(lamblisp)` is imported. A call of a known `macro` is expanded,
 * and one of a known `nlambda` gets its operands quoted. Where one has escaped, a call of an unknown
 * operator looks at it first:
 *
 *   (f (+ 1 2))   becomes   (if (nproc? f) (f '(+ 1 2)) (f (+ 1 2)))
 */
import { MacroValue } from '../../../../runtime/scheme/lamblisp/operatives.ts';
import { Complex } from '../../../../runtime/scheme/numbers/complex.ts';
import { string } from '../../../../runtime/scheme/data/strings.ts';
import { SchemeSymbol, symbol } from '../../../../runtime/scheme/data/symbols.ts';
import * as build from '../../../ir/builders.ts';
import type { Expression } from '../../../ir/nodes.ts';
import { CompileError } from '../../../source/diagnostics.ts';
import type { SourceFile, Span } from '../../../source/file.ts';
import type { Body } from '../body.ts';
import type { Expander } from '../expander.ts';
import { applyPrimitive } from '../../primitives/calls.ts';
import { primitive, PRIMITIVES } from '../../primitives/index.ts';
import {
  isKeyword,
  ownBinding,
  resolve,
  type Binding,
  type Builtin,
  type Macro,
  type Environment,
  type Special,
} from '../bindings.ts';
import { syntaxRules } from '../macros/syntax-rules.ts';
import * as S from '../../syntax/objects.ts';
import type { Identifier, List, Syntax } from '../../syntax/objects.ts';
import type { Dialect } from '../dialect.ts';
import type { Assumptions } from './assumptions.ts';
import { controlStep } from './control-loop.ts';
import { ConditionalDefinitions } from './conditional-definitions.ts';
import { Environments } from './environments.ts';
import { evaluationBuiltin } from './names.ts';
import { asLambda, isOperativeKeyword, Operators, PROCEDURE } from './operators.ts';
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

export class LambLisp implements Dialect {
  private readonly operators: Operators;
  private readonly environments: Environments;
  private readonly conditionals: ConditionalDefinitions;
  private readonly reflection: Reflection;
  /** The procedure of each `macro` form, by the form's span. */
  private readonly transformers = new Map<Span | undefined, Expression>();
  /** Faults in the operands of unknown operators. They count unless an `nlambda` escapes. */
  private readonly doubtful: CompileError[] = [];

  constructor(
    private readonly expander: Expander,
    private readonly assumptions: Assumptions,
  ) {
    this.operators = new Operators(expander, assumptions);
    this.environments = new Environments(expander, this.operators);
    this.reflection = new Reflection(expander, assumptions, this.operators, this.environments);
    this.conditionals = new ConditionalDefinitions(expander, assumptions, this.reflection);
  }

  keywordAt(
    head: Syntax,
    binding: Binding | undefined,
    environment: Environment,
  ): Binding | undefined {
    return this.operators.keywordAt(head, binding, environment);
  }

  /** The forms so far keep a `macro` that is defined again, as they would any other. A dictionary has just the one entry. */
  prepareDefinition(body: Body, name: Identifier): void {
    const { isTopLevel, dictionary } = body.environment;
    const own = (isTopLevel || !dictionary) && ownBinding(name);
    if (!own || this.operators.of(own).kind !== 'macro') return;
    body.rebind(name, { ...own });
  }

  noteDefinition(name: Identifier, isProcedure: boolean): void {
    this.operators.noteDefinition(name, isProcedure ? PROCEDURE : undefined);
  }

  initialValue(name: Identifier, value: Syntax, environment: Environment): Syntax {
    const { known, source } = this.operators.classify(name, value, environment);
    this.operators.noteDefinition(name, known);
    return source;
  }

  noteAssignment(name: Identifier, binding: Binding): void {
    this.operators.noteChange(name, binding);
  }

  scanTopLevel(body: Body, form: Syntax): boolean {
    return this.conditionals.scan(body, form);
  }

  enterBody(environment: Environment): void {
    this.environments.enterBody(environment);
  }

  leaveBody(environment: Environment, code: Expression): Expression {
    return this.environments.leaveBody(environment, code);
  }

  controlStep(topLevel: Environment): Syntax {
    return controlStep(this.expander, topLevel, this.assumptions.macroEscapes);
  }

  finishProgram(file: SourceFile, canDefer: boolean): void {
    if (canDefer) this.findStatefulMacros(file);
    if (this.assumptions.nlambdaEscapes) return;
    for (const fault of this.doubtful) this.expander.faults.recover(fault);
  }

  define(body: Body, name: Identifier, value: Syntax, form: List): void {
    const { expander, operators } = this;
    const { environment } = body;
    const renamed = value.kind === 'identifier' && resolve(value);
    if (renamed && renamed.kind === 'special' && isOperativeKeyword(renamed)) {
      return body.rebind(name, renamed);
    }
    if (value.kind === 'list' && isKeyword(value.items[0], 'syntax-rules')) {
      return body.defineMacro(name, {
        ...syntaxRules(expander, value, environment),
        definition: form,
      });
    }
    const { known, source } = operators.classify(name, value, environment);
    const kind =
      known.kind === 'macro' ? 'macro' : known.kind === 'unknown' ? 'variable' : 'function';
    this.prepareDefinition(body, name);
    body.declare(name, () => expander.expand(source, environment, name.name), kind);
    operators.noteDefinition(name, known);
  }

  nlambda(form: List, environment: Environment, name?: string): Expression {
    const { expander } = this;
    this.operators.noteValue('nlambda', form);
    const procedure = expander.expand(asLambda(expander, form), environment, name);
    // Until one escapes, a variable gets the mark when it is read, and its calls can be inlined.
    return name === undefined || this.assumptions.nlambdaEscapes
      ? primitive('%nlambda', [procedure])
      : procedure;
  }

  macro(form: List, environment: Environment, name?: string): Expression {
    const { expander } = this;
    this.operators.noteValue('macro', form);
    const transformer = expander.expand(asLambda(expander, form), environment, name);
    this.transformers.set(form.span, transformer);
    return primitive('%macro', [transformer, build.constant(false)]);
  }

  /** For the end of the first attempt, while the variables of the program in `file` are plain. */
  private findStatefulMacros(file: SourceFile): void {
    const { assumptions } = this;
    for (const [span, name] of this.operators.expanded) {
      const transformer = this.transformers.get(span);
      if (span?.file !== file || !transformer || !sharesState(this.expander, transformer)) continue;
      assumptions.noteUnsettled(name, true);
      assumptions.deferredAfter = Math.min(assumptions.deferredAfter, span.start);
      assumptions.noteEscape('macro');
    }
  }

  private keywordValue(keyword: Macro | Special, name: string): Expression {
    const isSpecial = keyword.kind === 'special';
    if (this.assumptions.isOpen) {
      return build.constant(
        Object.assign(new MacroValue(symbol(name), isSpecial), { binding: keyword }),
      );
    }
    const spec = !isSpecial && (keyword.definition as List | undefined)?.items[2];
    const hasRules = spec && spec.kind === 'list' && S.spelling(spec.items[0]) === 'syntax-rules';
    const transformer = hasRules ? this.expander.quote(spec) : build.constant(symbol(name));
    return primitive('%macro', [transformer, build.constant(isSpecial)]);
  }

  value(name: Identifier): Expression | undefined {
    const { expander, operators } = this;
    const binding = resolve(name);
    if (!binding) return undefined;
    if (binding.kind === 'macro' && binding.fault) throw binding.fault;
    const kind = isOperativeKeyword(binding) ? 'macro' : operators.of(binding).kind;
    if (kind === 'macro' || kind === 'nlambda') operators.noteValue(kind, name, name.name);
    if (isOperativeKeyword(binding)) return this.keywordValue(binding, name.name);
    const isUnmarked = kind === 'nlambda' && !this.assumptions.nlambdaEscapes;
    return isUnmarked ? primitive('%nlambda', [expander.reference(name)]) : undefined;
  }

  combination(
    form: List,
    keyword: Binding | undefined,
    environment: Environment,
  ): Expression | undefined {
    const { expander, operators } = this;
    if (keyword?.kind === 'special') {
      if (keyword.name !== 'syntax-rules') return undefined;
      syntaxRules(expander, form, environment);
      operators.noteValue('macro', form);
      return primitive('%macro', [expander.quote(form), build.constant(false)]);
    }
    // The standard library calls whatever it is given as a procedure, inlined or not.
    if (expander.world.libraries.isStandard(environment.topLevel)) return undefined;
    if (keyword?.kind === 'builtin') return this.builtinCall(keyword, form, environment);

    const [head, ...operands] = form.items;
    const arithmetic = integerOperator(head);
    if (arithmetic) {
      const renamed = [expander.world.libraries.coreIdentifier(arithmetic), ...operands];
      return expander.expand(S.list(renamed, undefined, form.span), environment);
    }
    if (head.kind === 'list' && isKeyword(head.items[0], 'macro')) {
      return this.immediateMacro(form, environment);
    }
    const { assumptions } = this;
    const { known, source } =
      head.kind === 'identifier'
        ? { known: operators.of(keyword), source: head }
        : operators.classify(S.identifier(''), head, environment);
    // Code that is compiled later may assign a cell, or define a name that is unknown now.
    const mayChange = assumptions.macroEscapes && keyword?.kind === 'cell';
    if (known.kind === 'procedure' && !mayChange) return undefined;
    if (head.kind === 'identifier' && !keyword && !assumptions.macroEscapes) return undefined;

    const callee =
      head.kind === 'identifier' ? expander.reference(head) : expander.expand(source, environment);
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
      ? expander.expandAll(operands, environment)
      : this.operandsIfCode(form, environment);
    if (!assumptions.nlambdaEscapes) return build.call(callee, evaluated, origin);
    return build.withValue(
      callee,
      (operator) => {
        let call: Expression = build.call(operator(), evaluated, origin);
        if (operands.some(({ kind }) => kind !== 'literal')) {
          call = build.conditional(primitive('nproc?', [operator()]), withQuoted(operator()), call);
        }
        if (!assumptions.macroEscapes || isProcedure || known.kind === 'nlambda') return call;
        const expanded = this.expandedWhenRun(operator(), form, environment);
        return build.conditional(primitive('%is-syntax', [operator()]), expanded, call);
      },
      S.spelling(head) ?? 'operator',
    );
  }

  /** They may be data for an `nlambda`, so a fault in them counts only if they are evaluated. */
  private operandsIfCode(form: List, environment: Environment): Expression[] {
    const { expander } = this;
    const expand = (): Expression[] => expander.expandAll(form.items.slice(1), environment);
    const result = expander.faults.tentatively(() =>
      this.assumptions.nlambdaEscapes ? expander.faults.withoutWarnings(expand) : expand(),
    );
    if (!(result instanceof CompileError)) return result;
    const { code, message } = result.diagnostic;
    // What the target lacks is no fault of the operands.
    if (code === 'unsupported') throw result;
    this.doubtful.push(result);
    const operands = [build.constant(string(message))];
    return [applyPrimitive(PRIMITIVES.get('error')!, operands, expander.origin(form))!];
  }

  private expandedWhenRun(operator: Expression, form: List, environment: Environment): Expression {
    const { expander } = this;
    const operands = expander.quote(S.list(form.items.slice(1)));
    const frames = this.environments.whole(environment, form, false);
    const run = evaluationBuiltin(expander, 'expand-and-run');
    return expander.builtins.call(run, [operator, operands, frames], form);
  }

  /** `((macro …) operand …)` is `(let ((m (macro …))) (m operand …))`. */
  private immediateMacro(form: List, environment: Environment): Expression {
    const { expander } = this;
    const [head, ...operands] = form.items;
    const name = environment.identifier(new SchemeSymbol('<macro>'), head.span);
    const bindings = S.list([S.list([name, head])]);
    const use = S.list([name, ...operands], undefined, form.span);
    return expander.expand(
      S.list([expander.world.libraries.coreIdentifier('let'), bindings, use]),
      environment,
    );
  }

  private builtinCall(
    builtin: Builtin,
    form: List,
    environment: Environment,
  ): Expression | undefined {
    const { expander } = this;
    const reflected = this.reflection.call(builtin, form, environment);
    const onlyLooks = builtin.primitive
      ? ONLY_LOOKS.test(builtin.name)
      : builtin.name === 'llop-proc?';
    if (reflected || !onlyLooks) return reflected;
    const kept = form.items.slice(1).map((operand) => this.operators.keep(operand));
    const operands = expander.expandAll(kept, environment);
    return builtin.name === 'pair?' && operands.length === 1
      ? primitive('%is-pair', operands)
      : expander.builtins.call(builtin, operands, form);
  }
}
