/** A run's files in memory, and which of them the script has written. */
import type { Files } from '../messages.ts';

type Bytes = Uint8Array<ArrayBuffer>;

export class Disk {
  /** The runtime replaces an entry when it writes to the file. */
  readonly files: Record<string, Bytes> = Object.create(null);
  private readonly given = new WeakSet<Bytes>();
  private readonly blobs = new WeakMap<Bytes, Blob>();

  async put(name: string, contents: Blob | undefined): Promise<void> {
    if (contents) this.given.add((this.files[name] = new Uint8Array(await contents.arrayBuffer())));
    else delete this.files[name];
  }

  written(): Files {
    const written: Files = new Map();
    for (const [name, bytes] of Object.entries(this.files)) {
      if (this.given.has(bytes)) continue;
      if (!this.blobs.has(bytes)) this.blobs.set(bytes, new Blob([bytes]));
      written.set(name, this.blobs.get(bytes)!);
    }
    return written;
  }
}
