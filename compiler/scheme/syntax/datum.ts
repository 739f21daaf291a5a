/** Between syntax and the values that it stands for. */
import { printed } from '../../../runtime/scheme/io/printer.ts';
import { SchemeSymbol, symbol } from '../../../runtime/scheme/data/symbols.ts';
import { isPair, listOf, NIL, type Value } from '../../../runtime/scheme/values.ts';
import type { Span } from '../../source/file.ts';
import {
  identifier,
  keyOf,
  list,
  literal,
  symbolOf,
  vector,
  type Identifier,
  type List,
  type Syntax,
  type Vector,
} from './objects.ts';
import { NO_SCOPES } from './scopes.ts';

export interface DatumOptions {
  /** Called for each piece, so that a caller can give up on syntax that shares itself into a giant. */
  spend?(): void;
  /** A symbol from `gensym` stays the very same one, as it can in code for this process. */
  keepsUninterned?: boolean;
  /** For a caller that keeps track of scopes. */
  symbolFor?(name: Identifier): SchemeSymbol;
  /** Told which syntax each new pair or vector came from. */
  made?(datum: Value, syntax: List | Vector): void;
}

export function toDatum(syntax: Syntax, options: DatumOptions = {}): Value {
  options.spend?.();
  if (syntax.kind === 'literal') return syntax.value;
  if (syntax.kind === 'identifier') {
    if (options.symbolFor) return options.symbolFor(syntax);
    return options.keepsUninterned ? symbolOf(syntax.key) : symbol(syntax.name);
  }
  if (syntax.datum) return syntax.datum;
  const parts = options.symbolFor ? syntax.items : syntax.bareItems;
  const items = parts.map((item) => toDatum(item, options));
  const tail = syntax.bareTail && toDatum(syntax.bareTail, options);
  const datum = syntax.kind === 'vector' ? items : listOf(items, tail);
  if (datum !== NIL) options.made?.(datum, syntax);
  return datum;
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
  /** Without it, identifiers have no scopes. `written` is the place of this very occurrence, if that is known. */
  identifierFor?(name: SchemeSymbol, written: Span | undefined): Identifier;
  /** The syntax that a pair or a vector was made from. */
  sourceOf?(datum: Value): List | Vector | undefined;
  checkLiteral?(value: Value): void;
}

/** Far along a list, marks at the powers of two are enough to find a cycle, and keep the set small. */
const isMarked = (position: number): boolean =>
  position < 4096 || (position & (position - 1)) === 0;

/** What is circular or very deep cannot be code, and is kept whole as a literal. */
export function toSyntax(root: Value, options: SyntaxOptions): Syntax {
  const open = new Set<Value>();
  function convert(datum: Value, depth: number, replaced?: Syntax): Syntax {
    options.spend?.();
    if (datum instanceof SchemeSymbol) {
      const isSame = replaced?.kind === 'identifier' && replaced.name === datum.name;
      return (
        options.identifierFor?.(datum, isSame ? replaced.span : undefined) ??
        identifier(keyOf(datum), NO_SCOPES, options.span)
      );
    }
    const source = options.sourceOf?.(datum);
    const span = source?.span ?? options.span;
    if (datum === NIL) return list([], undefined, span);
    if (!(isPair(datum) || Array.isArray(datum)) || open.has(datum) || depth > options.maxDepth) {
      options.checkLiteral?.(datum);
      return literal(datum, span);
    }
    const entered: Value[] = [];
    const items: Syntax[] = [];
    const add = (item: Value): number =>
      items.push(convert(item, depth + 1, source?.bareItems[items.length]));
    let rest: Value = datum;
    if (Array.isArray(datum)) {
      open.add((entered[0] = datum));
      for (const item of datum) add(item);
    }
    for (; isPair(rest) && !open.has(rest); rest = rest.cdr) {
      if (isMarked(items.length)) {
        open.add(rest);
        entered.push(rest);
      }
      add(rest.car);
    }
    const tail = rest === NIL || Array.isArray(datum) ? undefined : convert(rest, depth + 1);
    for (const container of entered) open.delete(container);
    const syntax = Array.isArray(datum) ? vector(items, span) : list(items, tail, span);
    return options.keepsData ? Object.assign(syntax, { datum }) : syntax;
  }
  return convert(root, 0);
}
