import type { Declarations } from './declaration.ts';

export const SYSTEM: Declarations = {};
