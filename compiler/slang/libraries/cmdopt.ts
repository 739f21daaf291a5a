import type { Library } from './library.ts';

export const cmdopt: Library = {
  runsOnEs5: true,
  declarations: {
    cmdopt_new: 'newParser(any?): struct',
    cmdopt_add: 'addToParser(qualifiers, ...any): void',
    cmdopt_process: 'processOptions(struct, any, int): int',
  },
};
