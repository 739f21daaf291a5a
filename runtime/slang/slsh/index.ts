/** What slsh loads from its library when it is first used. */
export * from './containers.ts';
export * from './glob.ts';
export * from './print.ts';
export * from './read-ascii.ts';
