/**
 * `registerHooks` runs hooks on the main thread, whose stack is too small for the deepest source allowed.
 * Its size is fixed when Node starts, so the hook runs this script, which compiles one file, with a larger one.
 */
import { readSourceFile } from './files.ts';
import { loadSource } from './loading.ts';

const [id, roots] = JSON.parse(String(readSourceFile(0, {})));
process.stdout.write(JSON.stringify(loadSource(id, roots)));
