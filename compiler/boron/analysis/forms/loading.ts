/** `do`: of a block that is written in place, of a file that is known, or of any value. */
import { without } from '../../builtins.ts';
import type { Call } from '../arguments.ts';
import { after, hold } from '../builders.ts';
import { foldPath } from '../constant-paths.ts';
import { callNative, mayHaveLoadedWords, operandsOf, type Form } from '../natives.ts';
import { guard } from '../parser.ts';
import { Routine } from '../routines.ts';
import { SCRIPT } from '../scopes.ts';
import { readBlock, readFile } from '../sequences.ts';
import type { Expression } from '../tree.ts';
import * as types from '../types.ts';

/** A file that may run more than once. Its definitions are needed at once, to parse what follows. */
function callFile({ walker, site }: Call, routine: Routine): Expression {
  routine.moveTo({ scope: SCRIPT, start: routine.block });
  walker.routine.findings.reached.push(routine);
  walker.recursion.routine(routine);
  walker.unseal();
  // A `return` in the file is thrown to the function that ran it.
  walker.noteCall(walker.program.traits.has('returns'));
  const { type, callees } = routine.result.assumed;
  return { kind: 'do-file', type, callees, routine, site };
}

function doKnownFile(call: Call): Expression | undefined {
  const { walker, site, args } = call;
  const { start, enclosure, flow } = walker;
  const path = foldPath(args[0].value(false));
  if (!path) return undefined;
  const runsOnce = !start && !enclosure.repeats;
  const isCertain = runsOnce && enclosure.scope.kind === 'script' && flow.depth === 0;
  const file = walker.program.inclusions.fileFor(site, path, runsOnce, isCertain);
  if (!file) return undefined;
  let value: Expression;
  if (file instanceof Routine) value = callFile(call, file);
  else value = walker.within({ scope: SCRIPT, filling: [] }, () => readFile(walker, file, true));
  return path.checks.length > 0 ? after(path.checks, value) : value;
}

export const doValue: Form = (call, native) => {
  const { walker, at, site, args } = call;
  if (args[0].block) return readBlock(walker, args[0].block, true);
  const included = doKnownFile(call);
  if (included) return included;
  const [value] = operandsOf(call, native);
  const variant =
    value.type & types.TEXT ? native : { ...without(native, 'loads'), implementation: 'doValue' };
  if (!at.hasMore || !(value.type & (types.WORD | types.CELLS | types.CALLABLE))) {
    return callNative(call, variant, [value]);
  }

  // A function, or a word for one, takes its arguments from what follows.
  at.pending.push({ start: args[0].index, end: at.index, value });
  const fallback = at.fallback();
  at.pending.pop();
  const { bind, use } = hold(value, 'code');
  const check = guard({ kind: 'takes-nothing-more', value: use() }, fallback, site);
  return after([bind, check], callNative(call, variant, [use()], mayHaveLoadedWords(value)));
};
