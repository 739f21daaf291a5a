/** Calls between JavaScript and S-Lang, in both directions. */
import { checkJavaScript, checkProperty } from '#host';
import type { Failure } from '../core/errors.ts';
import { flushOutputs } from '../core/program.ts';
import { state } from '../core/state.ts';
import { construct, globalObject, isPlainObject, reentrant } from '../core/javascript.ts';
import { byteStringOfText, textOfByteString } from './byte-strings.ts';
import { APPLICATION_ERROR, errorOf, IMPORT_ERROR, raise, TYPE_MISMATCH } from './errors.ts';
import { exceptionOf, translated } from './exceptions.ts';
import { fromJavaScript, handleOf, toJavaScript } from './javascript-values.ts';
import { Callable } from './references.ts';
import { dropAbove, popAbove, popMany, push, stack } from './stack.ts';
import { asQualifiers, type Qualifiers } from './structs.ts';
import { dataType, type DataType } from './types.ts';
import type { Value } from './values.ts';

type JavaScriptFunction = (this: unknown, ...operands: unknown[]) => unknown;
type Properties = Record<string, unknown>;

const keyOf = (indices: Value[]): string => indices.map((index) => toJavaScript(index)).join();

const JAVASCRIPT: DataType = /* @__PURE__ */ dataType<Handle>('JavaScript_Type', 64, {
  field: (handle, name) => propertyOf(handle, textOfByteString(name)),
  setField: (handle, name, value) => setProperty(handle, textOfByteString(name), value),
  select: (handle, indices) => propertyOf(handle, keyOf(indices)),
  store: (handle, indices, value) => setProperty(handle, keyOf(indices), value),
});

/** A JavaScript object that is not converted. */
export class Handle {
  readonly type: DataType = JAVASCRIPT;

  constructor(readonly target: unknown) {}
}

/** Whatever JavaScript throws becomes an `ApplicationError`, with that as its object. */
export function inJavaScript<Result>(action: () => Result): Result {
  state.stdout?.flush();
  try {
    return action();
  } catch (thrown) {
    const known = translated(
      thrown instanceof RangeError && !/stack/.test(thrown.message) ? undefined : thrown,
    );
    if (known?.fatal || (known?.raised as { places?: unknown } | undefined)?.places) throw known;
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    throw errorOf(APPLICATION_ERROR, byteStringOfText(message), fromJavaScript(thrown));
  }
}

/** A result of `undefined` is no value at all. Qualifiers make one more argument. */
function apply(
  target: JavaScriptFunction,
  self: unknown,
  values: Value[],
  qualifiers: Qualifiers,
): void {
  const operands = (qualifiers ? values.concat([qualifiers]) : values).map((value) =>
    toJavaScript(value),
  );
  const result = inJavaScript(() => target.apply(self, operands));
  if (result !== undefined) push(fromJavaScript(result));
}

export function callableOfFunction(target: JavaScriptFunction): Callable {
  return new Callable(target.name, (count, qualifiers) =>
    apply(target, undefined, popMany(count), qualifiers),
  );
}

/** S-Lang passes a method its object as the first argument, which is `this` for JavaScript. */
function propertyOf(handle: Handle, name: string): Value {
  const value = inJavaScript(() => {
    checkProperty(handle.target, name);
    return (handle.target as Properties)[name];
  });
  if (typeof value !== 'function') return fromJavaScript(value);
  return new Callable(name, (count, qualifiers) => {
    const values = popMany(count);
    apply(
      value as JavaScriptFunction,
      handle.target,
      values.slice(+(values[0] === handle)),
      qualifiers,
    );
  });
}

function setProperty(handle: Handle, name: string, value: Value): void {
  inJavaScript(() => {
    checkProperty(handle.target, name);
    (handle.target as Properties)[name] = toJavaScript(value);
  });
}

/** An object or a class is not converted, so that its methods can be called. */
export function javaScriptGlobal(name: string): Value {
  inJavaScript(() => checkJavaScript(textOfByteString(name)));
  const value = globalObject()[textOfByteString(name)];
  return Object(value) === value ? handleOf(value as object) : fromJavaScript(value);
}

export function constructJavaScript(maker: Value, values: Value[]): Value {
  inJavaScript(() => checkJavaScript('js_new'));
  const target = toJavaScript(maker);
  if (typeof target !== 'function') raise(TYPE_MISMATCH, 'js_new needs a JavaScript constructor');
  const operands = values.map((value) => toJavaScript(value));
  return fromJavaScript(inJavaScript(() => construct(target, operands)));
}

export function importedValue(modules: Properties[], name: string): Value {
  const module = modules.filter((each) => Object.prototype.hasOwnProperty.call(each, name))[0];
  if (!module) raise(IMPORT_ERROR, name + ' is undefined, and no imported module exports it');
  return fromJavaScript(module[name]);
}

/** The name of an imported function is a call of it, and any other name gives its value. */
export function callImported(value: Value, count: number, qualifiers: Qualifiers): void {
  if (value instanceof Callable) value.invoke(count, qualifiers);
  else push(value);
}

/** Several results make an array. An error has S-Lang's class in `code`, and what was thrown in `value`. */
export function callFromJavaScript(
  callee: Callable,
  operands: unknown[],
  qualifiers?: unknown,
): unknown {
  const depth = stack.length;
  try {
    for (const operand of operands) push(fromJavaScript(operand));
    callee.invoke(operands.length, asQualifiers(fromJavaScript(qualifiers)));
    const results = popAbove(depth).map((value) => toJavaScript(value));
    return results.length > 1 ? results : results[0];
  } catch (thrown) {
    dropAbove(depth);
    const error: Failure & { code?: number; value?: unknown } = translated(thrown);
    if (error?.raised) {
      error.code = exceptionOf(error).code;
      error.value = toJavaScript(exceptionOf(error).object);
    }
    throw error;
  } finally {
    flushOutputs();
  }
}

/** JavaScript passes a callback more arguments than it asks for, so the extra ones are dropped. */
export function functionOfCallable(callee: Callable): JavaScriptFunction {
  return reentrant((...operands) => callFromJavaScript(callee, operands.slice(0, callee.arity)));
}

/** A function that reads qualifiers takes them as one more argument. */
export function exportedFunction(
  callee: Callable,
  required: number,
  readsQualifiers: boolean,
): JavaScriptFunction {
  return (...operands) => {
    if (operands.length < required) {
      throw new TypeError(`${callee.name} takes ${required} arguments, not ${operands.length}`);
    }
    const last = operands.length - 1;
    const hasQualifiers = readsQualifiers && last >= required && isPlainObject(operands[last]);
    const qualifiers = hasQualifiers ? operands.pop() : undefined;
    return callFromJavaScript(callee, operands.slice(0, callee.arity), qualifiers);
  };
}
