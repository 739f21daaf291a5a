/** How a Scheme module's top level is started. */
import type { Linkage } from '../../emit/module.ts';
import { linkageTo, RUNTIME_SPECIFIER, type ResolvedOptions } from '../../options.ts';
import { DEFAULT_LIMITS } from '../../source/limits.ts';

export function linkageFor(
  program: { isLibrary: boolean; usesJavaScript: boolean },
  options: ResolvedOptions,
): Linkage {
  const { limits, fuel, runtimeExpression, target } = options;
  const settings = [
    ...(limits.frames === DEFAULT_LIMITS.frames
      ? []
      : [`limits.frames = ${Number(limits.frames)}`]),
    ...(fuel === undefined ? [] : [`limits.fuel = ${Number(fuel)}`]),
  ];
  const runner = (unwinds: boolean): string => {
    if (program.isLibrary && !runtimeExpression) return 'initializeLibrary';
    if (options.lang === 'lamblisp' && !program.isLibrary) return 'runController';
    if (program.usesJavaScript && target !== 'es5') return 'runAsTask';
    return unwinds ? 'runOnTrampoline' : 'runProgram';
  };
  const start = (unwinds: boolean): string => [...settings, `${runner(unwinds)}($0)`].join(', ');
  return linkageTo(RUNTIME_SPECIFIER, options, start);
}
