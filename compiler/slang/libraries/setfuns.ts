import type { Library } from './library.ts';

export const setfuns: Library = {
  runsOnEs5: true,
  declarations: {
    unique: 'unique(...any): int[]',
    complement: 'complement(...any): int[]',
    intersection: 'intersection(...any): int[]',
    ismember: 'areMembers(...any): any',
    union: 'union(...any): any',
  },
};
