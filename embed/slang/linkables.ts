/** Built-in libraries, over a runtime that is inside another bundle. */
import { SLANG_RUNTIME_SPECIFIER } from '../../compiler/options.ts';
import type { Linkable } from '../../runtime/host/linkable.ts';
import * as runtime from '../../runtime/slang/index.ts';

/** A library's code keeps no state, so one instance serves every environment. */
const linked = new Map<string, object>();

export function linkLibrary(
  name: string,
  find: (name: string) => Linkable | undefined,
): object | undefined {
  const linkable = find(name);
  if (linkable && !linked.has(name)) {
    const link = (specifier: string): object =>
      specifier === SLANG_RUNTIME_SPECIFIER
        ? runtime
        : linkLibrary(specifier.replace(/^\.\/|\.js$/g, ''), find)!;
    linked.set(name, linkable(link));
  }
  return linkable && linked.get(name);
}
