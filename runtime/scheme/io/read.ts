import { Table } from '#builtins';
import { TextReader } from '../../core/text-streams.ts';
import { signal } from '../control/errors.ts';
import { textReaderOf } from './input.ts';
import { currentInput, type Port } from './ports.ts';
import { DatumReader, type DatumBuilder } from './reader.ts';
import { string } from '../data/strings.ts';
import { symbol } from '../data/symbols.ts';
import { isPair, EOF, listOf, Unique, type Value } from '../values.ts';

/** Closes a cycle: puts `datum` wherever `placeholder` stands inside it. */
export function replacePlaceholder(datum: Value, placeholder: Value): void {
  const seen = new Table<Value, boolean>();
  const pending = [datum];
  const visit = (item: Value): Value => {
    if (item === placeholder) return datum;
    if ((isPair(item) || Array.isArray(item)) && !seen.has(item)) {
      seen.set(item, true);
      pending.push(item);
    }
    return item;
  };
  while (pending.length > 0) {
    const container = pending.pop()!;
    if (isPair(container)) {
      container.car = visit(container.car);
      container.cdr = visit(container.cdr);
    } else if (Array.isArray(container)) {
      container.forEach((item, index) => (container[index] = visit(item)));
    }
  }
}

const valueBuilder: DatumBuilder<Value> = {
  maxDepth: Infinity,
  atom: (value) => value,
  symbol: (name) => symbol(name),
  list: (items, tail) => listOf(items, tail),
  vector: (items) => items,
  placeholder: () => new Unique('#<placeholder>'),
  labelled: (datum, placeholder) => placeholder && replacePlaceholder(datum, placeholder),
  fail: (message, start) => signal('read', string(`read: ${message}, at offset`), [start]),
};

export function read(port: Value = currentInput()): Value {
  const reader = new DatumReader(textReaderOf('read', port), valueBuilder, (port as Port).foldCase);
  const datum = reader.read();
  (port as Port).foldCase = reader.foldCase;
  return datum ?? EOF;
}

/** Rebuilds a literal that has cycles or shared parts. */
export function readLiteral(text: string): Value {
  return new DatumReader(new TextReader(text), valueBuilder, false).read()!;
}
