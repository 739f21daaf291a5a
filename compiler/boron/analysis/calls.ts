/** A call: of a built-in function, straight to a function of the source, or through a value. */
import { optionNamed } from '../../../runtime/boron/signatures.ts';
import { readCall, type Call } from './arguments.ts';
import { after, constant, operation } from './builders.ts';
import { formOf } from './forms/index.ts';
import { callNative } from './natives.ts';
import type { Parser } from './parser.ts';
import type { Callee, Instance, SourceFunction } from './routines.ts';
import { callsSealed } from './sealing.ts';
import type { Expression } from './tree.ts';
import { DOUBLE, ofType, union } from './types.ts';
import { useAsValue } from './uses.ts';

/** A function that is known only at run time. It is one of `alike` if `isClosed`. */
export interface Indirect {
  readonly callee: Expression;
  readonly alike: readonly Callee[];
  readonly isClosed: boolean;
}

function pass(instance: Instance, operands: Expression[]): void {
  instance.arguments.forEach((fact, position) => fact.learn(operands[position]));
}

function callSource({ walker, args, site }: Call, source: SourceFunction): Expression {
  const { optimize } = walker.program.options;
  const operands = args.map((argument) => argument.value());
  const isRaw = operands.map(({ type }) => type === DOUBLE && optimize);
  const instance = source.instanceFor(isRaw, callsSealed(walker, source));
  pass(instance, operands);
  walker.noteCall(false);
  walker.routine.findings.reached.push(instance);
  walker.routine.findings.called.push(instance);
  const { type, callees } = instance.result.assumed;
  return { kind: 'call', type, callees, instance, operands, site };
}

function callValue({ walker, args, site }: Call, indirect: Indirect): Expression {
  const { program, routine } = walker;
  const { callee, alike } = indirect;
  const operands = args.map((argument) => argument.value());
  const sources = alike.filter((each) => each.kind === 'function');
  const isClosed = indirect.isClosed && sources.length === alike.length;
  for (const source of sources) {
    routine.findings.reached.push(useAsValue(program, source));
    pass(source.plain, operands);
  }
  if (!isClosed) for (const operand of operands) program.traits.lose(operand);
  walker.unseal();
  walker.noteCall(!isClosed);
  const { type, callees } = sources.reduce(
    (known, { plain }) => union(known, plain.result.assumed),
    ofType(isClosed ? 0 : program.traits.anything),
  );
  return { kind: 'invoke', type, callees, callee, operands, site, isClosed };
}

/** Reads the arguments of the word or path at `index`, which has the shape of `callee`. */
export function readCallOf(
  at: Parser,
  index: number,
  callee: Callee,
  given: readonly string[],
  indirect?: Indirect,
): Expression {
  const site = { block: at.block, index };
  const { signature } = callee;
  const ignoresOptions = callee.kind === 'native' && signature.options.length === 0;
  const options = ignoresOptions ? [] : given.map((name) => name.toLowerCase());
  const invalid = options.findIndex((name) => !optionNamed(signature, name));
  if (invalid >= 0) return operation(0, 'invalidOption', [constant(given[invalid])], site);

  const call = readCall(at, site, signature, options);
  let value: Expression;
  if (indirect) value = callValue(call, indirect);
  else if (callee.kind === 'function') value = callSource(call, callee);
  else value = formOf(callee)?.(call, callee) ?? callNative(call, callee);
  return call.early?.length ? after(call.early, value) : value;
}
