/** slsh autoloads this library, so the runtime has its code. */
export { filesMatching } from '../../../runtime/slang/index.ts';
