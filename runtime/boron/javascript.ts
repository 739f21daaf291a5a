/** Calls between JavaScript and Boron, in both directions. */
import { checkJavaScript, checkProperty } from '#host';
import { flushOutputs } from '../core/program.ts';
import { state } from '../core/state.ts';
import { construct, globalObject, isPlainObject } from '../core/javascript.ts';
import type { Script } from './binding.ts';
import { leaveHandler, scriptError, Signal, typeError } from './errors.ts';
import { orElse } from './evaluator.ts';
import { fromJavaScript, toJavaScript, unconverted } from './javascript-values.ts';
import { JS_OBJECT } from './kinds.ts';
import { asBlock, asText } from './natives/arguments.ts';
import { reducedItems } from './natives/control.ts';
import { toText } from './printing.ts';
import { failureOf } from './script.ts';
import { signatureOf, type Signature } from './signatures.ts';
import { nativeOf, type Func } from './types/functions.ts';
import type { Type, Value } from './values.ts';

type JavaScriptFunction = (this: unknown, ...operands: unknown[]) => unknown;
type Properties = Record<string, unknown>;

/** A JavaScript object that is not converted. A function is one too, so a word that holds it does not call it. */
export class JavaScriptObject {
  readonly type: Type<JavaScriptObject> = jsObjectType;

  constructor(readonly target: unknown) {}
}

/** Words ignore case, so a path finds a property however it is spelled. */
function propertyNamed(target: unknown, selector: Value): string {
  const name = toText(selector);
  if (name in Object(target)) return name;
  for (let object = Object(target); object; object = Object.getPrototypeOf(object)) {
    for (const key of Object.getOwnPropertyNames(object)) {
      if (key.toLowerCase() === name.toLowerCase()) return key;
    }
  }
  return name;
}

function checkedName(target: unknown, name: string): string {
  checkProperty(target, name);
  return name;
}

export const jsObjectType: Type<JavaScriptObject> = {
  name: 'js-object!',
  id: JS_OBJECT,
  compare: (a, b) => (toJavaScript(a) === toJavaScript(b) ? 0 : NaN),
  select: ({ target }, selector) =>
    fromJavaScript(
      inJavaScript(
        () => (target as Properties)[checkedName(target, propertyNamed(target, selector))],
      ),
    ),
  setPart({ target }, selector, value) {
    inJavaScript(
      () =>
        ((target as Properties)[checkedName(target, propertyNamed(target, selector))] =
          toJavaScript(value)),
    );
  },
  toData: () => '~js-object!~',
};

/** Whatever JavaScript throws becomes an error, unless it came from Boron. */
export function inJavaScript<Result>(action: () => Result): Result {
  flushOutputs();
  try {
    return action();
  } catch (thrown) {
    const { raised, fatal, message } = Object(thrown);
    if (fatal || thrown instanceof Signal) throw thrown;
    if (raised instanceof Signal) throw raised;
    return scriptError('JavaScript threw: ' + (thrown instanceof Error ? message : String(thrown)));
  }
}

function applied(target: unknown, self: unknown, values: Value[]): Value {
  if (typeof target !== 'function') typeError('js-call expected a JavaScript function');
  const operands = values.map((value) => toJavaScript(value));
  return fromJavaScript(inJavaScript(() => (target as JavaScriptFunction).apply(self, operands)));
}

export function jsGlobal(name: Value): Value {
  inJavaScript(() => checkJavaScript(asText(name, 1)));
  return unconverted(globalObject()[asText(name, 1)]);
}

export function jsImport(): never {
  return scriptError('js-import expected a string that is written in the program');
}

/** With none for a name, it calls the object itself. */
export function jsCallWith(object: Value, name: Value, values: Value[]): Value {
  const target = toJavaScript(object);
  if (name === null) return applied(target, undefined, values);
  return applied(
    inJavaScript(() => {
      if (!(object instanceof JavaScriptObject)) checkJavaScript('js-call');
      return (target as Properties)[checkedName(target, asText(name, 2))];
    }),
    target,
    values,
  );
}

export function jsCall(object: Value, name: Value, operands: Value): Value {
  return jsCallWith(object, name, reducedItems(asBlock(operands, 3)));
}

export function jsNewWith(maker: Value, values: Value[]): Value {
  inJavaScript(() => checkJavaScript('js-new'));
  const target = toJavaScript(maker);
  if (typeof target !== 'function') typeError('js-new expected a JavaScript constructor');
  const operands = values.map((value) => toJavaScript(value));
  return unconverted(inJavaScript(() => construct(target, operands)));
}

export function jsNew(maker: Value, operands: Value): Value {
  return jsNewWith(maker, reducedItems(asBlock(operands, 2)));
}

/** It takes as many arguments as the JavaScript function declares. */
export function callbackOf(target: JavaScriptFunction): Func {
  const parameters = new Array(target.length + 1).join('value ');
  return nativeOf(parameters, (...values: Value[]) => applied(target, undefined, values));
}

/** Options come as an object after the other arguments: true for a flag, else the argument or an array of them. */
function argumentsOf(
  { required, options, quoted }: Signature,
  operands: unknown[],
  callbacks: number[],
): Value[] {
  const given = isPlainObject(operands[required]) ? operands[required] : {};
  const spread = quoted.map((_, at) => (at < required ? operands[at] : null));
  for (const { key, index, count } of options) {
    const plain = (name: string): string => name.replace(/\W/g, '').toLowerCase();
    const value = given[Object.keys(given).filter((name) => plain(name) === plain(key))[0]];
    spread[index] = count > 0 ? value !== undefined : !!value;
    for (let at = 0; at < count && spread[index]; at++) {
      spread[index + 1 + at] = count > 1 ? (value as unknown[])[at] : value;
    }
  }
  return spread.map((operand, at) =>
    typeof operand === 'function' && callbacks.indexOf(at) >= 0
      ? callbackOf(operand as JavaScriptFunction)
      : fromJavaScript(operand),
  );
}

/** No handler of the program's is waiting for what JavaScript calls. */
export function entered(script: Script, call: () => Value): unknown {
  const { script: outer, handled = 0 } = state;
  state.script = script;
  state.handled = 0;
  try {
    return toJavaScript(orElse(call(), null));
  } catch (thrown) {
    const error = failureOf(thrown);
    const { raised } = error;
    throw raised instanceof Signal
      ? Object.defineProperty(error, 'value', {
          value: toJavaScript(raised.value),
          configurable: true,
        })
      : error;
  } finally {
    state.script = outer ?? script;
    leaveHandler(handled);
    flushOutputs();
  }
}

export function callFromJavaScript(func: Func, operands: unknown[]): unknown {
  return entered(state.script!, () => func.invoke(...argumentsOf(func.signature, operands, [])));
}

/** `callbacks` are the indices of the parameters that a JavaScript function is called through. */
export function exportedFunction(
  script: Script,
  name: string,
  parameters: string,
  callbacks: number[],
  invoke: (...values: Value[]) => Value,
): JavaScriptFunction {
  const signature = signatureOf(parameters);
  return (...operands) => {
    if (operands.length < signature.required) {
      throw new TypeError(`${name} takes ${signature.required} arguments, not ${operands.length}`);
    }
    return entered(script, () => invoke(...argumentsOf(signature, operands, callbacks)));
  };
}
