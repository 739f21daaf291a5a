import { onTestFinished } from 'vitest';
import { boron, createEnvironment, scheme, slang } from '../../dist/embed/node/index.js';

export const LANGUAGES = { scheme, slang, boron };

/** An environment that is disposed when the test ends. What it prints is in `printed`. */
export function environmentOf(language, options = {}) {
  const printed = { out: '', err: '' };
  const environment = createEnvironment(LANGUAGES[language], {
    stdout: (text) => (printed.out += text),
    stderr: (text) => (printed.err += text),
    ...options,
  });
  onTestFinished(() => environment.dispose());
  return Object.assign(environment, { printed });
}

/** For a test that is the same in each language: picks one of three, given in this order. */
export const pickerFor =
  (language) =>
  (...choices) =>
    choices[Object.keys(LANGUAGES).indexOf(language)];

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}
