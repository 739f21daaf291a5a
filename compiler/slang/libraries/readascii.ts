import { SLSH } from '../intrinsics/slsh.ts';
import type { Library } from './library.ts';

export const readascii: Library = {
  runsOnEs5: true,
  declarations: {
    readascii: SLSH.readascii,
  },
};
