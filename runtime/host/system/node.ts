/** `#system` for Node. `memory.ts` has the same exports. */
export * from './node-children.ts';
export * from './node-files.ts';
export * from './node-processes.ts';
export * from './node-threads.ts';
