/** Calls that ask about the caller's scope. Where the question is written out, no compiler is linked. */
import { UNSPECIFIED } from '../../../runtime/scheme/values.ts';
import * as build from '../../ir/builders.ts';
import type { Expression } from '../../ir/nodes.ts';
import type { Expander } from '../expander.ts';
import { primitive } from '../primitives/index.ts';
import { resolve, type Builtin, type Scope } from '../scope.ts';
import { isProperList, type Identifier, type List, type Syntax } from '../syntax.ts';
import type { Environments } from './environments.ts';
import { evaluationBuiltin } from './names.ts';
import type { Operators } from './operators.ts';

export class Reflection {
  constructor(
    private readonly expander: Expander,
    private readonly operators: Operators,
    private readonly environments: Environments,
  ) {}

  private quoted(syntax: Syntax | undefined, scope: Scope): Syntax | undefined {
    const isQuotation =
      isProperList(syntax) &&
      syntax.items.length === 2 &&
      this.expander.isKeyword(syntax.items[0], 'quote', scope);
    return isQuotation ? syntax.items[1] : undefined;
  }

  private isHere(syntax: Syntax | undefined, scope: Scope): boolean {
    const head = isProperList(syntax) && syntax.items.length === 1 && syntax.items[0];
    const here = evaluationBuiltin(this.expander, 'current-environment');
    return !!head && head.kind === 'identifier' && resolve(scope, head.key) === here;
  }

  /** The quoted name, if the compiler sees every definition that could be its. */
  private fixedName(syntax: Syntax | undefined, scope: Scope): Identifier | undefined {
    const name = this.quoted(syntax, scope);
    return name?.kind === 'identifier' && !this.expander.world.escapes.macro ? name : undefined;
  }

  /** The name in `(defined? 'name)` or `(dict-ref? (current-environment) 'name)`. */
  probedName(form: Syntax, scope: Scope): Identifier | undefined {
    const keyword = this.expander.keywordOf(form, scope);
    if (keyword?.kind !== 'builtin' || !isProperList(form)) return undefined;
    const [, first, second, ...others] = form.items;
    const isHere =
      keyword.name === 'defined?'
        ? !second || this.isHere(second, scope)
        : keyword.name === 'dict-ref?' && this.isHere(first, scope);
    const name =
      isHere &&
      others.length === 0 &&
      this.quoted(keyword.name === 'defined?' ? first : second, scope);
    return name && name.kind === 'identifier' ? name : undefined;
  }

  private here(form: List, scope: Scope): Expression {
    const { world } = this.expander;
    if (world.target === 'es5') {
      this.expander.refuse(
        'unsupported',
        'a whole environment needs the compiler, which does not run on the es5 target',
        form,
        `with a quoted name, (defined? 'x) and (dict-ref? (current-environment) 'x) do not`,
      );
    }
    return this.environments.whole(scope, form, true);
  }

  private isDefined(name: Identifier, scope: Scope): Expression {
    const binding = resolve(scope, name.key);
    const isSure = binding.kind !== 'variable' && binding.kind !== 'cell';
    if (isSure) return build.constant(binding.kind !== 'free');
    const environment = this.environments.withOnly(
      this.operators.keep(name) as Identifier,
      scope,
      false,
    );
    return primitive('%is-defined', [this.expander.quote(name), environment]);
  }

  /** Undefined for a call that needs no special treatment. */
  call(builtin: Builtin, form: List, scope: Scope): Expression | undefined {
    const { expander } = this;
    const operands = form.items.slice(1);
    const [first, second] = operands;
    const isAboutHere =
      operands.length === 1 || (operands.length === 2 && this.isHere(second, scope));
    const withHere = (): Expression =>
      expander.builtins.call(
        builtin,
        [expander.expand(first, scope), this.here(form, scope)],
        form,
      );

    switch (builtin.name) {
      case 'current-environment':
        return operands.length === 0 ? this.here(form, scope) : undefined;
      case 'defined?': {
        if (!isAboutHere) {
          if (operands.length !== 2) return undefined;
          return primitive(
            '%is-defined',
            expander.expandAll(operands, scope),
            expander.origin(form),
          );
        }
        const name = this.fixedName(first, scope);
        if (name) return this.isDefined(name, scope);
        // What is written out and is no symbol is an error in any environment.
        if ((this.quoted(first, scope) ?? first).kind !== 'literal') return withHere();
        const key = expander.expand(first, scope);
        return primitive('%is-defined', [key, build.constant(false)], expander.origin(form));
      }
      case 'macroexpand':
      case 'macroexpand1': {
        if (!isAboutHere) return undefined;
        const source = !expander.world.escapes.macro && this.quoted(first, scope);
        if (!source) return withHere();
        return expander.quote(expandHead(expander, source, scope, builtin.name === 'macroexpand'));
      }
      case 'dict-ref':
      case 'dict-ref?':
      case 'dict-rebind!':
      case 'dict-bind!':
      case 'dict-set!':
        return this.entry(builtin, form, scope);
      case 'compile-environment!':
        return operands.every((each) => this.isHere(each, scope))
          ? build.constant(UNSPECIFIED)
          : undefined;
      default:
        return undefined;
    }
  }

  /** `(dict-ref (current-environment) 'name)` and its kin. */
  private entry(builtin: Builtin, form: List, scope: Scope): Expression | undefined {
    const { expander } = this;
    const [, dictionary, ...others] = form.items;
    const name = this.isHere(dictionary, scope) && this.fixedName(others[0], scope);
    if (!name) return undefined;
    const binding = resolve(scope, name.key);
    const changes = builtin.name.endsWith('!');
    if (changes && binding.kind !== 'variable') return undefined;
    // A probe asks only whether a macro is there, so that does not escape. Its pair can assign data.
    const isProbe = builtin.name === 'dict-ref?';
    const kind = binding.kind === 'variable' && this.operators.of(binding).kind;
    const asked = isProbe && kind !== 'nlambda' ? this.operators.keep(name) : name;
    const isAssignable = changes || (isProbe && kind === 'unknown');
    const environment = this.environments.withOnly(asked as Identifier, scope, isAssignable);
    return expander.builtins.call(
      builtin,
      [environment, ...expander.expandAll(others, scope)],
      form,
    );
  }
}

export function expandHead(
  expander: Expander,
  form: Syntax,
  scope: Scope,
  isRepeated: boolean,
): Syntax {
  if (isRepeated) return expander.withoutMacros(form, scope);
  const keyword = expander.keywordOf(form, scope);
  return keyword?.kind === 'macro' ? expander.transform(keyword, form as List, scope) : form;
}
