/** The build of S-Lang's built-in libraries. */
import { readFileSync } from 'node:fs';
import { basename, resolve, sep } from 'node:path';

const RUNTIME = resolve('runtime') + sep;
const REGISTRY = 'compiler/slang/libraries/registry.ts';

export function libraryEntries() {
  const names = [...readFileSync(REGISTRY, 'utf8').matchAll(/^export \{ (\w+) \}/gm)];
  return Object.fromEntries(names.map(([, name]) => [name, `libraries/${name}/index.ts`]));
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

function linkable(code, program) {
  const exports = [];
  const imports = new Set();
  const pieces = [];
  let end = 0;
  for (const { type, start, end: after, specifiers, source } of program.body) {
    if (!/^(Import|Export)/.test(type)) continue;
    pieces.push(code.slice(end, start));
    end = after;
    if (source?.value.startsWith('.')) imports.add(source.value);
    const linked = source && `$$link(${source.raw})`;
    if (type === 'ImportDeclaration') {
      const bind = ({ imported, local }) =>
        `const ${local.name} = ${linked}${imported ? `.${imported.name}` : ''};`;
      pieces.push(...specifiers.map(bind));
    } else {
      const field = ({ exported, local }) =>
        `${exported.name}: ${linked ? `${linked}.` : ''}${local.name}`;
      exports.push(...specifiers.map(field));
    }
  }
  const body = `${pieces.join('')}${code.slice(end)}`;
  const link = `($$link) => {\n${body}\nreturn { ${exports.join(', ')} };\n}`;
  return { link, imports: [...imports] };
}

/** The libraries that one loads before itself, which a host that lists it need not list. */
function requirementsOf(name) {
  if (!(name in libraryEntries())) return [];
  const declaration = readFileSync(resolve(REGISTRY, `../${name}.ts`), 'utf8');
  return /requires: \[(.*?)\]/s.exec(declaration)?.[1].match(/\w+/g) ?? [];
}

const twinOf = (path) => path.replace(/\.js$/, '.twin.js');

/** For `cellc/embed/libraries`, where a bundler must be able to follow the imports. */
function moduleTwin(fileName, { link, imports: own }) {
  const required = requirementsOf(basename(fileName, '.js')).map((name) => `./${name}.js`);
  const imports = [...new Set([...own, ...required])];
  const names = imports.map((_, at) => `$$import${at}`);
  const header = imports.map((path, at) => `import ${names[at]} from '${twinOf(path)}';\n`);
  const fields = `name: '${basename(fileName, '.js')}', imports: [${names}], link: ${link}`;
  return `${header.join('')}export default { ${fields} };\n`;
}

/**
 * The command and `cellc/embed` have the runtime inside them, and must be able to load a library in the middle of a
 * script. So each module has a twin: a function that is handed the modules that it imports.
 */
export function linkableTwins() {
  return {
    name: 'linkable-twins',
    generateBundle(_, bundle) {
      const emit = (fileName, source) => this.emitFile({ type: 'asset', fileName, source });
      for (const { fileName, code } of Object.values(bundle)) {
        const twin = linkable(code, this.parse(code));
        emit(fileName.replace(/\.js$/, '.cjs'), `'use strict';\nmodule.exports = ${twin.link};\n`);
        emit(twinOf(fileName), moduleTwin(fileName, twin));
      }
      const lines = (line) => Object.keys(libraryEntries()).map(line).join('');
      emit(
        'twins.js',
        lines((name) => `export { default as ${name} } from './${name}.twin.js';\n`),
      );
      emit(
        'twins.d.ts',
        lines((name) => `export const ${name}: { readonly name: string };\n`),
      );
    },
  };
}
