/** The build of S-Lang's built-in libraries. */
import { readFileSync } from 'node:fs';
import { resolve, sep } from 'node:path';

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
  const pieces = [];
  let end = 0;
  for (const { type, start, end: after, specifiers, source } of program.body) {
    if (!/^(Import|Export)/.test(type)) continue;
    pieces.push(code.slice(end, start));
    end = after;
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
  return `'use strict';\nmodule.exports = ($$link) => {\n${body}\nreturn { ${exports.join(', ')} };\n};\n`;
}

/**
 * The command has the runtime inside it, and must be able to load a library in the middle of a
 * script. So each module has a twin: a function that is handed the modules that it imports.
 */
export function linkableTwins() {
  return {
    name: 'linkable-twins',
    generateBundle(_, bundle) {
      for (const { fileName, code } of Object.values(bundle)) {
        const source = linkable(code, this.parse(code));
        this.emitFile({ type: 'asset', fileName: fileName.replace(/\.js$/, '.cjs'), source });
      }
    },
  };
}
