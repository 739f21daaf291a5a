/** The load path, as far as it is known at compile time. */
import { decodeSource } from '../../source/decoding.ts';
import type { SourceFile } from '../../source/file.ts';
import { OLD_LOAD_PATH } from './changes.ts';
import type { Region } from './presence.ts';
import type { ProgramOptions } from './reading.ts';
import type { Search } from './search.ts';

export class LoadPath {
  /** `region` is where the directory was added. */
  private entries: { directory: string; region?: Region }[];
  private readonly files = new Map<string, SourceFile | undefined>();

  constructor(
    private readonly main: SourceFile,
    private readonly options: ProgramOptions,
  ) {
    this.entries = options.loadPath.map((directory) => ({ directory }));
  }

  change(directories: string[], region: Region): void {
    const old = this.entries;
    this.entries = directories.flatMap((directory) =>
      directory === OLD_LOAD_PATH ? old : { directory, region },
    );
  }

  private read(path: string): SourceFile | undefined {
    const { readFile, limits } = this.options;
    if (!this.files.has(path)) {
      const contents = readFile(path);
      const isThere = contents !== undefined;
      this.files.set(
        path,
        isThere ? decodeSource(path, contents, limits.sourceSize, true) : undefined,
      );
    }
    return this.files.get(path);
  }

  /** With a `region`, it leaves out the directories that may not have been added by then. */
  searchFrom(asker: SourceFile, region?: Region): Search {
    const loadPath = this.entries
      .filter((entry) => !region || !entry.region || entry.region.precedes(region))
      .map(({ directory }) => directory);
    const { main, options } = this;
    return { loadPath, main, asker, pathOf: options.pathOf, read: (path) => this.read(path) };
  }
}
