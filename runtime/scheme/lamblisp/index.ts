/** What the primitives of `(lamblisp)` call. */
export { logRaised } from './callbacks.ts';
export * from './control.ts';
export * from './dictionaries.ts';
export * from './digests.ts';
export * from './environments.ts';
export * from './extensions.ts';
export * from './inspection.ts';
export * from './json.ts';
export * from './logging.ts';
export * from './operatives.ts';
export * from './pins.ts';
export * from './simulation.ts';
export * from './time.ts';
export * from './wire.ts';
export { isLinux } from '../../host/engine.ts';
