/** The parts of the build that only the command has. */
import { execFile } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ownSource } from './own-source.mjs';

const LAUNCHER = 'dist/cli.cjs';
const EXAMPLES = [
  'examples/queens.scm',
  'examples/spectrum.sl',
  'examples/recipe.b',
  'build/warm-up.b',
];

/** Commander asks for `child_process` as it loads, which takes 3 ms, for a feature that we do not use. */
export function lazyChildProcess() {
  const eager = "require('node:child_process')";
  const lazy =
    "new Proxy({}, { get: (_, name) => process.getBuiltinModule('node:child_process')[name] })";
  return {
    name: 'lazy-child-process',
    transform: { filter: { id: /commander/ }, handler: (code) => code.replace(eager, lazy) },
  };
}

/**
 * Makes CommonJS of a language's two bundles. What one takes from the other becomes a constant, where the bundler's own
 * CommonJS would call a getter at each use. So a variable that changes cannot be shared.
 */
export function linkedHalves() {
  return {
    name: 'linked-halves',
    async generateBundle(_, bundle) {
      const { linkableText } = await ownSource();
      for (const chunk of Object.values(bundle)) {
        if (!chunk.isEntry) this.error(`${chunk.fileName} should be part of a language's runtime`);
        const program = this.parse(chunk.code);
        const changing = program.body
          .flatMap(({ kind, declarations }) => (kind === 'let' ? declarations : []))
          .find(({ id }) => chunk.exports.includes(id.name));
        if (changing) this.error(`the compiler may not import the variable ${changing.id.name}`);
        chunk.code = `module.exports = ${linkableText(chunk.code).link}(require);\n`;
      }
    },
  };
}

/**
 * Makes the launcher executable, and has it write V8's code while it runs the examples: each with an option, to reach the
 * parser and the compiler, and then from the cache.
 */
export async function finishCommand() {
  chmodSync(LAUNCHER, 0o755);
  const cache = mkdtempSync(join(tmpdir(), 'cellc-build-'));
  const env = { ...process.env, CELLC_WRITE_CACHE: '1', CELLC_CACHE: cache };
  const run = (...words) =>
    promisify(execFile)(process.execPath, [LAUNCHER, 'run', ...words], { env });
  try {
    for (const example of EXAMPLES) {
      await run('-O1', example);
      await run(example);
    }
  } finally {
    rmSync(cache, { recursive: true });
  }
}
