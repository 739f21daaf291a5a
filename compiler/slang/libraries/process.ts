import type { Library } from './library.ts';

export const process: Library = {
  declarations: {
    WNOHANG: 1,
    new_process: 'newProcess(qualifiers, ...any): struct',
  },
};
