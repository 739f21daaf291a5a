/** Answers the preprocessor's questions at compile time. */
import type { Span } from '../../source/file.ts';
import { bookmarkAt } from '../syntax/lexer.ts';
import { Parser } from '../syntax/parser.ts';
import type { Conditions } from '../syntax/preprocessor.ts';
import { Definition } from './bindings.ts';
import { knownValue, type Known } from './known-values.ts';
import { definitionKindOf } from '../intrinsics/index.ts';
import type { Reader, Reading } from './reading.ts';
import { Resolver } from './resolver.ts';
import { splitName } from './scope.ts';

/** `noteLookUp` is told of each name that an answer depends on. */
export function conditionsOf(
  reader: Reader,
  reading: Reading,
  noteLookUp: (name: string, namespace: string | undefined, span: Span) => void,
): Conditions {
  const { options, dynamism, presences, faults, symbols } = reader;
  const guess = (what: string, span: Span): true => {
    dynamism.guess(what, span);
    faults.noteGuess(span.file);
    return true;
  };

  /** Undefined if it shows only at run time. */
  const kindOf = (written: string, span: Span): number | undefined => {
    const [name, namespace] = splitName(written);
    const binding = reading.scope.find(name, namespace);
    dynamism.askedNames.add(name);
    noteLookUp(name, namespace, span);
    symbols?.mentioned(written, binding, span);
    if (!binding && dynamism.mayDeclare) faults.noteGuess(span.file);
    if (!binding || presences.find(binding)?.points.length === 0) return 0;
    const isCertain = presences.isCertain(binding, reading.topLevel.region);
    return isCertain || presences.hiders.has(binding) ? definitionKindOf(binding) : undefined;
  };

  const valueOf = (code: Span): Known => {
    let isSound = true;
    const onFault = (): void => void (isSound = false);
    const range = { from: bookmarkAt(code.start), end: code.end, onFault };
    const parser = new Parser(code.file, conditions, options.limits.nesting, range);
    const statement = parser.next();
    if (statement?.kind !== 'expressions' || statement.items.length !== 1 || parser.next()) {
      return undefined;
    }
    const within = new Definition(undefined, code, reading.scope);
    const inspect = symbols && symbols.inspect.bind(symbols);
    new Resolver(reading.scope, within, {
      declaresOnAssignment: () => false,
      fault: onFault,
      ...(inspect && { inspect }),
    }).resolve(statement);
    if (!isSound) return undefined;
    const { topLevel } = reading;
    const asker = {
      region: topLevel.region,
      topLevel: topLevel.code,
      mayRunLater: !topLevel.isMain,
    };
    return knownValue(statement.items[0], {
      pathOf: options.pathOf,
      valueOfVariable: (variable) =>
        variable.kind === 'global' && topLevel.isMain
          ? reader.variables.valueOf(variable, asker)
          : undefined,
      answer: (question, [written, ...others]) =>
        question === 'is_defined' && typeof written === 'string' && others.length === 0
          ? kindOf(written.includes('->') ? written : `Global->${written}`, code)
          : undefined,
    });
  };

  const conditions: Conditions = {
    isUtf8: options.isUtf8,
    features: options.features,
    exists: (name, span) => {
      const kind = kindOf(name, span);
      return kind === undefined
        ? guess(`#ifexists ${name}, which may not be loaded,`, span)
        : kind !== 0;
    },
    holds: (code) => {
      const value = valueOf(code);
      return typeof value === 'number' ? value !== 0 : guess('this condition', code);
    },
    matchesEnvironment: (name, _, span) => guess(`#if$${name}`, span),
  };
  return conditions;
}
