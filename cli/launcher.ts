/**
 * The `cellc` executable. It runs the command's bundles from V8's code cache, which halves the time to
 * compile a small program. V8 rejects a cache that another version made, and then compiles as usual.
 */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const opened = new Map<string, object>();

function open(name: string): object {
  if (opened.has(name)) return opened.get(name)!;
  const filename = join(__dirname, `${name}.cjs`);
  const cache = join(__dirname, `${name}.cache`);
  const source = `(function (exports, require, __filename) {${readFileSync(filename, 'latin1')}\n})`;
  const script = new Script(source, {
    filename,
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  const bundle = {};
  script.runInThisContext()(bundle, require, filename);
  opened.set(name, bundle);

  // The build sets this, on a run that takes the paths that most runs do.
  if (process.env.CELLC_WRITE_CACHE) {
    process.on('exit', () => writeFileSync(cache, script.createCachedData()));
  }
  return bundle;
}

const { main } = open('command') as typeof import('./main.ts');
// Code from a cache cannot use `import()` itself.
void main((specifier) => import(specifier), open);
