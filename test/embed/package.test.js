import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { node, projectWith, root } from '../support.js';

test('the example host runs its datatype in each language', async () => {
  const { out, err } = await node([join(root, 'examples/host/main.mjs')]);
  const lines = ['scheme', 'slang', 'boron'].map((name) => `${name} is at 7.5, 3.75\n<8 4>\n`);
  expect({ out, err }).toEqual({ out: lines.join(''), err: '' });
});

const MARKS = { scheme: 'call-with-current-continuation', slang: 'Assoc_Type', boron: 'set-path!' };

test.for(Object.keys(MARKS))(
  'a browser bundle that imports %s has no other language',
  async (name) => {
    const folder = projectWith({
      'main.mjs': `import { createEnvironment, ${name} } from 'cellc/embed';
      const files = { 'a.txt': 'text' };
      const env = createEnvironment(${name}, { files, access: () => 'allow', limits: { milliseconds: 9000 } });
      console.log(env.evaluate(process.argv[2]));`,
    });
    const outfile = join(folder, 'bundle.mjs');
    await build({ entryPoints: [join(folder, 'main.mjs')], bundle: true, format: 'esm', outfile });
    const code = readFileSync(outfile, 'utf8');
    expect(Object.keys(MARKS).filter((each) => code.includes(MARKS[each]))).toEqual([name]);
    const text = {
      scheme: '(read-line (open-input-file "a.txt"))',
      slang: 'fgetslines (fopen ("a.txt", "r"))[0]',
      boron: 'read/text %a.txt',
    }[name];
    expect(await node([outfile, text])).toEqual({ status: 0, out: 'text\n', err: '' });
  },
);

test('a bundle has the S-Lang libraries that it is given, and names one that it lacks', async () => {
  const folder = projectWith({
    'main.mjs': `import { createEnvironment, slang } from 'cellc/embed';
      import { json } from 'cellc/embed/libraries';
      const env = createEnvironment(slang, { libraries: [json] });
      console.log(env.evaluate('require ("json"); json_decode ("[7]")[0]'));
      env.evaluate('require ("csv")');`,
  });
  const outfile = join(folder, 'bundle.mjs');
  await build({ entryPoints: [join(folder, 'main.mjs')], bundle: true, format: 'esm', outfile });
  const { out, err } = await node([outfile]);
  expect(out).toBe('7\n');
  expect(err).toContain('Error linking to csv: the host has not put it among its libraries');
});

test("TypeScript infers a function's arguments from its signature", async () => {
  const folder = projectWith({
    'main.mts': `import { createEnvironment, scheme, type Cell, type HostType } from 'cellc/embed';
      const dates: HostType<Date> = { name: 'date', is: (value) => value instanceof Date };
      using env = createEnvironment(scheme, { access: ({ kind }) => (kind === 'read' ? 'allow' : 'deny') });
      env.define('f', (text, date, { size }) => text.length + date.getTime() + (size ?? 0), {
        parameters: ['string', dates],
        options: { size: 'number' },
      });
      env.define('g', (...cells) => cells satisfies Cell[], { rest: 'quoted' });
      // @ts-expect-error A string is not a number.
      env.define('h', (text: number) => text, { parameters: ['string'] });
      for (const cell of env.read('a')) if (cell.kind === 'symbol') cell.name.trim();`,
  });
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'esnext'];
  expect(await node([tsc, ...flags, 'main.mts'], { cwd: folder })).toMatchObject({
    status: 0,
    out: '',
  });
});
