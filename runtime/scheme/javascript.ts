/** The library `(cellc js)`. */
import { captureFrames, Frame, replaceFrames, unwind } from '../core/frames.ts';
import { state } from '../core/state.ts';
import { continueTask, currentTask, startTask } from '../core/tasks.ts';
import { trampoline } from '../core/trampoline.ts';
import { inJavaScriptDo, leaving, type JavaScriptFunction } from './boundary.ts';
import { leaveAllWinds, type Wind } from './continuations.ts';
import { Foreign, handleOf, toJavaScript, toScheme } from './conversion.ts';
import { fail, wrongType } from './errors.ts';
import { applyToArray, mostOperands, operandArray, variadic } from './procedures.ts';
import { SchemeString } from './strings.ts';
import { SchemeSymbol } from './symbols.ts';
import type { Procedure, Value } from './values.ts';

type Properties = Record<PropertyKey, unknown>;

function keyOf(who: string, key: Value): PropertyKey {
  const isName =
    key instanceof SchemeString || key instanceof SchemeSymbol || typeof key === 'number';
  const name = isName || key instanceof Foreign ? toJavaScript(key) : undefined;
  if (typeof name === 'object' || name === undefined) {
    wrongType(who, 'a string, symbol or index', key);
  }
  return name as PropertyKey;
}

/** JavaScript's null arrives as #f, so that is never an object to look into. */
function objectOf(who: string, target: Value): Properties {
  const object = target === false ? undefined : toJavaScript(target);
  return object === undefined || object === null
    ? wrongType(who, 'a JavaScript object', target)
    : (object as Properties);
}

function follow(who: string, target: Value, keys: Value[]): unknown {
  let found: unknown = objectOf(who, target);
  for (const key of keys) {
    if (found === undefined || found === null) fail(`${who}: ${found} has no property`, key);
    found = (found as Properties)[keyOf(who, key)];
  }
  return found;
}

export function getProperty(target: Value, keys: Value[]): Value {
  return inJavaScriptDo(() => follow('js-ref', target, keys));
}

export function getHandle(target: Value, keys: Value[]): Value {
  return inJavaScriptDo(() => follow('js-handle', target, keys), handleOf);
}

export function setProperty(target: Value, key: Value, value: Value): void {
  const object = objectOf('js-set!', target);
  if (typeof object !== 'object' && typeof object !== 'function') {
    wrongType('js-set!', 'a JavaScript object', target);
  }
  inJavaScriptDo(() => void (object[keyOf('js-set!', key)] = toJavaScript(value)));
}

export function callMethod(target: Value, key: Value, operands: Value[]): Value {
  const object = objectOf('js-call', target);
  const method = object[keyOf('js-call', key)];
  if (typeof method !== 'function') fail('js-call: the object has no method', key);
  return inJavaScriptDo(() => method.apply(object, operands.map(toJavaScript)));
}

export function construct(target: Value, operands: Value[]): Value {
  const constructor = toJavaScript(target);
  if (typeof constructor !== 'function') wrongType('js-new', 'a JavaScript constructor', target);
  return inJavaScriptDo(
    () => new (constructor as new (...given: unknown[]) => unknown)(...operands.map(toJavaScript)),
  );
}

export function getGlobal(key: Value): Value {
  const scope = typeof globalThis === 'object' ? globalThis : new Function('return this')();
  return inJavaScriptDo(() => (scope as Properties)[keyOf('js-global', key)]);
}

export function makeObject(parts: Value[]): Value {
  if (parts.length % 2 !== 0) fail('js-object: no value for the key', parts[parts.length - 1]);
  const object = {};
  for (let index = 0; index < parts.length; index += 2) {
    const property = {
      value: toJavaScript(parts[index + 1]),
      enumerable: true,
      writable: true,
      configurable: true,
    };
    Object.defineProperty(object, keyOf('js-object', parts[index]), property);
  }
  return toScheme(object);
}

export function callInline(code: JavaScriptFunction, operands: Value[]): Value {
  return inJavaScriptDo(() => code(...operands.map(toJavaScript)));
}

/** The winds of `parameterize`, innermost first. Other tasks must not see what they bind. */
function bindingsOf(innermost: Wind | undefined): Wind[] {
  const bindings: Wind[] = [];
  for (let wind = innermost; wind; wind = wind.outer) if (wind.isBinding) bindings.push(wind);
  return bindings;
}

function wake(_fuel: number, _value: unknown, restore: () => void, outcome: () => unknown): Value {
  restore();
  return toScheme(outcome());
}

function suspend(_fuel: number, _value: unknown, promise: Promise<unknown>): Value {
  const task = currentTask();
  if (!task) {
    fail(
      'js-await: cannot wait here, because JavaScript called this code and expects a value at once; use js-async',
    );
  }
  const continuation = captureFrames();
  const { handler, wind } = state;
  const bindings = bindingsOf(wind);
  for (const binding of bindings) trampoline(binding.after);
  const restore = (): void => {
    for (const binding of bindings.reverse()) trampoline(binding.before);
    state.handler = handler;
    state.wind = wind;
  };
  const resume = (outcome: () => unknown): void =>
    continueTask(task, new Frame(wake, continuation, restore, outcome, 0));
  promise.then(
    (value) => resume(() => value),
    (error) =>
      resume(() => {
        throw error;
      }),
  );
  state.handler = state.wind = undefined;
  replaceFrames(null);
  task.waiting = true;
  return true;
}

/** Waits for a promise by moving the stack to the heap. Anything else is its own value. */
export function awaitPromise(_fuel: number, value: Value): Value | null {
  const promise = value instanceof Foreign ? (value.value as PromiseLike<unknown> | null) : null;
  return typeof promise?.then === 'function' ? unwind(suspend, Promise.resolve(promise)) : value;
}

/** A procedure that starts `procedure` as a task, and gives a promise of its value. */
export function asynchronous(procedure: Procedure): Procedure {
  const most = mostOperands(procedure);
  return variadic(function (): Value {
    // eslint-disable-next-line prefer-rest-params -- `apply` may pass its arguments in an overflow
    const operands = operandArray(arguments).slice(0, most);
    const { handler, wind } = state;
    state.handler = state.wind = undefined;
    const promise = new Promise((resolve, reject) => {
      const failed = (thrown: unknown): void => {
        try {
          if (state.wind) trampoline(leaveAllWinds);
        } finally {
          state.handler = state.wind = undefined;
          reject(leaving(thrown));
        }
      };
      startTask(
        applyToArray,
        [procedure, operands],
        (value) => resolve(toJavaScript(value as Value)),
        failed,
      );
    });
    state.handler = handler;
    state.wind = wind;
    return toScheme(promise);
  });
}
