/** Calls of built-in functions. Where one has no inline form, the runtime's function is called. */
import * as kinds from '../../../runtime/boron/kinds.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { ExpressionOf } from '../analysis/tree.ts';
import * as types from '../analysis/types.ts';
import { SIGNAL_MAKERS } from '../builtins.ts';
import { ARITHMETIC_INLINERS, type Inliner } from './arithmetic.ts';
import { blockCode } from './blocks.ts';
import type { Frame } from './frame.ts';
import { datatype, op, runtime } from './operations.ts';
import { passingOnSignal } from './signals.ts';
import { implementationOf } from './slots.ts';
import { isNewString, newTextOf } from './text.ts';
import { fromBoxed, fromRaw, type Want } from './values.ts';

const typeTest: Inliner = (frame, { native: { tests }, operands: [value] }) => {
  const code = frame.boxed(value);
  if (tests !== kinds.NONE) return op('same', [runtime('kindOf', [code]), build.constant(tests)]);
  return op(value.type & types.MARKED_NONE ? 'isNone' : 'isPlainNone', [code]);
};

const append: Inliner = (frame, { operands, site, type }, want) => {
  const [series, added] = operands;
  if (operands.length > 2 || !isNewString(added)) return undefined;
  const codes = [frame.boxed(series), newTextOf(frame, added)];
  return fromBoxed(runtime('appendText', codes, frame.originOf(site)), type, want);
};

const doValue: Inliner = (frame, { native, operands: [value], site, type }, want) => {
  const origin = frame.originOf(site);
  if (isNewString(value)) {
    return fromBoxed(runtime('doText', [newTextOf(frame, value)], origin), type, want);
  }
  if (!frame.landing || !frame.output.hasSignallingBlocks) return undefined;
  const running = (code: () => ir.Expression): ir.Expression =>
    build.conditional(
      runtime('isBlock', [code()]),
      runtime('runLeavingSignal', [code()], origin),
      build.call(implementationOf(native), [code()], origin),
    );
  const call = build.withValue(frame.boxed(value), running, 'code');
  return fromBoxed(passingOnSignal(frame.landing, call, 'do-result'), type, want);
};

/** A search of what is surely a block links none of the searches of text. */
const inBlock =
  (search: 'findInBlock' | 'selectInBlock'): Inliner =>
  (frame, { operands, site, type }, want) => {
    if (operands.length > 2 || !types.isWithin(operands[0].type, types.BLOCK)) return undefined;
    return fromBoxed(runtime(search, frame.allBoxed(operands), frame.originOf(site)), type, want);
  };

const INLINERS: ReadonlyMap<string, Inliner> = /* @__PURE__ */ new Map(
  /* @__PURE__ */ Object.entries({
    ...ARITHMETIC_INLINERS,
    append,
    do: doValue,
    find: /* @__PURE__ */ inBlock('findInBlock'),
    select: /* @__PURE__ */ inBlock('selectInBlock'),
  }),
);

/** Undefined unless the call leaves by a signal, and can do so by a jump. */
function sentSignal(
  frame: Frame,
  { native, operands, site }: ExpressionOf<'native'>,
): ir.Expression | undefined {
  const maker = SIGNAL_MAKERS[native.implementation];
  if (!maker || !frame.landing) return undefined;
  const origin = frame.originOf(site);
  const signal =
    native.name === 'error' && isNewString(operands[0])
      ? runtime('signalOfErrorText', [newTextOf(frame, operands[0])], origin)
      : runtime(maker, frame.allBoxed(operands), origin);
  return frame.landing(signal);
}

export function lowerNative(frame: Frame, call: ExpressionOf<'native'>, want: Want): ir.Expression {
  const { native, operands, site, type } = call;
  const inliner = native.tests === undefined ? INLINERS.get(native.name) : typeTest;
  const inlined = inliner ? inliner(frame, call, want) : sentSignal(frame, call);
  if (inlined) return inlined;
  let code: ir.Expression = build.call(
    implementationOf(native),
    frame.allBoxed(operands),
    frame.originOf(site),
  );
  if (native.result.includes('nothing')) code = runtime('orElse', [code, build.constant(null)]);
  return fromBoxed(code, type, want);
}

export function lowerMake(frame: Frame, node: ExpressionOf<'make'>, want: Want): ir.Expression {
  const { datatype: kind, value, type } = node;
  const origin = frame.originOf(node.site);
  if (kind === kinds.DOUBLE) {
    const isNumber = types.isWithin(value.type, types.NUMBER);
    const real = isNumber ? frame.real(value) : runtime('toReal', [frame.boxed(value)], origin);
    return fromRaw(real, want);
  }
  let code: ir.Expression;
  if (kind !== kinds.INT) {
    const maker = node.isConversion ? 'convert' : 'makeOfType';
    code = runtime(maker, [datatype(kind), frame.boxed(value)], origin);
  } else if (value.type === types.DOUBLE) code = runtime('intOfReal', [frame.real(value)], origin);
  else code = runtime('toInt', [frame.boxed(value)], origin);
  return fromBoxed(code, type, want);
}

/** The specification is bound only if something in it needs its words to be. */
export function contextCode(frame: Frame, node: ExpressionOf<'context'>): ir.Expression {
  const { output } = frame;
  const { scope, prototype, body, site } = node;
  const names = scope.names.join(' ');
  const layout = output.constant(`layout ${names}`, `${scope.names[0] ?? 'empty'}-layout`, () =>
    runtime('layoutOf', [build.constant(names)]),
  );
  const context = new ir.Variable('context');
  const start = prototype
    ? runtime('derivedContext', [frame.boxed(prototype), layout], frame.originOf(site))
    : runtime('contextWith', [layout]);
  const statements: ir.Statement[] = [build.bind(context, start)];
  if (output.program.loose.materialized.has(scope.block)) {
    const specification = blockCode(frame, scope.block, 'specification');
    statements.push(runtime('bindToContext', [specification, build.reference(context)]));
  }
  frame.temporaries.set(scope.block, context);
  statements.push(frame.lower(body, 'effect'));
  return build.block(statements, build.reference(context));
}

export function importCode({ output }: Frame, node: ExpressionOf<'js-import'>): ir.Expression {
  const { specifier, site } = node;
  if (!output.javaScriptImports.has(specifier)) {
    output.javaScriptImports.set(specifier, site.block.spanOf(site.index));
  }
  return output.constant(`import ${specifier}`, 'imported', () =>
    runtime('unconverted', [build.reference(build.imported('*', specifier, 'module'))]),
  );
}
