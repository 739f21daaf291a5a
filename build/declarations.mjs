/**
 * Writes the declarations of the public entries. Each source file is declared by itself, with no type checker, which
 * takes a tenth of the time. So whatever is published needs an explicit type, and the build says where one is missing.
 */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isolatedDeclarationSync } from 'rolldown/experimental';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { PUBLIC_ENTRIES } from './entries.mjs';

const TOP_LEVEL_VALUE =
  /^(?:export )?(?:declare )?(?:abstract |async )?(?:class|const|function) (\w+)/gm;
/** What a module adds to the runtime's `state` is of no use to those who import its types. */
const AUGMENTATION = /^declare module ["']\.[^]*?^}\n/gm;
/** TypeScript before 5.6 cannot read an export whose name is a string. */
const EXPORT_FOR_REQUIRE = /, \w+ as ["']module\.exports["']/;

const asDeclaration = (path) => path.replace(/\.ts$/, '.d.ts');
const valuesIn = (text) => [...text.matchAll(TOP_LEVEL_VALUE)].map(([, name]) => name);

const isolatedDeclarations = {
  name: 'isolated-declarations',
  resolveId(id, importer) {
    if (!importer) return resolve(id);
    return id.startsWith('.') ? asDeclaration(resolve(importer, '..', id)) : false;
  },
  load(id) {
    const path = id.replace(/\.d\.ts$/, '.ts');
    const source = readFileSync(path, 'utf8');
    const { code, errors } = isolatedDeclarationSync(path, source);
    const untyped = errors.map(({ labels, codeframe }) => ({
      name: valuesIn(source.slice(0, labels[0].end)).pop(),
      codeframe,
    }));
    return {
      code: code.replace(AUGMENTATION, '').replace(EXPORT_FOR_REQUIRE, ''),
      meta: { untyped },
    };
  },
  generateBundle(_, chunks) {
    for (const { code, moduleIds } of Object.values(chunks)) {
      const fault = moduleIds
        .flatMap((id) => this.getModuleInfo(id).meta.untyped)
        .find(({ name }) => valuesIn(code).includes(name));
      if (fault) this.error(fault.codeframe);
    }
  },
};

const bundle = await rollup({
  input: Object.fromEntries(
    Object.entries(PUBLIC_ENTRIES).map(([name, path]) => [name, asDeclaration(path)]),
  ),
  logLevel: 'silent',
  plugins: [isolatedDeclarations, dts()],
});
await bundle.write({
  dir: 'dist',
  chunkFileNames: ({ name }) => name.replace(/(\.d)?$/, '-shared.d.ts'),
});
