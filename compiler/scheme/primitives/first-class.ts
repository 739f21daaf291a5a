/** The source of every primitive's first-class procedure, written from its declaration. */
import { arityOf } from './calls.ts';
import { PRIMITIVES, type SchemePrimitive } from './index.ts';

function clausesOf(primitive: SchemePrimitive): string[] {
  const { takes, rest, variadic } = primitive.declaration;
  const { least, most } = arityOf(primitive);
  const name = `core:${primitive.name}`;
  const names = (count: number): string => ['a', 'b', 'c', 'd', 'e'].slice(0, count).join(' ');
  const exactly = (count: number): string => `((${names(count)}) (${name} ${names(count)}))`;
  const upTo = (last: number): string[] =>
    Array.from({ length: last - least + 1 }, (_, extra) => exactly(least + extra));

  if (rest) {
    const formals = takes.length === 0 ? 'rest' : `(${names(takes.length)} . rest)`;
    return [`(${formals} (core:%spread ${name} ${names(takes.length)} (core:list->vector rest)))`];
  }
  if (!variadic) return upTo(most);
  const loop =
    variadic.kind === 'fold'
      ? `(core:let loop ((a (${name} a b)) (rest rest))
           (core:if (core:pair? rest) (loop (${name} a (core:car rest)) (core:cdr rest)) a))`
      : `(core:let loop ((holds (${name} a b)) (b b) (rest rest))
           (core:if (core:pair? rest)
                    (loop (core:and (${name} b (core:car rest)) holds) (core:car rest) (core:cdr rest))
                    holds))`;
  return [...upTo(2).reverse(), `((a b . rest) ${loop})`];
}

export function firstClassSource(): string {
  const primitives = [...PRIMITIVES.values()].filter(({ name }) => !name.startsWith('%'));
  const definitions = primitives.map(
    (primitive) =>
      `(core:define ${primitive.name} (core:case-lambda ${clausesOf(primitive).join(' ')}))`,
  );
  return `(define-library (cellc first-class)
    (export ${primitives.map(({ name }) => name).join(' ')})
    (import (prefix (cellc core) core:))
    (begin ${definitions.join('\n')}))`;
}
