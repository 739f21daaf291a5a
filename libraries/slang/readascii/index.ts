/** slsh autoloads this library, so the runtime has its code. */
export { readColumns } from '../../../runtime/slang/index.ts';
