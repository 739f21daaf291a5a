/** The JavaScript for the runtime's services. Operands are `Value`s, and a result has the form of its type. */
import * as build from '../../ir/builders.ts';
import type { Service } from '../ir/operations.ts';
import { complexItem } from './complex.ts';
import { boxed, constantOf, truthValue, type Item } from './items.ts';
import type { Site } from './site.ts';

/** These give a JavaScript boolean. */
const TESTS = {
  isGiven: '$0 !== undefined',
  isCaughtBy: 'isCaughtBy($0, $1)',
  isSame: '$0 === $1',
  isAtMost: '$0 <= $1',
} satisfies Partial<Record<Service, string>>;

/** The others call the runtime's export of the same name. */
const TEMPLATES: Partial<Record<Service, string>> = {
  countPushed: 'Math.max($0 - $1, 0)',
  values: '[...$all]',
  list: 'new List($0)',
  arrayOfValues: 'inlineArray($0)',
  binaryString: 'new BString($0)',
  newBox: 'new LocalBox($0, $1)',
  readBox: '$0.get()',
  writeBox: '$0.value = $1',
  readReference: '$0.get()',
  writeReference: '$0.set($1)',
  invoke: '$0.invoke($1, $2)',
  redefine: '$0.invoke = $1',
  givenOr: '$0 !== undefined ? $0 : $1',
  expectations: 'state.expected',
  restoreExpectations: 'state.expected = $0',
  throwIfPending: '$0 && throwAgain($0)',
  notImplemented: 'raise(NOT_IMPLEMENTED, $0)',
  noUserBlock: "raise(SYNTAX_ERROR, 'No block for X_USERBLOCK')",
};

const isTest = (service: Service): service is keyof typeof TESTS => service in TESTS;

export function selectService(site: Site, service: Service, operands: Item[]): Item {
  const { type, origin } = site;
  const [first] = operands;
  switch (service) {
    case 'stackDepth':
      return site.result(
        constantOf(first) ? `stack.length + ${constantOf(first)}` : 'stack.length',
      );
    case 'imaginary':
      return complexItem([], build.constant(0), first.code);
    case 'asDouble':
      return { type, code: build.pureJavascript('asDouble($0)', [first.code]) };
    case 'concatenate': {
      const template = operands.map((_, at) => `$${at}`).join(' + ') || "''";
      return site.withLengthChecked(site.result(template, ...operands.map(({ code }) => code)));
    }
  }
  const values = operands.map(boxed);
  if (isTest(service)) return truthValue(site.js(TESTS[service], ...values), type);
  return {
    type,
    code: build.javascript(TEMPLATES[service] ?? `${service}(...$all)`, values, origin),
  };
}
