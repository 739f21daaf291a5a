/** Compiles a program ahead of time, for its JavaScript and its diagnostics. */
import { listingOf, type Listing } from 'cellc/internal/listing';
import type { CompilerRequest } from '../messages.ts';

/** A bigger file is data, which the compiler will not ask for. */
const LARGEST_INCLUDE = 2 ** 20;

export async function compile({ program, files }: CompilerRequest): Promise<Listing> {
  const contents = new Map<string, string | Uint8Array>();
  for (const [name, file] of files) {
    if (file.size <= LARGEST_INCLUDE) contents.set(name, new Uint8Array(await file.arrayBuffer()));
  }
  for (const { name, text } of program.sources) contents.set(name, text);
  const [main] = program.sources;
  return listingOf(main.text, {
    filename: main.name,
    lang: program.language === 'lamblisp' ? 'lamblisp' : undefined,
    target: 'browser',
    readFile: (path) => contents.get(path.replace(/^\.\//, '')),
  });
}
