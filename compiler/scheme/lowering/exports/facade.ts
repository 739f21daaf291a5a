import * as build from '../../../ir/builders.ts';
import type { Module } from '../../../ir/nodes.ts';
import type { SourceFile } from '../../../source/file.ts';
import type { JavaScriptExport } from './interface.ts';
import { IMPLEMENTATION_QUERY } from '../../../options.ts';

export function addJavaScriptExports(module: Module, exports: JavaScriptExport[] = []): Module {
  for (const { name, variable, wrapper } of exports) {
    module.exports.set(name, variable);
    if (wrapper) module.wrappers.set(name, wrapper);
  }
  return module;
}

/**
 * What JavaScript imports of a library that is compiled separately: wrappers around the variables
 * of the one module that the library's Scheme importers share.
 */
export function facadeOf(
  implementation: Module,
  exports: JavaScriptExport[],
  file: SourceFile,
): Module {
  const from = `./${file.name.replace(/^.*[\\/]/, '')}${IMPLEMENTATION_QUERY}`;
  const names = new Map([...implementation.exports].map(([name, variable]) => [variable, name]));
  const facade = build.moduleOf(build.constant(false), true);
  facade.dependencies = [from];
  return addJavaScriptExports(
    facade,
    exports.map((each) => {
      const { variable } = each;
      return variable.imported
        ? each
        : { ...each, variable: build.imported(names.get(variable)!, from, variable.name) };
    }),
  );
}
