import { SLSH } from '../intrinsics/slsh.ts';
import type { Library } from './library.ts';

export const print: Library = {
  runsOnEs5: true,
  declarations: {
    print: SLSH.print,
    print_set_pager: SLSH.print_set_pager,
    print_set_pager_lines: SLSH.print_set_pager_lines,
  },
};
