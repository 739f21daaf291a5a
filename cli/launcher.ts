/**
 * The `cellc` executable. It runs the command from V8's code cache, which halves the time to compile
 * a small program. V8 rejects a cache that another version made, and then compiles as usual.
 */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'command.cjs');
const cache = join(__dirname, 'command.cache');

const source = `(function (exports, require, __filename) {${readFileSync(filename, 'latin1')}\n})`;
const script = new Script(source, {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
const command = {} as typeof import('./main.ts');
script.runInThisContext()(command, require, filename);

// The build sets this, on a run that takes the paths that most runs do.
if (process.env.CELLC_WRITE_CACHE) {
  process.on('exit', () => writeFileSync(cache, script.createCachedData()));
}

// Code from a cache cannot use `import()` itself.
void command.main((specifier) => import(specifier));
