/** `parse`, with rules for text that are written in place. */
import { isWord } from '../../../../runtime/boron/types/words.ts';
import type { Native } from '../../builtins.ts';
import type { SourceBlock } from '../../syntax/blocks.ts';
import type { Call } from '../arguments.ts';
import { after, choice, hold, operation } from '../builders.ts';
import { areCompilable, haveNamedRule } from '../compilable-rules.ts';
import { rulesLiteral } from '../literals.ts';
import { callNative, type Form } from '../natives.ts';
import { placeOf } from '../resolution.ts';
import { readRules } from '../rules.ts';
import type { Expression } from '../tree.ts';
import * as types from '../types.ts';

/** The input is never evaluated, so only a rule that comes from a word can be of unknown origin. */
function interpreted(call: Call, native: Native, input: Expression): Expression {
  const { walker, args, options } = call;
  const { block } = args[1];
  const operands = [input, block ? rulesLiteral(walker, block) : args[1].value()];
  for (const operand of operands) walker.program.traits.lose(operand);
  if (options.length > 0) operands.push(args[2].value());
  return callNative(call, native, operands, !block || haveNamedRule(block));
}

export const parse: Form = (call, native) => {
  const { walker, site, args } = call;
  const [given, written, matchesCase] = args;
  const { block } = written;
  const { hints } = walker.program;
  const source = given.value();
  const textType = source.type & (types.TEXT | types.OTHER);
  if (!textType && source.type !== 0) return interpreted(call, native, source);
  const isRule = (rules: SourceBlock, index: number): boolean =>
    !(placeOf(walker, rules, index).known.type & types.INT);
  if (!block || !areCompilable(block, isRule)) {
    const name = site.block.items[written.index];
    if (isWord(name)) hints.rules.add(name.atom.key);
    block?.forEachWord(({ atom }) => hints.rules.add(atom.key));
    return interpreted(call, native, source);
  }
  const { bind, use } = hold(source, 'input');
  const compiled = (): Expression => ({
    kind: 'parse',
    type: types.LOGIC,
    callees: undefined,
    input: use(),
    matchesCase: matchesCase.value(),
    rules: readRules({ walker, inputType: textType, isValue: false }, block),
    site,
  });
  if (!(source.type & types.BLOCK)) return after([bind], compiled());

  // The same rules mean something else for a block.
  const [forBlock, forText] = walker.flow.either(() => interpreted(call, native, use()), compiled);
  return after([bind], choice(operation(types.LOGIC, 'isBlock', [use()]), forBlock, forText));
};
