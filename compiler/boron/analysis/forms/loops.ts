/** Loops whose blocks are written in place. */
import { rangeOf } from '../../../../runtime/boron/natives/loops.ts';
import { isWord, type Word } from '../../../../runtime/boron/types/words.ts';
import type { Site, SourceBlock } from '../../syntax/blocks.ts';
import type { Argument, Call } from '../arguments.ts';
import { elementType, type Form } from '../natives.ts';
import { assign, load } from '../places.ts';
import { placeOf } from '../resolution.ts';
import type { Scope } from '../scopes.ts';
import { readBlock } from '../sequences.ts';
import type { Assignment, Expression, LoopControl } from '../tree.ts';
import * as types from '../types.ts';
import { isWithin, ofType, type Known } from '../types.ts';
import type { Walker } from '../walker.ts';

/** `head` analyses what starts a turn, and gives what analyses its end. */
function loop(
  { walker, site }: Call,
  block: SourceBlock,
  head: () => () => LoopControl,
): Expression {
  const { flow } = walker;
  const target = { isBroken: false };
  return walker.within({ repeats: true }, () =>
    flow.repeatedly(() => {
      const tail = head();
      const { calls } = flow;
      const body = flow.maybe(() =>
        walker.within({ loop: target }, () => readBlock(walker, block)),
      );
      const catchesBreak = flow.calls > calls && walker.mayMeet('breaks');
      const control = tail();
      const endsFalse = control.kind === 'while' && !target.isBroken && !catchesBreak;
      const hasOwnValue = endsFalse || control.kind === 'map';
      let type = types.LOGIC;
      if (control.kind === 'map') type = control.series.type & types.SERIES;
      else if (!endsFalse) type = walker.program.traits.anything;
      const callees = undefined;
      return {
        kind: 'loop',
        type,
        callees,
        control,
        body,
        target,
        catchesBreak,
        hasOwnValue,
        site,
      };
    }),
  );
}

/** For a loop that does nothing with words at the end of a turn. */
function simpleLoop(call: Call, block: SourceBlock, head: () => LoopControl): Expression {
  return loop(call, block, () => {
    const control = head();
    return () => control;
  });
}

function assignWord(walker: Walker, { block, index }: Site, known: Known): Assignment {
  return assign(walker, placeOf(walker, block, index, true), known);
}

const whileLoop: Form = (call) => {
  const [{ block: test }, { block: body }] = call.args;
  if (!test || !body) return undefined;
  return simpleLoop(call, body, () => ({ kind: 'while', test: readBlock(call.walker, test) }));
};

const countedLoop: Form = (call) => {
  const { walker, args } = call;
  const [{ block }, { block: body }] = args;
  if (!body) return undefined;
  if (!block) {
    const limit = args[0].value();
    // A block may name a counter.
    if (limit.type & types.BLOCK) walker.program.traits.add('evaluates');
    if (!isWithin(limit.type, types.INT)) walker.flow.epoch++;
    return simpleLoop(call, body, () => ({ kind: 'count', limit }));
  }
  walker.dependOn(block);
  const range = rangeOf(block.items);
  const index = range.counter;
  return simpleLoop(call, body, () => ({
    kind: 'range',
    range,
    counter:
      index === undefined ? undefined : assignWord(walker, { block, index }, ofType(types.SMALL)),
  }));
};

/** Where the words of `foreach` are written; undefined if they are not all words. */
function wordsOf({ walker, site }: Call, { block, item, index }: Argument): Site[] | undefined {
  if (!block) return isWord(item) ? [{ block: site.block, index }] : undefined;
  walker.dependOn(block);
  const areWords = block.items.length > 0 && block.items.every(isWord);
  return areWords ? block.items.map((_, at) => ({ block, index: at })) : undefined;
}

/**
 * The scope of a loop over a block of words. Undefined if it needs one of its own and something at run
 * time may see the words, since only the runtime's `foreach` binds them anew.
 */
function scopeOfLoop(walker: Walker, names: SourceBlock): Scope | undefined {
  const { sources, loose, fields, variables, scopes } = walker.program;
  const atoms = names.items.map((item) => (item as Word).atom);
  const mayBeBuiltin = atoms.some(({ key }, index) => {
    if (!sources.builtinAt(key, names, index)) return false;
    const { kind } = placeOf(walker, names, index, true);
    return kind !== 'variable' && kind !== 'slot';
  });
  if (!mayBeBuiltin) return walker.scope;
  if (atoms.some(({ key }) => loose.has(key) || fields.names.has(key))) return undefined;
  const own = atoms.map(
    ({ name, key }) =>
      [key, variables.global({ name, key: `${key} ${names.orderOf(0)}` })] as const,
  );
  return scopes.loop(names, walker.scope, new Map(own));
}

const eachElement: Form = (call, { name }) => {
  const { walker, args } = call;
  const kind = name as 'foreach' | 'remove-each' | 'map';
  const [{ block: names }, , { block: body }] = args;
  const sites = wordsOf(call, args[0]);
  if (!sites || !body || (kind === 'map' && names)) return undefined;
  const scope = names ? scopeOfLoop(walker, names) : walker.scope;
  if (!scope) return undefined;
  const series = args[1].value();
  const isText = series.type !== 0 && isWithin(series.type, types.TEXT | types.NONE);
  const assignElement = (site: Site, offset: number): Assignment => {
    const type = offset === 0 && isText ? types.CHAR : elementType(walker, series.type);
    return assignWord(walker, site, ofType(type));
  };
  const result = walker.within({ scope }, () =>
    simpleLoop(call, body, () => ({ kind, series, words: sites.map(assignElement) })),
  );
  if (result.kind === 'loop' && kind === 'map') walker.program.traits.lose(result.body);
  return result;
};

const forAll: Form = (call) => {
  const { walker, args } = call;
  const [{ item, index }, { block: body }] = args;
  if (!isWord(item) || !body) return undefined;
  const { block } = call.site;
  const current = (): Expression => load(placeOf(walker, block, index));
  const first = current();
  return loop(call, body, () => {
    const before = current();
    return () => {
      const after = current();
      const advance = assignWord(walker, { block, index }, types.narrowed(after, types.DATA));
      return { kind: 'forall', reads: [first, before, after], advance };
    };
  });
};

const leaveLoop: Form = ({ walker }, { name }) => {
  const target = walker.enclosure.loop;
  if (!target) return undefined;
  const continues = name === 'continue';
  target.isBroken ||= !continues;
  return { kind: 'break', type: 0, callees: undefined, target, continues };
};

export const LOOP_FORMS: Record<string, Form> = {
  while: whileLoop,
  forever(call) {
    const [{ block }] = call.args;
    return block && simpleLoop(call, block, () => ({ kind: 'forever' }));
  },
  loop: countedLoop,
  foreach: eachElement,
  'remove-each': eachElement,
  map: eachElement,
  forall: forAll,
  break: leaveLoop,
  continue: leaveLoop,
};
