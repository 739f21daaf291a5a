/** slsh autoloads this library, so the runtime has its code. */
export { combineStructs, filterFields, hasField } from '../../../runtime/slang/index.ts';
