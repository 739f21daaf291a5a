/** What is known of the variables that are called: which hold an `nlambda`, a `macro` or a procedure. */
import { trampoline } from '../../../../runtime/core/trampoline.ts';
import { MacroValue } from '../../../../runtime/scheme/lamblisp/operatives.ts';
import { applyToArray } from '../../../../runtime/scheme/control/procedures.ts';
import { SchemeSymbol } from '../../../../runtime/scheme/data/symbols.ts';
import type { Value } from '../../../../runtime/scheme/values.ts';
import type { VariableCell } from '../../../../runtime/scheme/control/evaluation.ts';
import { CompileError } from '../../../source/diagnostics.ts';
import type { Span } from '../../../source/file.ts';
import { toSyntax } from '../../syntax/datum.ts';
import type { Expander } from '../expander.ts';
import { lambdaForm } from '../forms/shapes.ts';
import { Exchange } from '../macros/procedural-macros.ts';
import { Transformer } from '../macros/transformer.ts';
import type { Assumptions } from './assumptions.ts';
import {
  ownBinding,
  resolve,
  type Environment,
  type Binding,
  type Macro,
  type Special,
} from '../bindings.ts';
import { syntaxRules } from '../macros/syntax-rules.ts';
import * as S from '../../syntax/objects.ts';
import type { Identifier, List, Syntax } from '../../syntax/objects.ts';

interface KnownMacro {
  kind: 'macro';
  /** Throws if the transformer cannot be run at compile time. */
  prepare(): Macro;
}

export type Known = { kind: 'procedure' | 'nlambda' | 'unknown' } | KnownMacro;

export const PROCEDURE: Known = { kind: 'procedure' };
const NLAMBDA: Known = { kind: 'nlambda' };
const UNKNOWN: Known = { kind: 'unknown' };

export function isOperativeKeyword(binding: Binding | undefined): binding is Macro | Special {
  return (
    binding?.kind === 'macro' ||
    (binding?.kind === 'special' && !!(binding.expand ?? binding.define))
  );
}

/** `(macro formals body …)` or `(nlambda formals body …)` as a `lambda`. */
export function asLambda(expander: Expander, form: List): Syntax {
  if (form.items.length < 3 || form.tail) {
    expander.faults.malformed(form, `(${S.spelling(form.items[0])} (parameter ...) body ...)`);
  }
  return lambdaForm(expander, form.items.slice(1), form);
}

/** The value of a top-level variable, where the program is already running. */
export function presentValue(binding: Binding | undefined): Value | undefined {
  const cell = binding?.kind === 'cell' && binding.cell();
  return cell && cell.kind === 'constant' ? (cell.value as VariableCell).value : undefined;
}

/** A macro of the running program, whose transformer is called as any procedure is. */
function liveMacro(procedure: Value): Macro {
  return {
    kind: 'macro',
    transform(use) {
      const exchange = new Exchange(use);
      const expansion = trampoline(applyToArray, [procedure, exchange.operands()]) as Value;
      return exchange.syntaxOf(expansion, () => undefined);
    },
  };
}

export class Operators {
  private readonly known = new Map<Binding, Known>();
  /** Initial values whose variable is known, so that they go nowhere else by being evaluated. */
  private readonly kept = new Set<Syntax>();

  /** The `macro` forms that have been run at compile time, by their spans, with their names. */
  readonly expanded = new Map<Span | undefined, string>();

  constructor(
    private readonly expander: Expander,
    private readonly assumptions: Assumptions,
  ) {}

  of(binding: Binding | undefined): Known {
    if (binding?.kind === 'builtin') return PROCEDURE;
    const known = binding && this.known.get(binding);
    if (known) return known;
    const value = presentValue(binding);
    return typeof value === 'function' && !('isNlambda' in value) ? PROCEDURE : UNKNOWN;
  }

  /** A copy of the syntax, since a macro may have put the original somewhere else too. */
  keep<Form extends Syntax>(source: Form): Form {
    const copy = S.copyOf(source);
    this.kept.add(copy);
    return copy;
  }

  /** Notes that an `nlambda` or a macro is the value of `source`. */
  noteValue(kind: 'nlambda' | 'macro', source: Syntax, name = `this ${kind}`): void {
    if (this.kept.has(source)) return;
    const { world } = this.expander;
    if (kind === 'macro' && world.settings.target === 'es5') {
      this.expander.faults.refuse(
        'unsupported',
        `${name} is used as a value, so its calls need the compiler, which does not run on the es5 target`,
        source,
        'bind a macro to a name that is never assigned, and use that name only as an operator',
      );
    }
    this.assumptions.noteEscape(kind);
  }

  /** What a variable will hold, and the syntax to expand for its value. */
  classify(
    name: Identifier,
    source: Syntax,
    environment: Environment,
  ): { known: Known; source: Syntax } {
    const isSettled = !this.assumptions.unsettled.has(name.name);
    const known = isSettled ? this.knownValue(name.name, source, environment) : UNKNOWN;
    const isOperative = known.kind === 'nlambda' || known.kind === 'macro';
    return { known, source: isOperative ? this.keep(source) : source };
  }

