/** slsh autoloads this library, so the runtime has its code. */
export { printValue, setPager, setPagerLines } from '../../../runtime/slang/index.ts';
