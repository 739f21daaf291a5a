/** Calls that ask about the caller's scope. Where the question is written out, no compiler is linked. */
import { UNSPECIFIED } from '../../../../runtime/scheme/values.ts';
import * as build from '../../../ir/builders.ts';
import type { Expression } from '../../../ir/nodes.ts';
import type { Expander } from '../expander.ts';
import { primitive } from '../../primitives/index.ts';
import { isKeyword, resolve, type Builtin, type Environment } from '../bindings.ts';
import { isProperList, type Identifier, type List, type Syntax } from '../../syntax/objects.ts';
import type { Assumptions } from './assumptions.ts';
import type { Environments } from './environments.ts';
import { evaluationBuiltin } from './names.ts';
import type { Operators } from './operators.ts';

export class Reflection {
  constructor(
    private readonly expander: Expander,
    private readonly assumptions: Assumptions,
    private readonly operators: Operators,
    private readonly environments: Environments,
  ) {}

  private quoted(syntax: Syntax | undefined): Syntax | undefined {
    const isQuotation =
      isProperList(syntax) && syntax.items.length === 2 && isKeyword(syntax.items[0], 'quote');
    return isQuotation ? syntax.items[1] : undefined;
  }

  private isHere(syntax: Syntax | undefined): boolean {
    const head = isProperList(syntax) && syntax.items.length === 1 && syntax.items[0];
    const here = evaluationBuiltin(this.expander, 'current-environment');
    return !!head && head.kind === 'identifier' && resolve(head) === here;
  }

  /** The quoted name, if the compiler sees every definition that could be its. */
  private fixedName(syntax: Syntax | undefined): Identifier | undefined {
    const name = this.quoted(syntax);
    return name?.kind === 'identifier' && !this.assumptions.macroEscapes ? name : undefined;
  }

  /** The name in `(defined? 'name)` or `(dict-ref? (current-environment) 'name)`. */
  probedName(form: Syntax, environment: Environment): Identifier | undefined {
    const keyword = this.expander.keywordOf(form, environment);
    if (keyword?.kind !== 'builtin' || !isProperList(form)) return undefined;
    const [, first, second, ...others] = form.items;
    const isHere =
      keyword.name === 'defined?'
        ? !second || this.isHere(second)
        : keyword.name === 'dict-ref?' && this.isHere(first);
    const name =
      isHere && others.length === 0 && this.quoted(keyword.name === 'defined?' ? first : second);
    return name && name.kind === 'identifier' ? name : undefined;
  }

  private here(form: List, environment: Environment): Expression {
    const { world } = this.expander;
    if (world.settings.target === 'es5') {
      this.expander.faults.refuse(
        'unsupported',
        'a whole environment needs the compiler, which does not run on the es5 target',
        form,
        `with a quoted name, (defined? 'x) and (dict-ref? (current-environment) 'x) do not`,
      );
    }
    return this.environments.whole(environment, form, true);
  }

  private isDefined(name: Identifier, environment: Environment): Expression {
    const binding = resolve(name);
    const isSure = binding?.kind !== 'variable' && binding?.kind !== 'cell';
    if (isSure) return build.constant(binding !== undefined);
    const frames = this.environments.withOnly(this.operators.keep(name), environment, false);
    return primitive('%is-defined', [this.expander.quote(name), frames]);
  }

  /** Undefined for a call that needs no special treatment. */
  call(builtin: Builtin, form: List, environment: Environment): Expression | undefined {
    const { expander } = this;
    const operands = form.items.slice(1);
    const [first, second] = operands;
    const isAboutHere = operands.length === 1 || (operands.length === 2 && this.isHere(second));
    const withHere = (): Expression =>
      expander.builtins.call(
        builtin,
        [expander.expand(first, environment), this.here(form, environment)],
        form,
      );

    switch (builtin.name) {
      case 'current-environment':
        return operands.length === 0 ? this.here(form, environment) : undefined;
      case 'defined?': {
        if (!isAboutHere) {
          if (operands.length !== 2) return undefined;
          return primitive(
            '%is-defined',
            expander.expandAll(operands, environment),
            expander.origin(form),
          );
        }
        const name = this.fixedName(first);
        if (name) return this.isDefined(name, environment);
        // What is written out and is no symbol is an error in any environment.
        if ((this.quoted(first) ?? first).kind !== 'literal') return withHere();
        const key = expander.expand(first, environment);
        return primitive('%is-defined', [key, build.constant(false)], expander.origin(form));
      }
      case 'macroexpand':
      case 'macroexpand1': {
        if (!isAboutHere) return undefined;
        const source = !this.assumptions.macroEscapes && this.quoted(first);
        if (!source) return withHere();
        return expander.quote(
          expandHead(expander, source, environment, builtin.name === 'macroexpand'),
        );
      }
      case 'dict-ref':
      case 'dict-ref?':
      case 'dict-rebind!':
      case 'dict-bind!':
      case 'dict-set!':
        return this.entry(builtin, form, environment);
      case 'compile-environment!':
        return operands.every((each) => this.isHere(each))
          ? build.constant(UNSPECIFIED)
          : undefined;
      default:
        return undefined;
    }
  }

  /** `(dict-ref (current-environment) 'name)` and its kin. */
  private entry(builtin: Builtin, form: List, environment: Environment): Expression | undefined {
    const { expander } = this;
    const [, dictionary, ...others] = form.items;
    const name = this.isHere(dictionary) && this.fixedName(others[0]);
    if (!name) return undefined;
    const binding = resolve(name);
    const changes = builtin.name.endsWith('!');
    if (changes && binding?.kind !== 'variable') return undefined;
    // A probe asks only whether a macro is there, so that does not escape. Its pair can assign data.
    const isProbe = builtin.name === 'dict-ref?';
    const kind = binding?.kind === 'variable' && this.operators.of(binding).kind;
    const asked = isProbe && kind !== 'nlambda' ? this.operators.keep(name) : name;
    const isAssignable = changes || (isProbe && kind === 'unknown');
    const frames = this.environments.withOnly(asked, environment, isAssignable);
    return expander.builtins.call(
      builtin,
      [frames, ...expander.expandAll(others, environment)],
      form,
    );
  }
}

export function expandHead(
  expander: Expander,
  form: Syntax,
  environment: Environment,
  isRepeated: boolean,
): Syntax {
  if (isRepeated) return expander.withoutMacros(form, environment);
  const keyword = expander.keywordOf(form, environment);
  return keyword?.kind === 'macro' ? expander.transform(keyword, form as List, environment) : form;
}
