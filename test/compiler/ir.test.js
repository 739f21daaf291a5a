/** The IR and its passes, used as a language of statements and plain calls would use them. */
import { describe, expect, test } from 'vitest';
import { generateCode } from '../../compiler/backend.ts';
import * as ir from '../../compiler/ir/builders.ts';
import { Label, Variable } from '../../compiler/ir/nodes.ts';
import { printModule } from '../../compiler/ir/printer.ts';
import { convertClosures } from '../../compiler/passes/closures.ts';
import { shareAssignedVariables } from '../../compiler/passes/shared-variables.ts';
import { plainCalls } from '../../compiler/passes/conventions.ts';
import { optimizeAndSelect } from '../../compiler/passes/optimizer.ts';
import { Shared } from '../../runtime/core/shared-variables.ts';

const [FALSE, TRUE, OTHER] = [1, 2, 4];

const language = {
  types: { any: FALSE | TRUE | OTHER, false: FALSE, true: TRUE, procedure: OTHER, unboxable: 0 },
  typeOfConstant: (value) => (value === false ? FALSE : value === true ? TRUE : OTHER),
  isImmutable: () => true,
  optimize() {},
  select() {},
};

const { constant, reference, javascript } = ir;
const note = (value) => javascript('note($0)', [value]);

/**
 *   function search(limit) {
 *     outer: for (i = 1; ; i++) {
 *       try { if (i == 2) continue; if (i == 3) raise("three"); if (i == limit) break outer; note(i); }
 *       catch (e) { note(e); }
 *       finally { note("finally"); }
 *     }
 *     return function () { return i; };
 *   }
 *   note(search(4)());
 */
function searchModule() {
  const [search, limit, i, error] = ['search', 'limit', 'i', 'error'].map(
    (name) => new Variable(name),
  );
  const [loop, next, done] = ['loop', 'next', 'done'].map((name) => new Label(name));
  const when = (value, action) =>
    ir.conditional(javascript('$0 === $1', [reference(i), value]), action, constant(0));
  const body = ir.block(
    [
      when(constant(2), ir.jump(next, [])),
      when(constant(3), javascript('raise("three")')),
      when(reference(limit), ir.jump(done, [])),
    ],
    note(reference(i)),
  );
  const guarded = ir.attempt(
    body,
    { variable: error, body: note(reference(error)) },
    note(constant('finally')),
  );
  const step = ir.block([ir.assign(i, javascript('$0 + 1', [reference(i)]))], ir.jump(loop, []));
  const turn = ir.labels(
    [{ label: next, parameters: [], body: step }],
    ir.block([guarded], ir.jump(next, [])),
  );
  const result = ir.closure(ir.lambda('last', [], reference(i)));
  const loops = ir.labels([{ label: loop, parameters: [], body: turn }], ir.jump(loop, []));
  const code = ir.block(
    [ir.bind(i, constant(1))],
    ir.labels([{ label: done, parameters: [], body: result }], loops),
  );
  const definition = ir.functions([
    { variable: search, callable: ir.lambda('search', [limit], code) },
  ]);
  return ir.moduleOf(
    ir.block([definition], note(ir.call(ir.call(reference(search), [constant(4)]), []))),
    false,
  );
}

describe.each([true, false])('optimised: %s', (optimize) => {
  test('assigned variables, labelled loops, and jumps through try and finally', () => {
    const module = searchModule();
    optimizeAndSelect(module, language, optimize);
    shareAssignedVariables(module);
    convertClosures(module);
    const lowered = { module, convention: plainCalls(new Set()) };
    const { code } = generateCode(lowered, { kind: 'function' }, { optimize, compact: false });
    const notes = [];
    const raise = (value) => {
      throw value;
    };
    new Function('runtime', code)({ Shared, raise, note: (value) => notes.push(value) })();
    expect(notes).toEqual([1, 'finally', 'finally', 'three', 'finally', 'finally', 4]);
  });
});

test('the printer shows every kind of node', async () => {
  await expect(printModule(searchModule(), JSON.stringify)).toMatchFileSnapshot(
    '../snapshots/ir.txt',
  );
});
