/** `er-macro-transformer` and `define-macro`: macros that are procedures from data to data. */
import { wrongType } from '../../runtime/scheme/errors.ts';
import { makeCell } from '../../runtime/scheme/evaluation.ts';
import { abbreviated } from '../../runtime/scheme/printer.ts';
import { SchemeSymbol, symbol } from '../../runtime/scheme/symbols.ts';
import { listOf, type Value } from '../../runtime/scheme/values.ts';
import type { Span } from '../source/file.ts';
import type { Transformer } from './compile-time.ts';
import { toDatum, toSyntax } from './datum.ts';
import type { Expander } from './expander.ts';
import { meanTheSame, type Macro, type Scope } from './scope.ts';
import { Alias, identifier, type Identifier, type Key, type List, type Syntax } from './syntax.ts';
import * as T from './types.ts';

/** One use of a macro. To its procedure an alias is an uninterned symbol. */
export class Exchange {
  private readonly keys = new Map<SchemeSymbol, Key>();
  private readonly symbols = new Map<Key, SchemeSymbol>();
  private readonly spans = new Map<Value, Span | undefined>();

  constructor(
    private readonly expander: Expander,
    private readonly form: List,
    private readonly scope: Scope,
  ) {}

  symbolFor(key: Key): SchemeSymbol {
    if (typeof key === 'string') return symbol(key);
    if (!this.symbols.has(key)) {
      this.symbols.set(key, new SchemeSymbol(key.name));
      this.keys.set(this.symbols.get(key)!, key);
    }
    return this.symbols.get(key)!;
  }

  identifierFor(name: SchemeSymbol): Identifier {
    const key = this.keys.get(name) ?? this.expander.world.keyFor(name, this.scope);
    return identifier(key, this.spans.get(name) ?? this.form.span);
  }

  datumOf(syntax: Syntax): Value {
    return toDatum(syntax, {
      spend: () => this.expander.spend(),
      symbolFor: ({ key, span }) => {
        const name = this.symbolFor(key);
        if (!this.spans.has(name)) this.spans.set(name, span);
        return name;
      },
      made: (datum, { span }) => this.spans.set(datum, span),
    });
  }

  /** The operands, for a macro that does not see its own keyword. */
  operands(): Value[] {
    const { expander, form } = this;
    if (form.tail) expander.refuse('bad-form', 'a use of this macro cannot have a dot', form);
    return form.items.slice(1).map((item) => this.datumOf(item));
  }

  refuseValue(value: Value): never {
    const message = `the macro's expansion contains ${abbreviated(value) || 'no value'}, which is not syntax`;
    return this.expander.refuse('macro-error', message, this.form);
  }

  /** `check` is given each part of the expansion that has no written form. */
  syntaxOf(expansion: Value, check: (value: Value) => void): Syntax {
    const { expander, form } = this;
    return toSyntax(expansion, {
      span: expander.spanOf(form),
      maxDepth: 2 * expander.limits.nesting,
      keepsData: false,
      spend: () => expander.spend(),
      identifierFor: (name) => this.identifierFor(name),
      spanOf: (datum) => this.spans.get(datum),
      checkLiteral(value) {
        if (T.typeOfValue(value) & (T.PROCEDURE | T.OTHER)) check(value);
      },
    });
  }

  call(procedure: Value, operands: Value[]): Syntax {
    const expansion = this.expander.compileTime.call(procedure, operands, this.form);
    return this.syntaxOf(expansion, (value) => this.refuseValue(value));
  }
}

/** The procedure is made at the macro's first use, by when the helpers below it are defined too. */
export function lazily(source: Syntax, home: Scope, name?: string): (expander: Expander) => Value {
  const transformer: Transformer = {
    source,
    cell: makeCell(),
    expand: (expander) => expander.expand(source, home, name),
  };
  let making = false;
  return (expander) => {
    if (making) expander.refuse('macro-error', 'this transformer needs its own macro', source);
    making = true;
    try {
      return expander.compileTime.procedureOf(transformer);
    } finally {
      making = false;
    }
  };
}

export function unhygienicMacro(source: Syntax, home: Scope, name: string): Macro {
  const procedure = lazily(source, home, name);
  return {
    kind: 'macro',
    transform(expander, form, scope) {
      const exchange = new Exchange(expander, form, scope);
      const operands = exchange.operands();
      return exchange.call(procedure(expander), operands);
    },
  };
}

export function explicitRenamingMacro(source: Syntax, home: Scope): Macro {
  const procedure = lazily(source, home);
  return {
    kind: 'macro',
    transform(expander, form, scope) {
      const exchange = new Exchange(expander, form, scope);
      const aliases = new Map<Value, Alias>();
      const rename = (_fuel: number, name: Value = listOf([])): Value => {
        if (!(name instanceof SchemeSymbol)) return wrongType('rename', 'a symbol', name);
        if (!aliases.has(name)) {
          aliases.set(name, new Alias(exchange.identifierFor(name).key, home));
        }
        return exchange.symbolFor(aliases.get(name)!);
      };
      const compare = (_fuel: number, a: Value, b: Value): boolean =>
        a instanceof SchemeSymbol && b instanceof SchemeSymbol
          ? meanTheSame(exchange.identifierFor(a), scope, exchange.identifierFor(b), scope)
          : a === b;
      return exchange.call(procedure(expander), [exchange.datumOf(form), rename, compare]);
    },
  };
}
