import type { Library } from './library.ts';

export const fswalk: Library = {
  declarations: {
    fswalk_new: 'newWalker(qualifiers, ...any): struct',
  },
};
