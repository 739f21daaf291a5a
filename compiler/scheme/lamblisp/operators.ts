/** What is known of the variables that are called: which hold an `nlambda`, a `macro` or a procedure. */
import { trampoline } from '../../../runtime/core/trampoline.ts';
import { MacroValue } from '../../../runtime/scheme/lamblisp/operatives.ts';
import { applyToArray } from '../../../runtime/scheme/procedures.ts';
import { SchemeSymbol } from '../../../runtime/scheme/symbols.ts';
import type { Value } from '../../../runtime/scheme/values.ts';
import type { VariableCell } from '../../../runtime/scheme/evaluation.ts';
import { CompileError } from '../../source/diagnostics.ts';
import type { Span } from '../../source/file.ts';
import { toSyntax } from '../datum.ts';
import type { Expander } from '../expander.ts';
import { Exchange, lazily } from '../procedural-macros.ts';
import { resolve, Scope, type Binding, type Macro, type Special } from '../scope.ts';
import { syntaxRules } from '../syntax-rules.ts';
import * as S from '../syntax.ts';
import { nameOf, type Identifier, type List, type Syntax } from '../syntax.ts';

interface KnownMacro {
  kind: 'macro';
  /** Throws if the transformer cannot be run at compile time. */
  prepare(): Macro;
}

export type Known = { kind: 'procedure' | 'nlambda' | 'unknown' } | KnownMacro;

export const PROCEDURE: Known = { kind: 'procedure' };
const NLAMBDA: Known = { kind: 'nlambda' };
const UNKNOWN: Known = { kind: 'unknown' };

export function isOperativeKeyword(
  binding: Binding | { kind: 'free' },
): binding is Macro | Special {
  return (
    binding.kind === 'macro' || (binding.kind === 'special' && !!(binding.expand ?? binding.define))
  );
}

/** `(macro formals body …)` or `(nlambda formals body …)` as a `lambda`. */
export function asLambda(expander: Expander, form: List): Syntax {
  if (form.items.length < 3 || form.tail) {
    expander.malformed(form, `(${S.spelling(form.items[0])} (parameter ...) body ...)`);
  }
  const keyword = expander.world.coreIdentifier('lambda');
  return S.list([keyword, ...form.items.slice(1)], undefined, form.span);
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
    transform(expander, form, scope) {
      const exchange = new Exchange(expander, form, scope);
      const expansion = trampoline(applyToArray, [procedure, exchange.operands()]) as Value;
      return exchange.syntaxOf(expansion, () => undefined);
    },
  };
}

export class Operators {
  private readonly known = new Map<Binding, Known>();
  /** Initial values whose variable is known, so that they go nowhere else by being evaluated. */
  private readonly kept = new Set<Syntax>();
  /** Code inside one of these runs at compile time, and cannot see the variables outside. */
  readonly transformerScopes = new Set<Scope>();

  /** The `macro` forms that have been run at compile time, by their spans, with their names. */
  readonly expanded = new Map<Span | undefined, string>();

  constructor(private readonly expander: Expander) {}

  of(binding: Binding | undefined): Known {
    if (binding?.kind === 'builtin') return PROCEDURE;
    const known = binding && this.known.get(binding);
    if (known) return known;
    const value = presentValue(binding);
    return typeof value === 'function' && !('isNlambda' in value) ? PROCEDURE : UNKNOWN;
  }

  /** A copy of the syntax, since a macro may have put the original somewhere else too. */
  keep(source: Syntax): Syntax {
    const copy = { ...source };
    this.kept.add(copy);
    return copy;
  }

  /** Notes that an `nlambda` or a macro is the value of `source`. */
  noteValue(kind: 'nlambda' | 'macro', source: Syntax, name = `this ${kind}`): void {
    if (this.kept.has(source)) return;
    const { world } = this.expander;
    if (kind === 'macro' && world.target === 'es5') {
      this.expander.refuse(
        'unsupported',
        `${name} is used as a value, so its calls need the compiler, which does not run on the es5 target`,
        source,
        'bind a macro to a name that is never assigned, and use that name only as an operator',
      );
    }
    world.escapes.note(kind);
  }

  /** What a variable will hold, and the syntax to expand for its value. */
  classify(name: Identifier, source: Syntax, scope: Scope): { known: Known; source: Syntax } {
    const isSettled = !this.expander.world.escapes.unsettled.has(nameOf(name.key));
    const known = isSettled ? this.knownValue(nameOf(name.key), source, scope) : UNKNOWN;
    const isOperative = known.kind === 'nlambda' || known.kind === 'macro';
    return { known, source: isOperative ? this.keep(source) : source };
  }

