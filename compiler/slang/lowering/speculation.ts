/**
 * An array that comes out of a structure, a file or JavaScript has no known type. So a function that
 * indexes such a parameter in a loop starts by testing for the usual types, and calls its copy for them.
 */
import * as build from '../../ir/builders.ts';
import * as types from '../types.ts';
import { callDirectly } from './calls.ts';
import type { Context } from './context.ts';
import { leaveIf } from './flow.ts';
import { lowerReturn } from './functions.ts';
import { readVariable } from './variables.ts';

export function speculate(context: Context): void {
  const { definition, instance, unit } = context;
  const { parameters, hasLoop, usesCount } = definition;
  const isDoubtful = (at: number): boolean =>
    parameters[at].isIndexed && instance.operands[at] === types.ANY;
  if (
    !unit.optimizes ||
    unit.debugs ||
    !hasLoop ||
    usesCount ||
    !parameters.some((_, at) => isDoubtful(at))
  ) {
    return;
  }
  if (parameters.some(({ isBoxed }) => isBoxed)) return;
  for (const element of [types.DOUBLE, types.INT]) {
    const given = parameters.map((parameter) => readVariable(context, parameter));
    const guessed = given.map((item, at) =>
      isDoubtful(at) ? { ...item, type: types.arrayOf(element) } : item,
    );
    if (
      !unit.hasRoomFor(
        definition,
        guessed.map(({ type }) => type),
      )
    ) {
      return;
    }
    const tested = given.filter((_, at) => isDoubtful(at)).map(({ code }) => code);
    const tests = tested.map(
      (_, at) =>
        `$${at} instanceof NdArray && $${at}.element === ${types.RUNTIME_TYPES.get(element)}`,
    );
    leaveIf(context, build.pureJavascript(tests.join(' && '), tested), () => {
      guessed.forEach((item) => context.push(item));
      callDirectly(context, definition, parameters.length, context.qualifiers);
      lowerReturn(context);
    });
  }
}
