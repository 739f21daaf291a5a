import { SLSH } from '../intrinsics/slsh.ts';
import type { Library } from './library.ts';

export const listfuns: Library = {
  runsOnEs5: true,
  declarations: {
    list_sort: SLSH.list_sort,
    rearrange: SLSH.rearrange,
    heap_new: 'newHeap(qualifiers, ...any): struct',
  },
};
