/** Tells an editor what inference finds of each variable: `integer`, `list | #f`, `(list any) -> boolean`. */
import * as build from '../../ir/builders.ts';
import { isOnlyCalled, takeCensus } from '../../ir/census.ts';
import { Copier } from '../../ir/copying.ts';
import { NEVER, type Lambda, type Module, type Type, type Variable } from '../../ir/nodes.ts';
import { walk } from '../../ir/traversal.ts';
import { inferTypes } from '../../passes/types.ts';
import * as T from '../types.ts';
import type { References } from './references.ts';

const NUMBERS: [string, Type][] = [
  ['integer', T.INTEGER],
  ['rational', T.RATIONAL],
  ['flonum', T.FLONUM],
  ['real', T.REAL],
  ['number', T.NUMBER],
];

/** Of two that overlap, the wider comes first. */
const KINDS: [string, Type][] = [
  ['list', T.LIST],
  ['pair', T.PAIR],
  ['null', T.NULL],
  ['symbol', T.SYMBOL],
  ['string', T.STRING],
  ['char', T.CHAR],
  ['vector', T.VECTOR],
  ['bytevector', T.BYTEVECTOR],
  ['procedure', T.PROCEDURE],
  ['record', T.RECORD],
  ['object', T.OTHER],
  ['eof', T.EOF],
  ['unspecified', T.UNSPECIFIED],
  ['boolean', T.BOOLEAN],
  ['#t', T.TRUE],
  ['#f', T.FALSE],
];

const MOST_ALTERNATIVES = 4;

function describe(type: Type): string {
  const number = type & T.NUMBER && NUMBERS.find(([, bits]) => T.isWithin(type & T.NUMBER, bits));
  const words = number ? [number[0]] : [];
  for (const [word, bits] of KINDS) {
    if (!T.isWithin(bits, type)) continue;
    words.push(word);
    type &= ~bits;
  }
  return words.length === 0 || words.length > MOST_ALTERNATIVES ? 'any' : words.join(' | ');
}

function signature({ parameters, resultType }: Lambda, hasRest = false): string {
  const words = parameters.map(({ type }) => describe(type));
  if (hasRest) words[words.length - 1] = 'any ...';
  return `(${words.join(', ')}) -> ${resultType === NEVER ? 'never' : describe(resultType)}`;
}

function typeText({ definition, type }: Variable): string {
  if (!definition) return describe(type);
  if (definition.kind === 'lambda') return signature(definition);
  const clauses = definition.clauses.map(({ target, rest }) =>
    signature(target.definition as Lambda, rest),
  );
  return clauses.join('; ') || 'procedure';
}

class Tracker extends Copier {
  copyOf(variable: Variable): Variable | undefined {
    return this.variables.get(variable);
  }
}

export function recordTypes(original: Module, { variables, recorder }: References): void {
  const tracker = new Tracker();
  const module = build.moduleOf(tracker.expression(original.main.body), original.reentrant);
  const topLevel = new Set(
    [...variables.keys()].map((each) => each.global && tracker.copyOf(each)),
  );
  takeCensus(module);
  walk(module.main.body, (node) => {
    if (node.kind !== 'functions') return;
    for (const { variable, callable } of node.definitions) {
      if (callable.kind !== 'lambda') continue;
      // The calls in sight say nothing of those that are yet to be written.
      const isOpen = topLevel.has(variable) || variable.calls === 0 || !isOnlyCalled(variable);
      if (isOpen) callable.entry = 'escaping';
    }
  });
  inferTypes(module, T.LATTICE);
  for (const [variable, binding] of variables) {
    const copy = tracker.copyOf(variable);
    if (copy) recorder.setType(binding, typeText(copy));
  }
}
