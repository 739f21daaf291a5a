/** `er-macro-transformer` and `define-macro`: macros that are procedures from data to data. */
import { wrongType } from '../../../../runtime/scheme/control/errors.ts';
import { abbreviated } from '../../../../runtime/scheme/io/printer.ts';
import { SchemeSymbol } from '../../../../runtime/scheme/data/symbols.ts';
import { NIL, type Value } from '../../../../runtime/scheme/values.ts';
import type { Span } from '../../../source/file.ts';
import { toDatum, toSyntax } from '../../syntax/datum.ts';
import {
  identifier,
  IdentifierMap,
  keyOf,
  symbolOf,
  type Identifier,
  type List,
  type Syntax,
  type Vector,
} from '../../syntax/objects.ts';
import * as T from '../../types.ts';
import { meanTheSame, type Environment, type Macro } from '../bindings.ts';
import type { Transformer } from './transformer.ts';
import type { MacroUse } from './use.ts';

/**
 * Turns the syntax of one macro use into data, and the result back. An identifier that a macro introduced becomes an
 * uninterned symbol. Any other symbol in the result means what it would if it were written at the use.
 */
export class Exchange {
  private readonly identifiers = new Map<SchemeSymbol, Identifier>();
  private readonly symbols = new IdentifierMap<SchemeSymbol>();
  private readonly spans = new Map<SchemeSymbol, Span | undefined>();
  private readonly sources = new Map<Value, List | Vector>();

  constructor(private readonly use: MacroUse) {}

  symbolFor(name: Identifier): SchemeSymbol {
    if (!name.scopes.isIntroduced) return symbolOf(name.key);
    let symbol = this.symbols.get(name);
    if (!symbol) {
      this.symbols.set(name, (symbol = new SchemeSymbol(name.name)));
      this.identifiers.set(symbol, name);
    }
    return symbol;
  }

  /** `environment` is where a symbol that stands for no identifier is taken to be written. */
  identifierFor(
    name: SchemeSymbol,
    environment = this.use.environment,
    written?: Span,
  ): Identifier {
    const span = written ?? this.spans.get(name) ?? this.use.form.span;
    const known = this.identifiers.get(name);
    return identifier(known?.key ?? keyOf(name), (known ?? environment).scopes, span);
  }

  datumOf(syntax: Syntax): Value {
    return toDatum(syntax, {
      spend: () => this.use.expander.budget.spend(),
      symbolFor: (name) => {
        const symbol = this.symbolFor(name);
        if (!this.spans.has(symbol)) this.spans.set(symbol, name.span);
        return symbol;
      },
      made: (datum, source) => this.sources.set(datum, source),
    });
  }

  /** The operands, for a macro that does not see its own keyword. */
  operands(): Value[] {
    const { expander, form } = this.use;
    if (form.tail) {
      expander.faults.refuse('bad-form', 'a use of this macro cannot have a dot', form);
    }
    return form.items.slice(1).map((item) => this.datumOf(item));
  }

  refuseValue(value: Value): never {
    const message = `the macro's expansion contains ${abbreviated(value) || 'no value'}, which is not syntax`;
    return this.use.expander.faults.refuse('macro-error', message, this.use.form);
  }

  /** `check` is given each part of the expansion that has no written form. */
  syntaxOf(expansion: Value, check: (value: Value) => void): Syntax {
    const { expander, form, environment } = this.use;
    return toSyntax(expansion, {
      span: expander.faults.spanOf(form),
      maxDepth: 2 * expander.world.settings.limits.nesting,
      keepsData: false,
      spend: () => expander.budget.spend(),
      identifierFor: (name, written) => this.identifierFor(name, environment, written),
      sourceOf: (datum) => this.sources.get(datum),
      checkLiteral(value) {
        if (T.typeOfValue(value) & (T.PROCEDURE | T.OTHER)) check(value);
      },
    });
  }

  call(procedure: Value, operands: Value[]): Syntax {
    const { expander, form } = this.use;
    const expansion = expander.compileTime.call(procedure, operands, form);
    return this.syntaxOf(expansion, (value) => this.refuseValue(value));
  }
}

export function unhygienicMacro(transformer: Transformer): Macro {
  return {
    kind: 'macro',
    transform(use) {
      const exchange = new Exchange(use);
      const operands = exchange.operands();
      return exchange.call(transformer.procedure(use.expander), operands);
    },
  };
}

export function explicitRenamingMacro(transformer: Transformer, home: Environment): Macro {
  return {
    kind: 'macro',
    transform(use) {
      const exchange = new Exchange(use);
      const rename = (_fuel: number, name: Value = NIL): Value =>
        name instanceof SchemeSymbol
          ? exchange.symbolFor(use.introduce(exchange.identifierFor(name, home)))
          : wrongType('rename', 'a symbol', name);
      const compare = (_fuel: number, a: Value, b: Value): boolean =>
        a instanceof SchemeSymbol && b instanceof SchemeSymbol
          ? meanTheSame(exchange.identifierFor(a), exchange.identifierFor(b))
          : a === b;
      const procedure = transformer.procedure(use.expander);
      return exchange.call(procedure, [exchange.datumOf(use.form), rename, compare]);
    },
  };
}
