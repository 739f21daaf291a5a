/** The package's public entries, which have declarations. */
import { readFileSync } from 'node:fs';

export const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

export const PLUGIN_ENTRIES = {
  index: 'plugin/index.ts',
  ...Object.fromEntries(
    ['vite', 'rollup', 'webpack', 'esbuild'].map((tool) => [tool, `plugin/${tool}.ts`]),
  ),
};

export const PUBLIC_ENTRIES = {
  ...PLUGIN_ENTRIES,
  public: 'runtime/public.ts',
  embed: 'embed/index.ts',
};

export const NODE_MODULES = [/^node:/];
export const PACKAGES = [...NODE_MODULES, ...Object.keys(manifest.dependencies)];
