/** `func` and `does`, where their blocks are written in place. */
import { Series } from '../../../../runtime/boron/types/series.ts';
import type { Form } from '../natives.ts';
import { SourceFunction } from '../routines.ts';
import { isWithinKind } from '../scopes.ts';
import { CALLEE } from '../types.ts';

/**
 * A function has a body at run time if it is in a context or in a block that is a value, or if it may
 * be made again or copied, and then needs literals of its own.
 */
export const functionLiteral: Form = ({ walker, args }) => {
  const { program, scope, instance, routine } = walker;
  if (!args.every(({ block }) => block)) return undefined;
  const body = args.at(-1)!.block!;
  const parameters = args.length > 1 ? args[0].block : undefined;
  let source = program.functions.get(body);
  if (!source) {
    program.functions.set(body, (source = new SourceFunction(program.inference, parameters, body)));
  }
  source.moveTo(walker.surroundingsFor(body));
  walker.unseal();
  routine.findings.needsBlocks = true;

  const mayRepeat = walker.start !== undefined || walker.flow.depth > 0;
  const isRebuilt =
    instance?.source.hasBody.isRaised ||
    isWithinKind(scope, 'context') ||
    isWithinKind(scope, 'open') ||
    (!parameters && mayRepeat && body.items.some((item) => item instanceof Series));
  const mayBeCopied =
    routine.kind === 'file' || (source.isShared.isRaised && program.traits.has('copies'));
  if (isRebuilt || (mayBeCopied && source.keepsLiterals.isRaised)) source.hasBody.raise();
  if (source.hasBody.isRaised) program.loose.materialize(body);
  program.loose.materializeContexts(scope);
  if (parameters) {
    walker.dependOn(parameters);
    walker.dependOn(body);
  }
  const isDeep = !parameters && isRebuilt;
  source.sharesInnerBlocks = mayRepeat && !isDeep;
  return { kind: 'function', type: CALLEE, callees: [source], source, isDeep };
};
