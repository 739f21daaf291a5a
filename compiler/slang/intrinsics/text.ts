import type { Declarations } from './declaration.ts';

export const TEXT: Declarations = {};
