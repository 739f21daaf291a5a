import { SLSH } from '../intrinsics/slsh.ts';
import type { Library } from './library.ts';

export const glob: Library = {
  runsOnEs5: true,
  declarations: {
    glob: SLSH.glob,
  },
};
