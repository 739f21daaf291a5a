/** The build of S-Lang's built-in libraries. */
import { readFileSync } from 'node:fs';
import { basename, resolve, sep } from 'node:path';
import { ownSource } from './own-source.mjs';

const RUNTIME = resolve('runtime') + sep;
const REGISTRY = 'compiler/slang/libraries/registry.ts';

export function libraryEntries() {
  const names = [...readFileSync(REGISTRY, 'utf8').matchAll(/^export \{ (\w+) \}/gm)];
  return Object.fromEntries(names.map(([, name]) => [name, `libraries/slang/${name}/index.ts`]));
}

/** A copy of any part of the runtime would have types and state of its own. */
export function oneRuntime() {
  return {
    name: 'one-runtime',
    resolveId(id, importer) {
      const path = importer && id.startsWith('.') ? resolve(importer, '..', id) : '';
      if (path === resolve(RUNTIME, 'slang/index.ts')) {
        return { id: 'cellc/internal/slang', external: true };
      }
      if (path.startsWith(RUNTIME) || (id.startsWith('#') && !importer.includes('node_modules'))) {
        this.error(`${importer} may import the runtime only as runtime/slang/index.ts`);
      }
      return null;
    },
  };
}

/** The libraries that one loads before itself, which a host that lists it need not list. */
function requirementsOf(name) {
  if (!(name in libraryEntries())) return [];
  const declaration = readFileSync(resolve(REGISTRY, `../${name}.ts`), 'utf8');
  return /requires: \[(.*?)\]/s.exec(declaration)?.[1].match(/\w+/g) ?? [];
}

const PACKAGE_CHUNKS = {
  pako: /node_modules[\\/]pako[\\/]/,
  hashes: /node_modules[\\/]@noble[\\/]/,
  d3: /node_modules[\\/](?:d3-|internmap)/,
  font: /#plot-font/,
};

/** Other people's code and data are chunks of their own, which need no linkable form. */
export const packageChunk = (id) =>
  Object.keys(PACKAGE_CHUNKS).find((name) => PACKAGE_CHUNKS[name].test(id));

const linkableFile = (path) => path.replace(/\.js$/, '.linkable.js');

/** A bundler must be able to follow the imports. */
function linkableModule(fileName, { link, specifiers, kept }) {
  const name = basename(fileName, '.js');
  const own = specifiers.filter((specifier) => specifier.startsWith('.'));
  const imports = [...new Set([...own, ...requirementsOf(name).map((each) => `./${each}.js`)])];
  const names = imports.map((_, at) => `$$import${at}`);
  const header = imports.map((path, at) => `import ${names[at]} from '${linkableFile(path)}';\n`);
  const fields = `name: '${name}', imports: [${names}], link: ${link}`;
  return `${header.join('')}${kept}export default { ${fields} };\n`;
}

/**
 * Writes `cellc/embed/libraries`: each module that reaches the runtime, in a form that can be linked to the runtime
 * inside `cellc/embed`. It is for bundlers only, since Node derives that form as it loads the module.
 */
export function linkableLibraries() {
  return {
    name: 'linkable-libraries',
    async generateBundle(_, bundle) {
      const { linkableText } = await ownSource();
      const emit = (fileName, source) => this.emitFile({ type: 'asset', fileName, source });
      const isFree = (path) => {
        const chunk = bundle[basename(path)];
        return chunk !== undefined && !chunk.isEntry && chunk.imports.every(isFree);
      };
      for (const { fileName, code } of Object.values(bundle)) {
        if (isFree(fileName)) continue;
        emit(linkableFile(fileName), linkableModule(fileName, linkableText(code, isFree)));
      }
      const lines = (line) => Object.keys(libraryEntries()).map(line).join('');
      emit(
        'linkables.js',
        lines((name) => `export { default as ${name} } from './${name}.linkable.js';\n`),
      );
      emit(
        'linkables.d.ts',
        lines((name) => `export const ${name}: { readonly name: string };\n`),
      );
    },
  };
}
