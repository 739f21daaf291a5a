/** Finds and reads the files that a program asks for. */
import { decodeSource } from '../../../source/decoding.ts';
import type { SourceFile } from '../../../source/file.ts';
import { directoryOf, joinPath } from '../../../source/paths.ts';
import type { Syntax } from '../../syntax/objects.ts';
import { readRecovering } from '../../syntax/reader.ts';
import type { Faults } from '../faults.ts';
import type { Settings } from '../world.ts';

export class SourceFiles {
  /** The names of the files that were read, or looked for. */
  readonly names = new Set<string>();
  /** The directories that libraries were found under: `(a b)` and `(a c)` share one. */
  readonly roots = new Set<string>();
  /** For each included file, the one that included it. */
  readonly includers = new Map<SourceFile, SourceFile>();

  constructor(private readonly settings: Settings) {}

  private directoriesFor(asker: SourceFile): string[] {
    return [...new Set([directoryOf(asker.name), ...this.settings.searchPath, ...this.roots])];
  }

  /** The first of the relative paths that exists, in the first directory that has one. */
  find(paths: string[], asker: SourceFile): SourceFile | undefined {
    const { settings } = this;
    for (const directory of this.directoriesFor(asker)) {
      for (const path of paths) {
        const name = joinPath(directory, path);
        const contents =
          name === asker.name && paths.length > 1 ? undefined : settings.readFile(name);
        this.names.add(name);
        if (contents === undefined) continue;
        this.roots.add(directory);
        return decodeSource(name, contents, settings.limits.sourceSize);
      }
    }
    return undefined;
  }

  /** The forms have no scopes yet. */
  read(file: SourceFile, faults: Faults, foldCase = false): Syntax[] {
    return faults.formsOf(readRecovering(file, { ...this.settings.limits, foldCase }));
  }

  searchHint(asker: SourceFile): string {
    const directories = this.directoriesFor(asker).map((directory) => directory || '.');
    return `looked in ${directories.join(', ')}; -I adds a directory`;
  }
}
