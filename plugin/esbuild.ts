import { cellcPlugin, type PluginOptions } from './unplugin.ts';

const plugin: (options?: PluginOptions) => ReturnType<typeof cellcPlugin.esbuild> =
  cellcPlugin.esbuild;

export default plugin;