  private knownValue(name: string, source: Syntax, scope: Scope): Known {
    if (source.kind === 'identifier') {
      const binding = resolve(scope, source.key);
      if (binding.kind === 'macro') return { kind: 'macro', prepare: () => binding };
      return binding.kind === 'free' || isOperativeKeyword(binding) ? UNKNOWN : this.of(binding);
    }
    const head = source.kind === 'list' ? source.items[0] : undefined;
    const keyword = head?.kind === 'identifier' ? resolve(scope, head.key) : undefined;
    switch (keyword?.kind === 'special' && keyword.name) {
      case 'lambda':
      case 'case-lambda':
        return PROCEDURE;
      case 'nlambda':
        return NLAMBDA;
      case 'macro':
        return this.knownMacro(name, source as List, scope);
      case 'syntax-rules': {
        const macro = syntaxRules(this.expander, source as List, scope);
        return { kind: 'macro', prepare: () => macro };
      }
      default:
        return UNKNOWN;
    }
  }

  private knownMacro(name: string, definition: List, scope: Scope): KnownMacro {
    const home = new Scope(scope);
    this.transformerScopes.add(home);
    const procedure = lazily(asLambda(this.expander, definition), home, name);
    const macro: Macro = {
      kind: 'macro',
      transform: (expander, form, useScope) => {
        this.expanded.set(definition.span, name);
        const { escapes, target } = expander.world;
        const exchange = new Exchange(expander, form, useScope);
        const expansion = expander.compileTime.call(procedure(expander), exchange.operands(), form);
        return exchange.syntaxOf(expansion, (value) => {
          if (escapes.isOpen) return;
          // A value that has no written form can be put in code only while the program runs.
          if (target !== 'es5') escapes.noteUnsettled(name, true);
          exchange.refuseValue(value);
        });
      },
    };
    return { kind: 'macro', prepare: () => (procedure(this.expander), macro) };
  }

  /** For the variable of a `let` or its kin, which is bound in `scope`. Gives the syntax to expand. */
  bind(name: Identifier, scope: Scope, value: Syntax, valueScope: Scope): Syntax {
    const { known, source } = this.classify(name, value, valueScope);
    this.noteDefinition(name, scope, known);
    return source;
  }

  /** A name that is defined again must hold the same kind of thing, or it is unsettled. */
  noteDefinition(name: Identifier, scope: Scope, given = UNKNOWN): void {
    const binding = scope.bindings.get(name.key)!;
    const known = this.expander.world.escapes.unsettled.has(nameOf(name.key)) ? UNKNOWN : given;
    const earlier = this.known.get(binding);
    if (!earlier || (earlier.kind === known.kind && known.kind !== 'macro')) {
      this.known.set(binding, known);
    } else {
      this.noteChange(name, binding, known);
    }
  }

  noteChange(name: Identifier, binding: Binding, arriving = UNKNOWN): void {
    const { escapes } = this.expander.world;
    const kinds = [this.of(binding).kind, arriving.kind];
    const hasOperative = kinds.includes('nlambda') || kinds.includes('macro');
    if (hasOperative || kinds[0] === 'procedure') {
      escapes.noteUnsettled(nameOf(name.key), hasOperative || escapes.nlambda);
    }
    this.known.set(binding, UNKNOWN);
  }

  /** The keyword that an operator stands for, if it is a macro that can be expanded now. */
  keywordAt(head: Syntax, binding: Binding | undefined, scope: Scope): Binding | undefined {
    if (head.kind === 'literal') return this.keywordFor(head.value, scope);
    if (head.kind !== 'identifier' || !binding) return undefined;
    const known = this.known.get(binding);
    if (!known) return this.keywordFor(presentValue(binding), scope);
    if (known.kind !== 'macro') return undefined;
    const macro = this.expander.attempt(known.prepare);
    if (!(macro instanceof CompileError)) return macro;
    // Its transformer needs local variables or the world outside, so each call expands it anew.
    if (this.expander.world.target === 'es5') throw macro;
    this.noteChange(head, binding);
    return undefined;
  }

  private keywordFor(value: Value | undefined, scope: Scope): Binding | undefined {
    if (!(value instanceof MacroValue)) return undefined;
    return (value.binding ??= this.compileMacro(value.transformer, scope)) as Binding | undefined;
  }

  /** Only a procedure brings its own scope. Names in the others are looked up where they are first used. */
  private compileMacro(transformer: Value, scope: Scope): Binding | undefined {
    if (typeof transformer === 'function') return liveMacro(transformer);
    const { world } = this.expander;
    while (!scope.isTopLevel && scope.parent) scope = scope.parent;
    if (transformer instanceof SchemeSymbol) {
      const binding = resolve(scope, transformer.name);
      return isOperativeKeyword(binding) ? binding : undefined;
    }
    const rules = toSyntax(transformer, {
      span: undefined,
      maxDepth: world.limits.nesting,
      keepsData: true,
      identifierFor: () => undefined,
    });
    return syntaxRules(this.expander, rules as List, scope);
  }
}
