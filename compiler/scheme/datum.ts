/** Between syntax and the values that it stands for. */
import { printed } from '../../runtime/scheme/printer.ts';
import { SchemeSymbol, symbol } from '../../runtime/scheme/symbols.ts';
import { listOf, NIL, Pair, type Value } from '../../runtime/scheme/values.ts';
import type { Span } from '../source/file.ts';
import {
  identifier,
  list,
  literal,
  nameOf,
  vector,
  type Identifier,
  type Syntax,
} from './syntax.ts';

export interface DatumOptions {
  /** Called for each piece, so that a caller can give up on syntax that shares itself into a giant. */
  spend?(): void;
  symbolFor?(name: Identifier): SchemeSymbol;
  /** Told which syntax each new pair or vector came from. */
  made?(datum: Value, syntax: Syntax): void;
}

export function toDatum(root: Syntax, options: DatumOptions = {}): Value {
  function convert(syntax: Syntax): Value {
    options.spend?.();
    if (syntax.kind === 'literal') return syntax.value;
    if (syntax.kind === 'identifier') {
      return options.symbolFor?.(syntax) ?? symbol(nameOf(syntax.key));
    }
    if (syntax.datum) return syntax.datum;
    const items = syntax.items.map(convert);
    const datum =
      syntax.kind === 'vector' ? items : listOf(items, syntax.tail && convert(syntax.tail));
    if (datum !== NIL) options.made?.(datum, syntax);
    return datum;
  }
  return convert(root);
}

export function syntaxText(syntax: Syntax): string {
  return printed(toDatum(syntax), true);
}

export interface SyntaxOptions {
  span: Span | undefined;
  maxDepth: number;
  /** Quoting the syntax is to give back the very same pairs and vectors. */
  keepsData: boolean;
  spend?(): void;
  identifierFor(name: SchemeSymbol): Identifier | undefined;
  spanOf?(datum: Value): Span | undefined;
  checkLiteral?(value: Value): void;
}

/** Far along a list, marks at the powers of two are enough to find a cycle, and keep the set small. */
const isMarked = (position: number): boolean =>
  position < 4096 || (position & (position - 1)) === 0;

/** What is circular or very deep cannot be code, and is kept whole as a literal. */
export function toSyntax(root: Value, options: SyntaxOptions): Syntax {
  const open = new Set<Value>();
  function convert(datum: Value, depth: number): Syntax {
    options.spend?.();
    const span = options.spanOf?.(datum) ?? options.span;
    if (datum instanceof SchemeSymbol) {
      return options.identifierFor(datum) ?? identifier(datum.name, span);
    }
    if (datum === NIL) return list([], undefined, span);
    if (
      !(datum instanceof Pair || Array.isArray(datum)) ||
      open.has(datum) ||
      depth > options.maxDepth
    ) {
      options.checkLiteral?.(datum);
      return literal(datum, span);
    }
    const entered: Value[] = [];
    const items: Syntax[] = [];
    let rest: Value = datum;
    if (Array.isArray(datum)) {
      open.add((entered[0] = datum));
      for (const item of datum) items.push(convert(item, depth + 1));
    }
    for (; rest instanceof Pair && !open.has(rest); rest = rest.cdr) {
      if (isMarked(items.length)) {
        open.add(rest);
        entered.push(rest);
      }
      items.push(convert(rest.car, depth + 1));
    }
    const tail = rest === NIL || Array.isArray(datum) ? undefined : convert(rest, depth + 1);
    for (const container of entered) open.delete(container);
    const syntax = Array.isArray(datum) ? vector(items, span) : list(items, tail, span);
    return options.keepsData ? Object.assign(syntax, { datum }) : syntax;
  }
  return convert(root, 0);
}
