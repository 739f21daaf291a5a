/** `parse`, with rules for text that are written in place. Its actions are inlined between the steps. */
import { isWord } from '../../../runtime/boron/types/words.ts';
import * as build from '../../ir/builders.ts';
import { keyOf, type Node } from '../source.ts';
import * as types from '../types.ts';
import { held } from './control.ts';
import { callNative, type Form } from './natives.ts';
import { placeOf } from './resolution.ts';
import { isCompilable, RuleCompiler } from './rules.ts';
import { after, boxedValue, choice, reading, runtime, type Lowered } from './values.ts';

export const lowerParse: Form = (call, native) => {
  const {
    unit,
    origin,
    args: [given, rules, matchesCase],
  } = call;
  const { block } = rules;
  const source = given.value();
  const { program } = unit;
  if (!(source.type & (types.TEXT | types.OTHER) || source.type === 0)) return undefined;
  const isRule = (node: Node, index: number): boolean =>
    !(placeOf(unit, node, index).known.type & types.INT);
  if (!block || !isCompilable(block, isRule)) {
    const name = call.node.items[rules.index];
    if (isWord(name)) program.include(program.ruleNames, keyOf(name));
    block?.forEachWord(({ atom }) => program.include(program.ruleNames, atom.key));
    return undefined;
  }
  const [bind, input] = held(source, 'input');

  function compiled(): Lowered {
    const compiler = new RuleCompiler(unit, source.type & (types.TEXT | types.OTHER));
    const { parser, at } = compiler;
    const code = compiler.rules(block!);
    return boxedValue(types.LOGIC, () =>
      build.block(
        [
          build.bind(
            parser,
            runtime('parserOf', [input.emit('boxed'), matchesCase.value().emit('boxed')], origin),
          ),
          build.bind(at, reading('$0.input.index', [build.reference(parser)])),
          ...compiler.refresh(build.bind),
          code(),
        ],
        runtime('hasReachedEnd', build.references([parser, at])),
      ),
    );
  }

  // The same rules mean something else for a block.
  const interpreted = (): Lowered =>
    callNative(call, native, [input, rules.value(), matchesCase.value()]);
  const isBlock = boxedValue(types.LOGIC, () => runtime('isBlock', [input.emit('boxed')]));
  return after(
    () => [bind()],
    source.type & types.BLOCK
      ? choice(isBlock, ...unit.flow.either(interpreted, compiled))
      : compiled(),
  );
};
