/** Loading a known file, wherever the call stands, needs no compiler at run time. */
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { compile } from '../../dist/index.js';
import { built, folderWith } from '../support.js';
import { CASES } from './loading-cases.js';
import { compiled, outputOf } from './running.js';

const libraries = { cmdopt: await import('../../dist/libraries/cmdopt.js') };

test.for(Object.entries(CASES))('%s', ([, [source, out, files = {}]]) => {
  for (const optimize of [true, false]) {
    const code = compiled(source, { optimize, readFile: (path) => files[path] });
    expect(outputOf(code, { libraryCode: (name) => libraries[name] })).toBe(out);
  }
});

test.for([
  [
    'is assigned again',
    'variable name = "lib";\ndefine load () { require (name); }\nload ();\nname = "other";\nload ();',
  ],
  [
    'is assigned by a function',
    'variable name;\ndefine set () { name = "other"; }\nname = "lib";\nset ();\nrequire (name);',
  ],
  [
    'is assigned through a reference',
    'variable name = "lib", r = &name;\n@r = "other";\nrequire (name);',
  ],
  [
    'is assigned in a branch',
    'variable name = "lib";\nif (__argc) name = "other";\nrequire (name);',
  ],
  [
    'is assigned later in a loop',
    'variable name = "lib";\nloop (2) { require (name); name = "other"; }',
  ],
  [
    'is on a path that may not be set',
    'if (__argc) prepend_to_slang_load_path ("sub");\nrequire ("lib");',
  ],
  ['the program writes', '() = fputs ("", fopen ("lib.sl", "w"));\nrequire ("lib");'],
  ['a command may write', '() = system (__argv[1]);\n() = evalfile ("lib");'],
  ['has a guard, and runs twice', 'loop (2) () = evalfile ("guarded");'],
  ['hides a function, and may not be loaded', 'if (__argc) require ("hiding");\nprint (1);'],
  ['may not be loaded, and #ifexists asks', 'if (__argc) require ("lib");\n;\n#ifexists f\n#endif'],
])('a file whose name or meaning is in doubt is left to run time: one that %s', ([, source]) => {
  const files = {
    'lib.sl': 'define f () { }',
    'sub/lib.sl': '',
    'guarded.sl': '#ifnexists f\ndefine f () { }\n#endif',
    'hiding.sl': 'define print (x) { }',
  };
  const options = { filename: 'a.sl', target: 'es5', readFile: (path) => files[path] };
  expect(compile(source, options).diagnostics.map(({ message }) => message)).toEqual([
    expect.stringContaining('needs the compiler at run time'),
  ]);
});

test('a try around require costs a bundle nothing', async () => {
  const USE = '\nmessage (string (cmdopt_new ()));';
  const cwd = folderWith({
    'plain.sl': `require ("cmdopt");${USE}`,
    'tried.sl': `try { require ("cmdopt"); } catch AnyError: { exit (1); }${USE}`,
  });
  const sizeOf = async (name) => {
    const paths = { input: join(cwd, `${name}.sl`), output: join(cwd, `${name}.js`) };
    return gzipSync(await built({ ...paths, target: 'browser', minify: true })).length;
  };
  expect(await sizeOf('tried')).toBeLessThan((await sizeOf('plain')) + 50);
});
