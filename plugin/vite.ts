import { cellcPlugin, type PluginOptions } from './unplugin.ts';

const plugin: (options?: PluginOptions) => ReturnType<typeof cellcPlugin.vite> = cellcPlugin.vite;

export default plugin;
