import { SLSH } from '../intrinsics/slsh.ts';
import type { Library } from './library.ts';

export const structfuns: Library = {
  runsOnEs5: true,
  declarations: {
    struct_filter: SLSH.struct_filter,
    struct_combine: SLSH.struct_combine,
    struct_field_exists: SLSH.struct_field_exists,
  },
};
