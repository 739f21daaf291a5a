/** `parse`, with rules that are written in place. */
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

/** For input of one kind: a block, or else text. The same rules mean something else for each. */
function parseAs(call: Call, native: Native, input: Expression, inputType: types.Type): Expression {
  const { walker, site, args } = call;
  const [, written, matchesCase] = args;
  const { block } = written;
  const inBlock = inputType === types.BLOCK;
  const isRule = (rules: SourceBlock, index: number): boolean =>
    !(placeOf(walker, rules, index).known.type & types.INT);
  if (block && areCompilable(block, inBlock, isRule)) {
    const rules = readRules({ walker, inputType, isValue: false }, block);
    return {
      kind: 'parse',
      type: types.LOGIC,
      callees: undefined,
      input,
      matchesCase: matchesCase.value(),
      rules,
      site,
    };
  }
  const names = walker.program.hints[inBlock ? 'blockRules' : 'rules'];
  const name = site.block.items[written.index];
  if (isWord(name)) names.add(name.atom.key);
  block?.forEachWord(({ atom }) => names.add(atom.key));
  return interpreted(call, native, input);
}

export const parse: Form = (call, native) => {
  const { walker, args } = call;
  const source = args[0].value();
  const textType = source.type & (types.TEXT | types.OTHER);
  const mayBeBlock = (source.type & types.BLOCK) !== 0;
  if (!textType && !mayBeBlock && source.type !== 0) return interpreted(call, native, source);
  if (!args[1].block) {
    const name = call.site.block.items[args[1].index];
    if (isWord(name) && mayBeBlock) walker.program.hints.blockRules.add(name.atom.key);
    return parseAs(call, native, source, textType || source.type & types.BLOCK);
  }
  const { bind, use } = hold(source, 'input');
  const parsing = (type: types.Type) => (): Expression => parseAs(call, native, use(), type);
  if (!mayBeBlock || !textType) {
    return after([bind], parsing(textType || source.type & types.BLOCK)());
  }
  const [forBlock, forText] = walker.flow.either(parsing(types.BLOCK), parsing(textType));
  return after([bind], choice(operation(types.LOGIC, 'isBlock', [use()]), forBlock, forText));
};
