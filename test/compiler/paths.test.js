import { expect, test } from 'vitest';
import { compile } from '../../dist/index.js';

const INCLUDES = {
  scm: (path) => `(include ${JSON.stringify(path)})`,
  sl: (path) => `() = evalfile (${JSON.stringify(path)});`,
  b: (path) => `do %${path}`,
};

/** A file's name less its extension, what it includes, and where that is. */
const PLACES = [
  ['//server/share/src/main', './part', '//server/share/src/part'],
  ['\\\\server\\share\\src\\main', '../lib/part', '//server/share/lib/part'],
  ['\\\\server\\share\\main', '../part', '//server/share/../part'],
  ['\\\\?\\C:\\src\\main', './part', '//?/C:/src/part'],
  ['C:\\src\\main', '//server/share/part', '//server/share/part'],
  ['C:\\main', '../part', 'C:/../part'],
  ['/main', './part', '/part'],
  ['src/main', './a//../part', 'src/part'],
];

test.for(Object.keys(INCLUDES))('a .%s file finds others under any kind of root', (extension) => {
  for (const place of PLACES) {
    const [filename, path, expected] = place.map((each) => `${each}.${extension}`);
    const asked = [];
    const readFile = (name) => (asked.push(name), name === expected ? '1;' : undefined);
    compile(INCLUDES[extension](path), { filename, readFile });
    expect(asked).toContain(expected);
  }
});

test('a JavaScript module on a share is imported by a relative path', () => {
  const { code } = compile('(import (cellc js)) (js-import "../lib/a.mjs" f) (f)', {
    filename: '\\\\server\\share\\src\\main.scm',
  });
  expect(code).toContain('from "../lib/a.mjs"');
});
