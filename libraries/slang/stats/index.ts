export * from './distributions.ts';
export * from './fit-tests.ts';
export * from './moments.ts';
export * from './parametric-tests.ts';
export * from './rank-tests.ts';
