import { cellcPlugin, type PluginOptions } from './unplugin.ts';

const plugin: (options?: PluginOptions) => ReturnType<typeof cellcPlugin.vite> = cellcPlugin.vite;

// `require` gives the function, and code that expects the module finds it as `default`.
Object.assign(plugin, { default: plugin });

export { plugin as default, plugin as 'module.exports' };
