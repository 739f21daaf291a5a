/** The library `(cellc js)`. */
import { checkJavaScript, checkProperty } from '#host';
import { captureFrames, Frame, replaceFrames, unwind } from '../../core/frames.ts';
import { globalObject, reentrant } from '../../core/javascript.ts';
import { state } from '../../core/state.ts';
import { continueTask, currentTask, startTask } from '../../core/tasks.ts';
import { endTurn, inJavaScriptDo, leavingWinds, type JavaScriptFunction } from './boundary.ts';
import type { Wind } from '../control/continuations.ts';
import { Foreign, handleOf, toJavaScript, toScheme } from './conversion.ts';
import { fail, wrongType } from '../control/errors.ts';
import { applyToArray, mostOperands, operandArray, variadic } from '../control/procedures.ts';
import { SchemeString } from '../data/strings.ts';
import { SchemeSymbol } from '../data/symbols.ts';
import type { Procedure, Value } from '../values.ts';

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

function propertyOf(who: string, object: unknown, key: Value): PropertyKey {
  const name = keyOf(who, key);
  checkProperty(object, name);
  return name;
}

/** JavaScript's null arrives as #f, so that is never an object to look into. */
function objectOf(who: string, target: Value): Properties {
  if (!(target instanceof Foreign)) checkJavaScript(who);
  const object = target === false ? undefined : toJavaScript(target);
  return object === undefined || object === null
    ? wrongType(who, 'a JavaScript object', target)
    : (object as Properties);
}

function follow(who: string, target: Value, keys: Value[]): unknown {
  let found: unknown = objectOf(who, target);
  for (const key of keys) {
    if (found === undefined || found === null) fail(`${who}: ${found} has no property`, key);
    found = (found as Properties)[propertyOf(who, found, key)];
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
  inJavaScriptDo(() => void (object[propertyOf('js-set!', object, key)] = toJavaScript(value)));
}

export function callMethod(target: Value, key: Value, operands: Value[]): Value {
  const object = objectOf('js-call', target);
  const method = object[propertyOf('js-call', object, key)];
  if (typeof method !== 'function') fail('js-call: the object has no method', key);
  return inJavaScriptDo(() => method.apply(object, operands.map(toJavaScript)));
}

export function construct(target: Value, operands: Value[]): Value {
  checkJavaScript('js-new');
  const constructor = toJavaScript(target);
  if (typeof constructor !== 'function') wrongType('js-new', 'a JavaScript constructor', target);
  return inJavaScriptDo(
    () => new (constructor as new (...given: unknown[]) => unknown)(...operands.map(toJavaScript)),
  );
}

export function getGlobal(key: Value): Value {
  const name = keyOf('js-global', key);
  checkJavaScript(name as string);
  return inJavaScriptDo(() => globalObject()[name]);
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
    Object.defineProperty(object, propertyOf('js-object', object, parts[index]), property);
  }
  return toScheme(object);
}

export function callInline(code: JavaScriptFunction, operands: Value[]): Value {
  checkJavaScript('js-inline');
  return inJavaScriptDo(() => code(...operands.map(toJavaScript)));
}

/** The winds of `parameterize`, innermost first. Other tasks must not see what they bind. */
export function bindingsOf(innermost: Wind | undefined): Wind[] {
  const bindings: Wind[] = [];
  for (let wind = innermost; wind; wind = wind.outer) if (wind.isBinding) bindings.push(wind);
  return bindings;
}

function wake(_fuel: number, _value: unknown, restore: () => void, outcome: () => unknown): Value {
  endTurn();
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
  for (const binding of bindings) binding.after(0);
  const restore = (): void => {
    for (const binding of bindings.reverse()) binding.before(0);
    state.handler = handler;
    state.wind = wind;
  };
  const resume = reentrant(
    (outcome: () => unknown): void =>
      continueTask(task, new Frame(wake, continuation, restore, outcome, 0)),
    'continuation',
  );
  promise
    .then(
      (value) => resume(() => value),
      (error) =>
        resume(() => {
          throw error;
        }),
    )
    .catch(task.reject);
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

/** Starts a task that has none of the present handlers or winds. */
export function startDetached(
  procedure: Procedure,
  operands: Value[],
  resolve: (value: unknown) => void,
  reject: (error: unknown) => void,
): void {
  const { handler, wind } = state;
  state.handler = state.wind = undefined;
  const failed = (thrown: unknown): void => {
    const error = leavingWinds(thrown);
    state.handler = undefined;
    reject(error);
  };
  startTask(
    applyToArray,
    [procedure, operands],
    (value) => resolve(toJavaScript(value as Value)),
    failed,
  );
  state.handler = handler;
  state.wind = wind;
}

/** A procedure that starts `procedure` as a task, and gives a promise of its value. */
export function asynchronous(procedure: Procedure): Procedure {
  const most = mostOperands(procedure);
  const starter = variadic(function (): Value {
    // eslint-disable-next-line prefer-rest-params -- `apply` may pass its arguments in an overflow
    const operands = operandArray(arguments).slice(0, most);
    return toScheme(
      new Promise((resolve, reject) => startDetached(procedure, operands, resolve, reject)),
    );
  });
  starter.standsFor = procedure;
  return starter;
}
