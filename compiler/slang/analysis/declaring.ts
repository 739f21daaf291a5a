/** Declaring a name, and noting what a use of one says about the code that it is in. */
import { refuse } from '../../source/diagnostics.ts';
import type { Span } from '../../source/file.ts';
import { isAddition, isRedefinable, LOADERS, takesCallback } from '../intrinsics/index.ts';
import type { Binding, Definition, Global, UserFunction } from './bindings.ts';
import type { Namespace } from './scope.ts';

/** Declares a name, unless it already is the same kind of thing. */
export function declare<Kind extends Global | UserFunction>(
  home: Namespace,
  fresh: Kind,
  span: Span,
): Kind {
  if (home.isClosed) {
    refuse('bad-form', `${fresh.name} cannot be defined: the environment is frozen`, span);
  }
  const found = home.find(fresh.name);
  const isInherited = found?.kind !== 'intrinsic' && !home.bindings.has(fresh.name);
  const old = isInherited ? undefined : found;
  const isConstant = (binding: Binding): boolean => binding.kind === 'global' && binding.isConstant;
  if (old?.kind === fresh.kind && !isConstant(old) && !isConstant(fresh)) return old as Kind;
  // `import` gives all of a library's names, where slsh's gives only those that are written in C.
  const isOfLibrary = old?.kind === 'intrinsic' && old.library !== undefined;
  const mayReplace = old && (fresh.kind === 'function' || isOfLibrary) && isRedefinable(old);
  if (old && !isAddition(old) && !mayReplace) {
    refuse('duplicate-name', `${fresh.name} cannot be re-defined`, span);
  }
  home.bindings.set(fresh.name, fresh);
  return fresh;
}

const QUALIFIERS = ['qualifier', 'qualifier_exists', '__qualifiers'];

export function noteUse(binding: Binding, within: Definition): void {
  if (binding.kind === 'global') {
    binding.isShared ||= within.name !== undefined;
    within.globals.add(binding);
  } else if (binding.kind === 'function') {
    within.callees.add(binding);
    within.callsUnknown ||= binding.varies && !binding.definition;
  } else if (binding.kind === 'intrinsic') {
    const { name } = binding;
    if (name === '_$') for (const local of within.locals.values()) local.isBoxed = true;
    within.usesCount ||= name === '_NARGS';
    within.usesQualifiers ||= QUALIFIERS.includes(name);
    within.loadsCode ||= LOADERS.includes(name);
    // `_$` reads globals by name, as an unknown function might.
    within.callsUnknown ||= takesCallback(binding) || name === '_$';
  } else if (binding.kind === 'foreign') {
    within.callsUnknown = true;
  }
}
