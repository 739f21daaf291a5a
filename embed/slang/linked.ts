import * as runtime from '../../runtime/slang/index.ts';
import * as debugging from './debugging.ts';
import * as loading from './loading.ts';
import * as names from './names.ts';

/** What compiled code calls that works on the current session. */
export const DIRECTIVES = { ...debugging, ...loading, ...names };

/** All that a session's code may import. */
export const linkedCode = (): object => ({ ...runtime, ...DIRECTIVES });
