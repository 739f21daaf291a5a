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
};

const project = (name, include) => ({
  resolve: { alias },
  test: {
    name,
    include: [include],
    testTimeout: 120_000,
    server: { deps: { external: [/\/dist\//] } },
  },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [project('node', 'test/*.test.js'), project('engines', 'test/engines/*.test.js')],
  },
});
