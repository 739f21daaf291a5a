import { readdirSync, readFileSync } from 'node:fs';
import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

const LANGUAGES = ['scheme', 'slang', 'boron'];

/** Files in `room` may not import from the named directories, nor what the patterns in `also` match. */
function forbid(room, directories, { node = true, also = [] } = {}) {
  const patterns = [
    ...also,
    {
      group: directories.map((name) => `**/${name}/**`),
      message: 'Imports point one way; see docs/architecture.md.',
    },
    ...(node
      ? []
      : [{ group: ['node:*'], message: 'Only runtime/host, plugin and cli may touch Node.' }]),
  ];
  return {
    files: [`${room}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

const BEYOND_ES5 =
  `assign at codePointAt copyWithin endsWith fill find findIndex findLast flat flatMap
  from fromCodePoint fromEntries fround imul includes isSafeInteger log2 matchAll padEnd padStart repeat
  replaceAll startsWith trimEnd trimStart trunc`.split(/\s+/);

const REGISTRY = new URL('compiler/slang/libraries/', import.meta.url);
const ES5_LIBRARIES = readdirSync(REGISTRY)
  .filter((file) => readFileSync(new URL(file, REGISTRY), 'utf8').includes('runsOnEs5: true'))
  .map((file) => file.replace(/\.ts$/, ''));

/** Of the compiler, that leaves its top-level files, `source/`, and each language's `index.ts`. */
const COMPILER_ROOMS = {
  regex: String.raw`/compiler/(?!source/|[\w-]+\.ts$|(${LANGUAGES.join('|')})/index\.ts$)`,
  message: 'embed/ compiles through the descriptors and the back end.',
};

const MAKES_NO_JAVASCRIPT = 'Syntax and analysis make no JavaScript; that is for selection/.';
const JAVASCRIPT_MAKERS = {
  regex: String.raw`/(emit|selection)/|/(backend|conventions)\.ts$|^(acorn|astring|estree)$`,
  message: MAKES_NO_JAVASCRIPT,
};
const TEMPLATE_BUILDERS = '/^(javascript|pureJavascript|verbatim)$/';

const ABOVE_COMPILER = ['embed', 'plugin', 'cli'];
const ABOVE_RUNTIME = ['compiler', ...ABOVE_COMPILER];
const othersThan = (language) => LANGUAGES.filter((other) => other !== language);

export default [
  { ignores: ['**/dist', '**/node_modules', '**/*.sld.d.ts', '**/*.sl.d.ts', '**/*.b.d.ts'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      curly: ['error', 'multi-line'],
      'prefer-const': ['error', { destructuring: 'all' }],
    },
  },
  {
    // The ES5 target lowers syntax, but adds nothing to the engine's library: use `#builtins`.
    files: [
      'runtime/{slang,boron}/**/*.ts',
      'runtime/{scheme/lamblisp,host/boards}/*.ts',
      ...ES5_LIBRARIES.map((name) => `libraries/slang/${name}/*.ts`),
    ],
    rules: {
      'no-restricted-globals': ['error', 'Map', 'Set', 'WeakMap', 'Symbol', 'Reflect'],
      'no-restricted-properties': ['error', ...BEYOND_ES5.map((property) => ({ property }))],
      'no-restricted-syntax': ['error', 'Literal[bigint]'],
    },
  },
  {
    files: ['compiler/*/{syntax,analysis}/**/*.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        ...[
          `CallExpression > MemberExpression.callee[property.name=${TEMPLATE_BUILDERS}]`,
          `ImportSpecifier[imported.name=${TEMPLATE_BUILDERS}]`,
          // A template has holes such as `$0`.
          String.raw`Literal[value=/\$0\b/]`,
          String.raw`TemplateElement[value.raw=/\$0\b/]`,
        ].map((selector) => ({ selector, message: MAKES_NO_JAVASCRIPT })),
      ],
    },
  },
  {
    // Types may refer to each other freely, since their imports leave nothing behind.
    files: ['**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver()],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/no-import-type-side-effects': 'error',
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  // The playground uses the package as any site would.
  forbid(
    'playground',
    [...ABOVE_RUNTIME, 'runtime', 'libraries'].map((room) => `../${room}`),
    { node: false },
  ),
  forbid('plugin', ['cli']),
  forbid('libraries', [...ABOVE_RUNTIME, ...othersThan('slang')], { node: false }),
  forbid('embed', ['plugin', 'cli'], { node: false, also: [COMPILER_ROOMS] }),
  forbid('compiler', ABOVE_COMPILER, { node: false }),
  ...['source', 'ir', 'infer', 'passes', 'emit'].map((shared) =>
    forbid(`compiler/${shared}`, [...ABOVE_COMPILER, ...LANGUAGES], { node: false }),
  ),
  forbid('runtime/core', [...ABOVE_RUNTIME, ...LANGUAGES], { node: false }),
  forbid('runtime/host', [...ABOVE_RUNTIME, ...LANGUAGES]),
  ...LANGUAGES.flatMap((language) => [
    forbid(`compiler/${language}`, [...ABOVE_COMPILER, ...othersThan(language)], { node: false }),
    forbid(`compiler/${language}/{syntax,analysis}`, [...ABOVE_COMPILER, ...othersThan(language)], {
      node: false,
      also: [JAVASCRIPT_MAKERS],
    }),
    forbid(`runtime/${language}`, [...ABOVE_RUNTIME, ...othersThan(language)], { node: false }),
  ]),
];
