import { SLSH } from '../intrinsics/slsh.ts';
import type { Library } from './library.ts';

export const arrayfuns: Library = {
  runsOnEs5: true,
  declarations: {
    reverse: SLSH.reverse,
    shift: SLSH.shift,
    rearrange: SLSH.rearrange,
  },
};
