import { cellcPlugin, type PluginOptions } from './unplugin.ts';

const plugin: (options?: PluginOptions) => ReturnType<typeof cellcPlugin.webpack> =
  cellcPlugin.webpack;

// `require` gives the function, and code that expects the module finds it as `default`.
Object.assign(plugin, { default: plugin });

export { plugin as default, plugin as 'module.exports' };
