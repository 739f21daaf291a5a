/**
 * A plugin for the modules that the build makes up. `textOf` gives the text of each whose name matches `names`.
 * The filters keep the bundler from calling into JavaScript for every other module.
 */
export function virtualModules(names, textOf) {
  return {
    name: `virtual ${names.source}`,
    resolveId: { filter: { id: new RegExp(`^(?:${names.source})$`) }, handler: (id) => `\0${id}` },
    load: {
      filter: { id: new RegExp(`^\0(?:${names.source})$`) },
      handler: (id) => textOf(id.slice(1)),
    },
  };
}
