import type { Declarations } from './declaration.ts';

export const LIBRARY: Declarations = {};
