import { expect, test } from 'vitest';
import { cellc, folderWith } from '../support.js';

test('a call may have more operands than a JavaScript call can', async () => {
  const ones = '1 '.repeat(70_000);
  const source = `(define (count first . rest) (+ first (length rest)))
    (write (list (+ ${ones}) (count ${ones}) (vector-length (vector ${ones}))))`;
  const result = await cellc(['run', 'long.scm'], { cwd: folderWith({ 'long.scm': source }) });
  expect(result).toEqual({ status: 0, out: '(70000 70000 70000)', err: '' });
});
