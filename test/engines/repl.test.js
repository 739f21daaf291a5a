import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cellc, folderWith } from '../support.js';
import { openTerminal } from './terminal.js';

const SESSIONS = {
  scheme: {
    lines: ['(define (doubled x)', '(* 2 x))'],
    start: '(doub',
    rest: ' 21)',
    spin: '(begin (display "spinning") (newline) (let loop () (loop)))',
    wrong: '(doubled "a")',
    exit: '(exit 3)',
  },
  slang: {
    lines: ['define doubled_up (x)', '{ return 2 * x; }'],
    start: 'y = doubled_',
    rest: ' (21); y',
    spin: 'message ("spinning"); forever {}',
    wrong: 'doubled_up ("a")',
    exit: 'exit (3)',
  },
  boron: {
    lines: ['doubled-up: func [x] [', 'mul 2 x]'],
    start: 'doubled-',
    rest: ' 21',
    spin: 'print "spinning" forever []',
    wrong: 'doubled-up "a"',
    exit: 'quit/return 3',
  },
};

describe.each(Object.entries(SESSIONS))('the REPL of %s', (language, session) => {
  test('takes lines, completes, remembers, and survives Ctrl-C and errors', async () => {
    const folder = folderWith();
    const words = language === 'scheme' ? [] : ['repl', '--lang', language];
    const { type, press, shows } = await openTerminal(folder, ...words);
    const enter = async (text, pattern) => {
      await type(text);
      await press('Enter');
      await shows(pattern);
    };
    const answered = new RegExp(`42\n${language}>$`);

    await enter(session.lines[0], /\n +\.\.\.$/);
    await enter(session.lines[1], />$/);
    await type(session.start);
    await press('Tab');
    await shows(/doubled(.up)?$/);
    await enter(session.rest, answered);

    await enter(session.spin, /\nspinning$/);
    await press('C-c');
    await shows(/error: interrupted\n\w+>$/);
    await press('Up', 'Up', 'Enter');
    await shows(answered);

    await enter(session.wrong, /at doubled\S* \(<input>:2:\d+\)\n[^]*>$/);
    await enter(session.lines[0], /\.\.\.$/);
    await press('C-c');
    await shows(/\w>$/);
    await enter(session.exit, /status 3$/);
    expect(readFileSync(join(folder, `.cellc_history_${language}`), 'utf8')).toContain(
      session.spin,
    );
  });
});

test('a new REPL has the history of the last, keeps an unfinished line, and ends at Ctrl-D', async () => {
  const folder = folderWith({ '.cellc_history_scheme': '(display "earlier")\n' });
  const { press, shows } = await openTerminal(folder, 'repl');
  await press('Up', 'Enter');
  await shows(/\nearlier\nscheme>$/);
  await press('C-d');
  await shows(/status 0$/);
});

test.each([
  ['scheme', '(values 1 "a")\n(define x\n#\\a)\nx\n(car', '1\n"a"\n#\\a\n', 'never closed'],
  [
    'slang',
    'x = [1:3]\nif (1)\nx * 2\n{ "a" ; }\ns = struct { a = {1.5} }; s\n`a\nb`\nz',
    '[2, 4, 6]\n"a"\nstruct { a = {1.5} }\n"a\\nb"\n',
    'z is undefined',
  ],
  [
    'boron',
    'b: [1\n2]\nprint b\n{a\nb}\n"open\n',
    '== [1\n    2]\n1 2\n== "a^/b"\n',
    'not terminated',
  ],
  ['lamblisp', '(define q (nlambda (x) x))\n(q (a b))\n(car 1)', '(a b)\n', 'expected a pair'],
])('from a pipe, %s prints only results', async (language, input, out, error) => {
  const result = await cellc(['repl', '--lang', language], { input });
  expect(result).toMatchObject({ status: 0, out });
  expect(result.err).toContain(error);
});
