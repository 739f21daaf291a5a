import type * as ES from 'estree';
import { javascript, reference } from '../ir/builders.ts';
import { Variable, type Module } from '../ir/nodes.ts';
import { isRemovable } from '../ir/traversal.ts';
import * as js from './estree.ts';
import { ExpressionEmitter } from './expressions.ts';
import { FunctionEmitter } from './functions.ts';
import { generateText, type GeneratedText } from './generator.ts';
import { ModuleScope, RUNTIME, type ParsedTemplates } from './module-scope.ts';

/** How generated code reaches the runtime, and what is done with its top level. */
export type Linkage =
  /** An ES module. `start` is a template that runs the top level, `$0`. */
  | { kind: 'module'; runtime: string; start(unwinds: boolean): string }
  /** The same, but `runtime` is a JavaScript expression for the runtime's exports. */
  | { kind: 'script'; runtime: string; start(unwinds: boolean): string }
  /** The body of a function of `runtime` and `literals` that returns the top level. */
  | { kind: 'function' };

export function emitModule(
  module: Module,
  linkage: Linkage,
  templates?: ParsedTemplates,
): GeneratedText {
  const scope = new ModuleScope(templates);
  const emitter = (): FunctionEmitter => new FunctionEmitter(new ExpressionEmitter(scope));
  const constant = (name: ES.Identifier, value: ES.Expression): ES.Statement =>
    js.declaration('const', [[name, value]]);

  // V8 folds a `const` into the code that calls it, and does not do so for a declaration. A resume
  // function is declared, because a traceback finds it by its text, which then has its name.
  const body = module.functions.map(({ variable, lambda }) => {
    const expressions = new ExpressionEmitter(scope);
    const [name, code] = [
      scope.global(variable),
      new FunctionEmitter(expressions).emit(variable, lambda),
    ];
    return lambda.entry === 'resume'
      ? js.functionDeclaration(name, code)
      : constant(name, expressions.decorated(code, lambda));
  });
  const constants = new ExpressionEmitter(scope, true);
  for (const { variable, value } of module.constants) {
    body.push(constant(scope.global(variable), constants.emit(value)));
  }
  for (const variable of module.variables) scope.variables.add(scope.global(variable));
  for (const temporary of constants.temporaries) scope.variables.add(temporary);

  const { main } = module;
  if (linkage.kind === 'function' || !isRemovable(main.body) || main.body.kind === 'block') {
    const variable = new Variable('top-level');
    variable.global = true;
    body.push(constant(scope.global(variable), emitter().emit(variable, main, true)));
    if (linkage.kind === 'function') {
      body.push(js.returning(scope.global(variable)));
    } else {
      const start = javascript(linkage.start(main.unwinds), [reference(variable)]);
      body.push(js.statement(new ExpressionEmitter(scope).emit(start)));
    }
  }

  const exported = [...module.exports].map(([name, variable]): [string, ES.Identifier] => {
    const wrapper = module.wrappers.get(name);
    if (!wrapper) return [name, scope.global(variable)];
    const local = scope.names.fresh(`${name}Export`);
    body.push(constant(local, constants.emit(javascript(wrapper, [reference(variable)]))));
    return [name, local];
  });
  if (linkage.kind !== 'module') {
    scope.reserved.add(linkage.kind === 'function' ? 'runtime' : linkage.runtime);
  }
  scope.spell(module.functions.map(({ variable }) => scope.global(variable)));

  const header: ES.Program['body'] = module.dependencies.flatMap((from) =>
    js.importing([...(scope.imports.get(from) ?? [])], from),
  );
  for (const [from, names] of scope.imports) {
    if (from !== RUNTIME) {
      if (!module.dependencies.includes(from)) header.push(...js.importing([...names], from));
    } else if (linkage.kind === 'module') {
      header.push(...js.importing([...names], linkage.runtime));
    } else {
      const runtime = js.identifier(linkage.kind === 'function' ? 'runtime' : linkage.runtime);
      for (const [name, local] of names) header.push(constant(local, js.member(runtime, name)));
    }
  }
  for (const [name, code] of scope.verbatims) header.push(constant(name, code));
  if (scope.variables.size > 0) {
    header.push(
      js.declaration(
        'var',
        [...scope.variables].map((name) => [name]),
      ),
    );
  }
  const text = generateText([
    ...header,
    ...body,
    ...(exported.length > 0 ? [js.exporting(exported)] : []),
  ]);
  const isEnclosable =
    scope.verbatims.size === 0 && !exported.some(([, local]) => scope.variables.has(local));
  return { ...text, isEnclosable };
}
