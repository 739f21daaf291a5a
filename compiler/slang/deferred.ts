/** The module of a program that is all compiled as it is reached. It holds the text, and hands that to `embed/slang/`. */
import * as build from '../ir/builders.ts';
import type { Expression, Module } from '../ir/nodes.ts';
import { SLANG_EVALUATOR_SPECIFIER, type ResolvedOptions } from '../options.ts';
import type { UserFunction } from './analysis/bindings.ts';
import type { Program } from './analysis/program.ts';
import { publicFunction, wrapperOf, type PublicFunction } from './exports.ts';
import { scriptModules, scriptText } from './script.ts';
import { globalVariable } from './selection/module.ts';

export function deferredModule(
  program: Program,
  exported: UserFunction[],
  options: ResolvedOptions,
): { module: Module; exports: PublicFunction[] } {
  const specifier = options.runtimeExpression ? undefined : SLANG_EVALUATOR_SPECIFIER;
  const text = globalVariable('script');
  const call = (name: string, ...operands: Expression[]): Expression =>
    build.call(build.reference(build.imported(name, specifier)), [
      build.reference(text),
      ...operands,
    ]);
  const module = build.moduleOf(call('runSource', scriptModules(program, options)), false);
  module.constants.push(build.bind(text, scriptText(program, options)));
  const exports = exported.map((binding) => publicFunction(binding, undefined));
  for (const each of exports) {
    const variable = globalVariable(each.name);
    const arity = build.constant(each.usesCount ? undefined : each.parameters.length);
    module.constants.push(
      build.bind(variable, call('publicFunction', build.constant(each.name), arity)),
    );
    module.exports.set(each.name, variable);
    module.wrappers.set(each.name, wrapperOf(each));
  }
  return { module, exports };
}
