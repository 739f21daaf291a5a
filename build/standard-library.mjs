/**
 * The plugins that supply Scheme's standard library, which a compiler that has none compiles from `libraries/scheme`.
 * A runtime that a bundler is to shake has the code inside it. All the others link one copy of it.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ownSource } from './own-source.mjs';
import { virtualModules } from './virtual-modules.mjs';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const LIBRARY = path('../libraries/scheme');
const RUNTIME = path('../runtime/index.ts');
const PREFIX = '#library/';
/** What the libraries import: the runtime, and each other. */
const IMPORTS = '#library-imports';
const SHARED_RUNTIME = 'cellc/internal/runtime';

export const CODE_FILE = 'libraries/scheme/code.js';
export const IMAGES_FILE = 'libraries/scheme/images.js';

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

let result;

const precompiled = () =>
  (result ??= ownSource().then(({ precompile }) => precompile(libraryFiles(), IMPORTS)));

const exportAll = (specifier) => `export * from ${JSON.stringify(specifier)};\n`;

/** `importsOf` gives the text of the module that the libraries import. */
const compiledCode = (importsOf) =>
  virtualModules(/#compiled-library|#library-imports|#library\/.*/, async (id) => {
    const { modules } = await precompiled();
    if (id === IMPORTS) return importsOf(modules);
    if (id.startsWith(PREFIX)) return modules.find(({ name }) => PREFIX + name === id).code;
    return modules.map(({ name }) => exportAll(PREFIX + name)).join('');
  });

/** For a runtime that has the code inside it. */
export const includedLibrary = () => compiledCode(() => exportAll(RUNTIME));

/** The bundler can bind a name to a module outside the bundle only if it is listed. */
function listedImports(modules) {
  const namesIn = (list, half) =>
    modules
      .flatMap(({ code }) => [...code.matchAll(list)])
      .flatMap(([, names]) => names.match(/[\w$]+(?: as [\w$]+)?/g) ?? [])
      .map((name) => name.split(' as ').at(half));
  const own = new Set(namesIn(/^export \{([^}]*)\}/gm, -1));
  const taken = new Set(namesIn(/^import \{([^}]*)\}/gm, 0).filter((name) => !own.has(name)));
  return `${exportAll('#compiled-library')}export { ${[...taken]} } from '${SHARED_RUNTIME}';`;
}

/** Makes `CODE_FILE` of the entry `#compiled-library`. */
export const linkableLibrary = () => [
  compiledCode(listedImports),
  {
    name: 'linkable-library',
    resolveId: { filter: { id: /^cellc\// }, handler: (id) => ({ id, external: true }) },
    async generateBundle(_, bundle) {
      const { linkableText } = await ownSource();
      for (const chunk of Object.values(bundle)) {
        chunk.code = `const link = ${linkableText(chunk.code).link};\nexport { link };\n`;
      }
    },
  },
];

/** Makes `IMAGES_FILE` of the entry `#images`. */
export const libraryImages = () =>
  virtualModules(/#images/, async () => {
    const { images } = await precompiled();
    return `export const images = /* @__PURE__ */ JSON.parse(${JSON.stringify(JSON.stringify(images))});`;
  });

/**
 * For a bundle that imports those two files. `dist` is the way from it to that folder. With `sharesRuntime`, it
 * imports a runtime that has the code already.
 */
export function importedLibrary(dist, { sharesRuntime = false } = {}) {
  const linked = `import * as runtime from ${JSON.stringify(RUNTIME)};
import { link } from '#linkable-library';
export default /* @__PURE__ */ (() => Object.assign(link(() => runtime), runtime))();`;
  const shared = `import * as runtime from '${SHARED_RUNTIME}';\nexport default runtime;`;
  const texts = {
    '#compiled-library': 'export {};',
    '#scheme-runtime': sharesRuntime ? shared : linked,
    '#standard-library': "export { images as default } from '#images';",
  };
  const files = {
    '#linkable-library': dist + CODE_FILE,
    '#images': dist + IMAGES_FILE,
    [SHARED_RUNTIME]: SHARED_RUNTIME,
  };
  const anyOf = (table) => Object.keys(table).join('|');
  return [
    virtualModules(new RegExp(anyOf(texts)), (id) => texts[id]),
    {
      name: 'imported-library',
      resolveId: {
        filter: { id: new RegExp(`^(?:${anyOf(files)})$`) },
        handler: (id) => ({ id: files[id], external: true, moduleSideEffects: false }),
      },
    },
  ];
}
