/** A whole program as one module. Nothing can see its names, so they are plain JavaScript ones. */
import * as build from '../ir/builders.ts';
import type { Expression, Variable } from '../ir/nodes.ts';
import { SLANG_LIBRARY_PREFIX } from '../options.ts';
import type { Definition, Foreign, Global, Intrinsic, UserFunction } from './bindings.ts';
import { arityOf, entryOf } from './lowering/calls.ts';
import type { Context } from './lowering/context.ts';
import { intrinsicReference } from './lowering/intrinsic-references.ts';
import { NOTHING, runtimeName } from './lowering/items.ts';
import { Unit } from './lowering/unit.ts';
import type { Name } from './syntax.ts';

export class WholeUnit extends Unit {
  /** Otherwise the runtime that the code is given has `libraryCode`. */
  importsLibraries = true;
  private readonly imports = new Map<string, Variable>();

  boxOf(global: Global): Expression | undefined {
    if (!global.isBoxed) return undefined;
    return this.hoist(global, global.name, () =>
      build.pureJavascript('new Box($0, $1)', [build.constant(global.name), NOTHING]),
    );
  }

  referenceTo(binding: UserFunction | Intrinsic): Expression {
    return this.hoist(binding, `${binding.name}-reference`, () => {
      if (binding.kind === 'intrinsic') return intrinsicReference(this, binding, this.main);
      const { name, definition, varies } = binding;
      const entry = definition && !varies ? entryOf(this, definition) : runtimeName('doNothing');
      const arity = varies ? undefined : definition && arityOf(definition);
      return build.pureJavascript('new Callable(...$all)', [
        build.constant(name),
        entry,
        ...(arity === undefined ? [] : [build.constant(arity)]),
      ]);
    });
  }

  knownDefinition({ definition, varies }: UserFunction): Definition | undefined {
    return varies ? undefined : definition;
  }

  modulesOf({ specifiers }: Foreign): Expression[] {
    return specifiers.map((specifier) => {
      const name = specifier.replace(/^.*[/:]|\.\w+$/g, '');
      if (!this.imports.has(specifier)) {
        this.imports.set(specifier, build.imported('*', specifier, name));
      }
      return build.reference(this.imports.get(specifier)!);
    });
  }

  libraryExport(library: string, name: string): Expression {
    const key = `${library} ${name}`;
    if (!this.importsLibraries) {
      const template = `libraryCode($0).${name}`;
      return this.hoist(key, name, () => build.pureJavascript(template, [build.constant(library)]));
    }
    if (!this.imports.has(key)) {
      this.imports.set(key, build.imported(name, SLANG_LIBRARY_PREFIX + library));
    }
    return build.reference(this.imports.get(key)!);
  }

  lateText({ name }: Name, context: Context): Expression {
    return context.js("environmentValue($0) ?? ''", build.constant(name));
  }

  literal(): Expression {
    throw new Error('a whole program has no compiler beside it');
  }
}
