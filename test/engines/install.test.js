import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { execute, folderWith, node, root } from '../support.js';

const env = {
  ...process.env,
  NODE_EXTRA_CA_CERTS: process.env.CELLC_TEST_CERTIFICATES,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

async function succeed(command, args, cwd) {
  const { status, out, err } = await execute(command, args, { cwd, env });
  expect(status, err).toBe(0);
  return out;
}

const SOURCES = {
  async 'a tarball'() {
    const folder = folderWith();
    await succeed('npm', ['pack', '--ignore-scripts', '--pack-destination', folder], root);
    return join(folder, readdirSync(folder)[0]);
  },

  // The files as they are now, committed or not.
  async 'a git URL'() {
    const folder = folderWith();
    const listed = await succeed(
      'git',
      ['ls-files', '--cached', '--others', '--exclude-standard', '-z'],
      root,
    );
    for (const name of listed.split('\0').filter(Boolean)) {
      cpSync(join(root, name), join(folder, name));
    }
    const author = ['-c', 'user.name=cellc', '-c', 'user.email=cellc@example.com'];
    for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Copy']]) {
      await succeed('git', args, folder);
    }
    return `git+${pathToFileURL(folder)}`;
  },
};

test.for(Object.keys(SOURCES))(
  'installed from %s, it runs and builds',
  { timeout: 600_000 },
  async (source) => {
    const cwd = folderWith({
      'package.json': '{}',
      'a.scm': `(display (eval '(* 6 7) (interaction-environment)))`,
      'b.scm': '(display 1)',
    });
    await succeed('npm', ['install', await SOURCES[source]()], cwd);
    expect(await succeed('npx', ['cellc', 'run', 'a.scm'], cwd)).toBe('42');
    await succeed('npx', ['cellc', 'build', 'a.scm', '-o', 'a.mjs'], cwd);
    expect((await node(['a.mjs'], { cwd })).out).toBe('42');
    await succeed(
      'npx',
      ['cellc', 'build', 'b.scm', '--target', 'es5', '--minify', '-o', 'b.js'],
      cwd,
    );
    expect((await node(['b.js'], { cwd })).out).toBe('1\n');
    const entries = ['', '/runtime', '/vite', '/rollup', '/webpack', '/esbuild'];
    const script = entries
      .map((entry) => `console.log(Object.keys(await import('cellc${entry}')).join());`)
      .join('');
    expect((await node(['--input-type=module', '-e', script], { cwd })).out).toBe(
      `build,compile\nconfigureHost,createArduinoBoard,createSimulatedBoard,plotsToPage,showPlots\n${'default,module.exports\n'.repeat(4)}`,
    );
  },
);
