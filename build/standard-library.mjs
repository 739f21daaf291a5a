/**
 * The Rollup plugin that supplies the precompiled standard library. It first builds a compiler
 * that has none, and runs that on the Scheme in `runtime/scheme/library`.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const LIBRARY = path('../runtime/scheme/library');
const RUNTIME = path('../runtime/index.ts');
const PREFIX = '\0library/';

async function bootstrapCompiler() {
  const withoutLibrary = {
    name: 'without-library',
    setup(bundler) {
      bundler.onResolve({ filter: /^#compiled-library$/ }, () => ({
        path: 'empty',
        namespace: 'empty',
      }));
      bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'export {}' }));
    },
  };
  const { outputFiles } = await build({
    entryPoints: [path('./bootstrap.ts')],
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
    plugins: [withoutLibrary],
  });
  const source = `${outputFiles[0].text}//# sourceURL=bootstrap`;
  return import(`data:text/javascript;base64,${Buffer.from(source).toString('base64')}`);
}

/** Each library after those that it imports. */
function libraryFiles() {
  const files = readdirSync(LIBRARY, { recursive: true })
    .filter((name) => name.endsWith('.sld'))
    .map((name) => name.replaceAll('\\', '/'))
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((name) => ({ name, text: readFileSync(join(LIBRARY, name), 'utf8') }));
  const nameOf = ({ text }) => /\(define-library (\(.*?\))/.exec(text)[1];
  const importsOf = ({ text }) => /\(import [^]*?(?:\(begin|$)/.exec(text)[0];
  const ordered = new Set();
  const add = (file) => {
    if (ordered.has(file)) return;
    files.filter((other) => other !== file && importsOf(file).includes(nameOf(other))).forEach(add);
    ordered.add(file);
  };
  files.forEach(add);
  return [...ordered];
}

let precompiled;

export function standardLibrary() {
  return {
    name: 'standard-library',
    resolveId(id) {
      if (id === '#standard-library' || id === '#compiled-library') return `\0${id}`;
      return id.startsWith(PREFIX) ? id : null;
    },
    async load(id) {
      if (!id.startsWith('\0#') && !id.startsWith(PREFIX)) return null;
      precompiled ??= bootstrapCompiler().then(({ precompile }) =>
        precompile(libraryFiles(), RUNTIME),
      );
      const { modules, images } = await precompiled;
      if (id === '\0#standard-library') {
        return `export default /* @__PURE__ */ JSON.parse(${JSON.stringify(JSON.stringify(images))});`;
      }
      if (id.startsWith(PREFIX)) return modules.find(({ name }) => PREFIX + name === id).code;
      return modules
        .map(({ name }) => `export * from ${JSON.stringify(PREFIX + name)};`)
        .join('\n');
    },
  };
}
