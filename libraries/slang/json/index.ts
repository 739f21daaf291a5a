export * from './decoder.ts';
export * from './encoder.ts';
