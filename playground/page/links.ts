/** A program in a link's fragment, which no server sees: JSON, in zlib's format, in base64url. */
import { isProgram, type Program } from '../program.ts';

const MARK = '#program=';
const LARGEST_MEGABYTES = 2;

const DAMAGED =
  'This link is damaged, so its program cannot be read. It may have been cut short: ask for it again.';
const TOO_LARGE = `A link cannot hold more than ${LARGEST_MEGABYTES} MB of source.`;

export class LinkError extends Error {}

function checkSize(bytes: number): void {
  if (bytes > LARGEST_MEGABYTES * 2 ** 20) throw new LinkError(TOO_LARGE);
}

export async function fragmentFor({ language, sources }: Program): Promise<string> {
  const json = new Blob([JSON.stringify({ language, sources })]);
  checkSize(json.size);
  const packed = new Response(json.stream().pipeThrough(new CompressionStream('deflate')));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return MARK + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** The format's checksum finds damage. */
function unpack(base64url: string): Promise<unknown> {
  const binary = atob(base64url.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  return readAll(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')));
}

async function readAll(stream: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<unknown> {
  const reader = stream.getReader();
  const chunks: BlobPart[] = [];
  for (let size = 0, next; !(next = await reader.read()).done;) {
    checkSize((size += next.value.length));
    chunks.push(next.value);
  }
  return JSON.parse(await new Blob(chunks).text());
}

/** Undefined if the fragment is not one of ours. */
export async function programIn(fragment: string): Promise<Program | undefined> {
  if (!fragment.startsWith(MARK)) return undefined;
  try {
    const program = await unpack(fragment.slice(MARK.length));
    if (isProgram(program)) return program;
  } catch (error) {
    if (error instanceof LinkError) throw error;
  }
  throw new LinkError(DAMAGED);
}
