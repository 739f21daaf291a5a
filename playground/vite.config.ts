import { defineConfig } from 'vite';

/** Only in such a page can a worker wait, as `chips_pickpoints` does for a click. */
const ISOLATED = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

export default defineConfig({
  base: './',
  server: { headers: ISOLATED },
  preview: { headers: ISOLATED },
  worker: { format: 'es' },
  build: { chunkSizeWarningLimit: 1500, license: { fileName: 'licenses.md' } },
});
