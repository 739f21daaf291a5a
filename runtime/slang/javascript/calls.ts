/** What a program imports from JavaScript, and what it exports. */
import { checkJavaScript } from '#host';
import { construct, globalObject, isPlainObject } from '../../core/javascript.ts';
import { textOfByteString } from '../values/byte-strings.ts';
import { IMPORT_ERROR, raise, TYPE_MISMATCH } from '../control/errors.ts';
import {
  callFromJavaScript,
  fromJavaScript,
  handleOf,
  inJavaScript,
  toJavaScript,
  type JavaScriptFunction,
  type Properties,
} from './values.ts';
import { Callable } from '../values/references.ts';
import { push } from '../control/stack.ts';
import type { Qualifiers } from '../values/structs.ts';
import type { Value } from '../values/values.ts';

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
