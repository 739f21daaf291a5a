import type { Library } from './library.ts';

export const timestamp: Library = {
  runsOnEs5: true,
  declarations: {
    timestamp_parse: 'pure parseTimestamp(string): any',
  },
};
