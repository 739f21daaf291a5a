/** slsh autoloads this library, so the runtime has its code. */
export { rearrange, reversed, rotated } from '../../../runtime/slang/index.ts';
