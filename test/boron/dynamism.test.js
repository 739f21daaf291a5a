/** What a program does at run time costs only that part of it. The expected outputs are Boron's. */
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support.js';
import { codeOf, outputOf, runtime } from './support.js';

const isOpen = (code) => code.includes('allBuiltins');

function expectClosed(code) {
  expect(code).not.toMatch(/allBuiltins|isData|isInstanceOf/);
  return code;
}

describe('load', () => {
  function program(source) {
    const path = join(folderWith({ 'data.b': 'size 3 Print [add limit 1] limit: 9' }), 'data.b');
    return codeOf(`limit: 5 twice: func [n] [mul n 2] data: load %"${path}" ${source}`);
  }

  test.for([
    ["print twice to-int select data 'size", '6\n'],
    ['foreach item data [prin [type? item ""]]', 'word! int! word! block! set-word! int! '],
    ['probe data', '[size 3 print [add limit 1] limit: 9]\n'],
    ['parse data [some [set n int! (limit: add limit n) | skip]] print [limit]', '17\n'],
  ])('of data that is only looked at guards no word: %s', ([source, out]) => {
    expect(outputOf(expectClosed(program(source)))).toBe(out);
  });

  test.for([
    ['print data/4', '6\n'],
    ['print [do data/4]', '6\n'],
    ['do skip data 4 print twice limit', '18\n'],
    ['print [if true data/4]', '6\n'],
    ['print [join "" data/4]', '6\n'],
    ['print [get data/4/2 value? data/4/1]', '5 true\n'],
    ['set data/4/2 7 print limit', '7\n'],
    ['f: does data/4 print [f]', '6\n'],
    ['print [to-coord next data/4]', '5,1\n'],
    ['loop next data/4 [] print limit', '1\n'],
    ['o: context skip data 4 print [o/limit limit]', '9 5\n'],
    ['code: [print data/4] do code', '6\n'],
  ])('of data that is evaluated binds it to the script: %s', ([source, out]) => {
    expect(outputOf(program(source))).toBe(out);
  });
});

describe('do of a file', () => {
  const files = {
    'lib/twice.b': 'twice: func [n] [mul n 2]',
    'count.b': 'seen: [] append seen 1 note: func [x] [append "" x] size? seen',
    'counter.b': 'context [n: 0 step: func [/extern n] [if true [n: add n 1]]]',
    'global.b': 'n: 7',
    'leave.b': 'return 3',
    'again.b': '++ n if lt? n 3 [do %again.b]',
    'empty.b': '',
    'comment.b': '; Nothing.',
    'hide.b': 'print: func [x] [1]',
    'broken.b': '[',
  };

  test.for([
    ['if eq? 1 1 [do %lib/twice.b] print twice 4', '8\n'],
    ['try [do %lib/twice.b] print twice 4', '8\n'],
    ['main: does [do %lib/twice.b print twice 4] main', '8\n'],
    ['do join %lib/ %twice.b print twice 4', '8\n'],
    ['do to-file rejoin ["lib" \'/\' "twice.b"] print twice 4', '8\n'],
    ['folder: %lib/ do join folder %twice.b print [twice 4 join folder %x]', '8 lib/x\n'],
    ['path: %lib/twice.b f: does [do path] f print twice 4', '8\n'],
    ['do %lib/twice.b do %lib/twice.b print twice 4', '8\n'],
    ['loop 2 [prin [do %count.b note 1 note 2 ""]]', '1 12 12 1 12 12 '],
    ['f: func [n] [do %global.b n] print [f 1 n]', '1 7\n'],
    ['o: context [n: 1 do %global.b] print [o/n n]', '1 7\n'],
    ['new: does [do %counter.b] a: new b: new a/step print [a/n b/n]', '1 0\n'],
    ['n: 0 do %again.b print n', '3\n'],
    ['f: does [do %empty.b] print [type? f type? do %comment.b]', 'none! block!\n'],
  ])('is compiled in: %s', ([source, out]) => {
    const code = codeOf(source, files);
    expect(isOpen(code)).toBe(false);
    expect(outputOf(code)).toBe(out);
  });

  test('can return from the function that runs it', () => {
    expect(outputOf(codeOf('f: does [do %leave.b 4] print f', files))).toBe('3\n');
  });

  test.for([
    'write %global.b "n: 8" if true [do %global.b]',
    'path: %global.b write path "n: 8" do path',
    'write join %lib/ %twice.b "" do join %lib/ %twice.b',
    'if exists? %global.b [do %global.b]',
    'folder: %lib/ append folder %x do join folder %twice.b',
    'folder: %lib/ f: does [folder: %other/] f do join folder %twice.b',
    'folder: %lib/ do "folder: %other/" do join folder %twice.b',
    'change-dir %lib if true [do %global.b]',
    'f: does [do %hide.b] f',
    'try [do %broken.b]',
    'if true [do %missing.b]',
  ])('is left for run time: %s', (source) => {
    expect(codeOf(source, files)).toContain('doAnything');
  });
});

describe('do of unknown text', () => {
  const PROGRAM = `half: func [n] [div n 2]
halves: func [items | sum item] [sum: 0 foreach item items [sum: add sum half item] sum]
steps: func [n] [either lt? n 2 [0] [add 1 steps half n]]
items: [8 16]
do TEXT
print [halves items steps 16]`;
  const program = (text) => codeOf(PROGRAM.replace('TEXT', `{${text}}`));

  /** How many guards on functions are tested as it runs. */
  function guardsRun(text) {
    let count = 0;
    const isInstanceOf = (...operands) => (count++, runtime.isInstanceOf(...operands));
    expect(outputOf(program(text), { isInstanceOf })).toBe('12 4\n');
    return count;
  }

  test('leaves no guard inside the functions that it has not touched', () => {
    expect(guardsRun('other: add 1 half 4')).toBe(2);
  });

  test('that makes a function brings back only the guards of functions that look into data', () => {
    expect(guardsRun('other: does [1]')).toBe(4);
  });

  test.for([
    ['half: func [n] [div n 4]', '6 2\n'],
    ['foreach half [1] [] half: func [n] [1]', '2 1\n'],
    ["set 'half func [n] [div n 4]", '6 2\n'],
    ["script: binding? 'half script/half: func [n] [div n 4]", '6 2\n'],
    ['append items does [100]', '62 4\n'],
    ['f: does [100] append items :f', '62 4\n'],
    ['append items 6', '15 4\n'],
  ])('still sees what the text changes: %s', ([text, out]) => {
    expect(outputOf(program(text))).toBe(out);
  });

  test('still calls an argument that is a function', () => {
    const source = 'id: func [n] [n] show: func [n] [id n] do "print show does [3]"';
    expect(outputOf(codeOf(source))).toBe('3\n');
  });
});

test('a guard in the last argument of make hands over the first', () => {
  const source = 'foreach size reduce [:abs] [probe make string! size -3]';
  expect(outputOf(codeOf(source))).toBe('""\n');
});