  private knownValue(name: string, source: Syntax, environment: Environment): Known {
    if (source.kind === 'identifier') {
      const binding = resolve(source);
      if (binding?.kind === 'macro') return { kind: 'macro', prepare: () => binding };
      return isOperativeKeyword(binding) ? UNKNOWN : this.of(binding);
    }
    const head = source.kind === 'list' ? source.items[0] : undefined;
    const keyword = head?.kind === 'identifier' ? resolve(head) : undefined;
    switch (keyword?.kind === 'special' && keyword.name) {
      case 'lambda':
      case 'case-lambda':
        return PROCEDURE;
      case 'nlambda':
        return NLAMBDA;
      case 'macro':
        return this.knownMacro(name, source as List, environment);
      case 'syntax-rules': {
        const macro = syntaxRules(this.expander, source as List, environment);
        return { kind: 'macro', prepare: () => macro };
      }
      default:
        return UNKNOWN;
    }
  }

  private knownMacro(name: string, definition: List, environment: Environment): KnownMacro {
    const { expander, assumptions } = this;
    const transformer = new Transformer(
      expander,
      asLambda(expander, definition),
      environment,
      name,
    );
    const macro: Macro = {
      kind: 'macro',
      transform: (use) => {
        this.expanded.set(definition.span, name);
        const { compileTime, world } = use.expander;
        const exchange = new Exchange(use);
        const procedure = transformer.procedure(use.expander);
        const expansion = compileTime.call(procedure, exchange.operands(), use.form);
        return exchange.syntaxOf(expansion, (value) => {
          if (assumptions.isOpen) return;
          // A value that has no written form can be put in code only while the program runs.
          if (world.settings.target !== 'es5') assumptions.noteUnsettled(name, true);
          exchange.refuseValue(value);
        });
      },
    };
    return { kind: 'macro', prepare: () => (transformer.procedure(expander), macro) };
  }

  /** A name that is defined again must hold the same kind of thing, or it is unsettled. */
  noteDefinition(name: Identifier, given = UNKNOWN): void {
    const binding = ownBinding(name)!;
    const known = this.assumptions.unsettled.has(name.name) ? UNKNOWN : given;
    const earlier = this.known.get(binding);
    if (!earlier || (earlier.kind === known.kind && known.kind !== 'macro')) {
      this.known.set(binding, known);
    } else {
      this.noteChange(name, binding, known);
    }
  }

  noteChange(name: Identifier, binding: Binding, arriving = UNKNOWN): void {
    const { assumptions } = this;
    const kinds = [this.of(binding).kind, arriving.kind];
    const hasOperative = kinds.includes('nlambda') || kinds.includes('macro');
    if (hasOperative || kinds[0] === 'procedure') {
      assumptions.noteUnsettled(name.name, hasOperative || assumptions.nlambdaEscapes);
    }
    this.known.set(binding, UNKNOWN);
  }

  /** The keyword that an operator stands for, if it is a macro that can be expanded now. */
  keywordAt(
    head: Syntax,
    binding: Binding | undefined,
    environment: Environment,
  ): Binding | undefined {
    if (head.kind === 'literal') return this.keywordFor(head.value, environment);
    if (head.kind !== 'identifier' || !binding) return undefined;
    const known = this.known.get(binding);
    if (!known) return this.keywordFor(presentValue(binding), environment);
    if (known.kind !== 'macro') return undefined;
    const macro = this.expander.faults.tentatively(known.prepare);
    if (!(macro instanceof CompileError)) return macro;
    // Its transformer needs local variables or the world outside, so each call expands it anew.
    if (this.expander.world.settings.target === 'es5') throw macro;
    this.noteChange(head, binding);
    return undefined;
  }

  private keywordFor(value: Value | undefined, environment: Environment): Binding | undefined {
    if (!(value instanceof MacroValue)) return undefined;
    return (value.binding ??= this.compileMacro(value.transformer, environment)) as
      Binding | undefined;
  }

  /** Only a procedure brings its own scope. Names in the others are looked up where they are first used. */
  private compileMacro(transformer: Value, environment: Environment): Binding | undefined {
    if (typeof transformer === 'function') return liveMacro(transformer);
    const { world } = this.expander;
    while (!environment.isTopLevel && environment.parent) environment = environment.parent;
    if (transformer instanceof SchemeSymbol) {
      const binding = environment.lookUp(transformer.name);
      return isOperativeKeyword(binding) ? binding : undefined;
    }
    const rules = toSyntax(transformer, {
      span: undefined,
      maxDepth: world.settings.limits.nesting,
      keepsData: true,
    });
    return syntaxRules(this.expander, environment.adopt(rules) as List, environment);
  }
}
