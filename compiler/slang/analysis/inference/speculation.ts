/**
 * An array that comes out of a list, a file or JavaScript has no known type. So a function that indexes such a
 * parameter in a loop starts by testing for the usual types, and calls its copy for them.
 */
import * as ir from '../../ir/builders.ts';
import { Slot, Temporary, type Expression, type Statement } from '../../ir/nodes.ts';
import * as types from '../../types/type.ts';
import type { Inference } from './context.ts';

const USUAL_ELEMENTS = [types.DOUBLE, types.INT];

function returning(call: Expression, results: number | undefined): Statement[] {
  if (results === 1) return [{ kind: 'return', values: [call] }];
  if (!results) return [ir.effect(call), { kind: 'return', values: [] }];
  const temporaries = Array.from({ length: results }, () => new Temporary('result'));
  return [
    { kind: 'receive', temporaries, types: [], value: call },
    { kind: 'return', values: temporaries.map((each) => ir.use(each)) },
  ];
}

/** The statements, with no types yet, that go before the instance's body. */
export function speculativeCalls({ instance, instances }: Inference): Statement[] {
  const { routine } = instance;
  const { span, hasLoop, usesCount } = routine.definition;
  const { operands, qualifiers } = routine.code;
  if (!instances.options.speculates || !hasLoop || usesCount) return [];
  if (!operands.every((operand) => operand instanceof Slot)) return [];
  const given = instance.operands.map(({ type }) => type);
  const isDoubtful = operands.map(
    ({ binding }, at) =>
      binding?.kind === 'local' &&
      binding.isIndexed &&
      types.mayBe(given[at], types.ARRAYS) &&
      !types.isSingle(given[at]),
  );
  const doubtful = operands.filter((_, at) => isDoubtful[at]).map((slot) => ir.read(slot, span));
  if (doubtful.length === 0) return [];

  return USUAL_ELEMENTS.flatMap((element): Statement[] => {
    const type = types.arrayOf(element);
    const mayHold = given.every(
      (each, at) => !isDoubtful[at] || types.mayBe(each.element!, element),
    );
    const guessed = given.map((each, at) => (isDoubtful[at] ? type : each));
    if (!mayHold || !instances.hasRoomFor(routine, guessed)) return [];
    // The copy is made now, before anything else can take the room.
    instances.instanceFor(routine, guessed);
    const values = operands.map((slot, at) =>
      isDoubtful[at]
        ? ir.apply({ op: 'assume', type }, [ir.read(slot, span)], span)
        : ir.read(slot, span),
    );
    const call = ir.apply(
      { op: 'call', routine },
      qualifiers ? [...values, ir.use(qualifiers)] : values,
      span,
    );
    const test = ir.apply({ op: 'are-arrays', element }, doubtful, span);
    return [{ kind: 'if', test, then: returning(call, routine.effect.results), otherwise: [] }];
  });
}
