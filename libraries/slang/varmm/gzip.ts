import { gunzipAtMost, LIMIT_EXCEEDED } from '../../../runtime/slang/index.ts';
import { badData, fault } from './faults.ts';

export const GZIP_MARK = '\x1f\x8b';

const MOST_BYTES = 2 ** 31 - 1;

export function gunzip(packed: Uint8Array): Uint8Array {
  const bytes = gunzipAtMost(packed, MOST_BYTES);
  if (bytes === 'too large') {
    fault(LIMIT_EXCEEDED, 'it inflates to more than 2 GB; gunzip it first');
  }
  return bytes === 'damaged' ? badData('the gzip data is truncated or damaged') : bytes;
}
