/** The built-in functions that call JavaScript, and the functions that a module exports to it. */
import { checkJavaScript } from '#host';
import { construct, globalObject } from '../core/javascript.ts';
import type { Script } from './binding.ts';
import { scriptError, typeError } from './errors.ts';
import {
  applied,
  argumentsOf,
  checkedName,
  entered,
  inJavaScript,
  JavaScriptObject,
  toJavaScript,
  unconverted,
  type JavaScriptFunction,
  type Properties,
} from './javascript-values.ts';
import { asBlock, asText } from './natives/arguments.ts';
import { reducedItems } from './natives/control.ts';
import { signatureOf } from './signatures.ts';
import { isNone } from './types/constants.ts';
import type { Value } from './values.ts';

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
  if (isNone(name)) return applied(target, undefined, values);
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
