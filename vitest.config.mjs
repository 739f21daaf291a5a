import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** For the few tests that import source, and not the build. */
const alias = {
  '#host': path('runtime/host/node.ts'),
  '#system': path('runtime/host/system/node.ts'),
  '#limits': path('runtime/host/unlimited.ts'),
  '#codecs': path('runtime/host/codecs/node.ts'),
  '#builtins': path('runtime/host/builtins.ts'),
  '#zlib': path('runtime/host/zlib/node.ts'),
};

/** The tests never see the user's cache, nor that of an earlier run of theirs. */
const cache = mkdtempSync(join(tmpdir(), 'cellc-test-cache-'));
process.on('exit', () => rmSync(cache, { recursive: true, force: true }));

const ENGINES = 'test/engines/**/*.test.js';

/** A minute's worth: each fixture in one way, and the tests that need no linker and few processes. */
const QUICK = [
  'test/fixtures/*.test.js',
  'test/compiler/{diagnostics,generated-code,ir,reference}.test.js',
  'test/{boron,scheme,slang}/{diagnostics,faults,hygiene,inference,recovery,symbols,syntax}.test.js',
  'test/embed/{environments,programs,types}.test.js',
];

const project = (name, settings) => ({
  resolve: { alias },
  test: {
    name,
    ...settings,
    // A worker goes on from file to file, so that the compiler is loaded and optimised once.
    isolate: false,
    testTimeout: 120_000,
    env: {
      CELLC_CACHE: cache,
      // Node takes twice as long to start with extra certificates, and only the installation tests need them.
      NODE_EXTRA_CA_CERTS: '',
      CELLC_TEST_CERTIFICATES: process.env.NODE_EXTRA_CA_CERTS ?? '',
    },
    server: { deps: { external: [/\/dist\//] } },
  },
});

export default defineConfig({
  test: {
    maxWorkers: Math.max(2, availableParallelism()),
    projects: [
      project('node', { include: ['test/**/*.test.js'], exclude: [ENGINES] }),
      project('quick', { include: QUICK, provide: { isQuick: true } }),
      project('engines', { include: [ENGINES], globalSetup: 'test/engines/playground-site.js' }),
    ],
  },
});
