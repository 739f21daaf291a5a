import * as runtime from '../../runtime/slang/index.ts';
import * as debugging from './debugging.ts';
import * as loading from './loading.ts';
import * as names from './names.ts';

/** All that a session's code may import. */
export const linkedCode = (): object => ({ ...runtime, ...debugging, ...loading, ...names });
