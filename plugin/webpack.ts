import { cellcPlugin, type PluginOptions } from './unplugin.ts';

const plugin: (options?: PluginOptions) => ReturnType<typeof cellcPlugin.webpack> =
  cellcPlugin.webpack;

export default plugin;
