/** Assembles each WebAssembly kernel into the module beside it, which the runtime imports: `npm run kernels`. */
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import loadAssembler from 'wabt';

export const KERNELS = ['runtime/slang/library/matrix-kernel.wat'].map((path) =>
  fileURLToPath(new URL(`../${path}`, import.meta.url)),
);

export const moduleFileOf = (kernel) => kernel.replace(/\.wat$/, '.ts');

export async function moduleTextOf(kernel) {
  const assembled = (await loadAssembler()).parseWat(kernel, readFileSync(kernel, 'utf8'));
  assembled.validate();
  const text = `/** \`npm run kernels\` makes this file from \`${basename(kernel)}\`. */
    export const KERNEL_BYTES = [${assembled.toBinary({}).buffer}];`;
  const filepath = moduleFileOf(kernel);
  return format(text, { ...(await resolveConfig(filepath)), filepath });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const kernel of KERNELS) writeFileSync(moduleFileOf(kernel), await moduleTextOf(kernel));
}
