/**
 * Runs the command's bundles from V8's cached code, which halves the time to compile a small program. The package has
 * that code for the Node that built it, and any other Node keeps its own in the user's cache.
 */
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { linkableText, type Linkable } from '../runtime/host/linkable.ts';
import type { CacheFolder } from './cache/folder.ts';
import { pack, unpack } from './cache/records.ts';

function shippedCode(path: string, seed: number): Buffer | undefined {
  try {
    return existsSync(path) ? unpack(readFileSync(path), seed)?.[0] : undefined;
  } catch {
    return undefined;
  }
}

const isModule = (name: string): boolean => name.endsWith('.js');

/** A bundle is a CommonJS file of `dist/`, named without its extension, or an ES module of a library, named with it. */
export class Bundles {
  private readonly scripts = new Map<string, Script>();
  private readonly linkables = new Map<string, Linkable>();
  private readonly instances = new Map<string, unknown>();

  /** `node` tells this Node from any other. */
  constructor(
    private readonly node: string,
    private readonly cache: CacheFolder | undefined,
  ) {}

  private fileOf(name: string): string {
    return join(__dirname, isModule(name) ? name : `${name}.cjs`);
  }

  /** It changes if someone patches the installed file. */
  stampOf(name: string): string {
    const { size, mtimeMs } = statSync(this.fileOf(name));
    return `${name} ${size} ${mtimeMs}`;
  }

  private compile(name: string): Script {
    const [filename, shipped] = [this.fileOf(name), join(__dirname, `${name}.cache`)];
    const code = readFileSync(filename);
    const seed = crc32(code, crc32(this.node));
    const key = `bundle ${filename} ${seed}`;
    const cachedData = this.cache?.read(key)?.[0] ?? shippedCode(shipped, seed);
    const text = code.toString('latin1');
    const source = isModule(name)
      ? linkableText(text).link
      : `(function (module, exports, require) {${text}\n})`;
    const script = new Script(source, { filename, cachedData });

    // The build sets this, on runs that take the paths that most do.
    if (process.env.CELLC_WRITE_CACHE) {
      process.on('exit', () => writeFileSync(shipped, pack([script.createCachedData()], seed)));
    } else if (this.cache && (!cachedData || script.cachedDataRejected)) {
      this.cache.atExit(() => this.cache!.write(key, () => [script.createCachedData()]));
    }
    return script;
  }

  linkable(name: string): Linkable {
    if (!this.linkables.has(name)) this.linkables.set(name, this.compile(name).runInThisContext());
    return this.linkables.get(name)!;
  }

  /** Gives a bundle's exports. With another table of `instances`, it and those that it needs are made anew. */
  open<Exports>(name: string, instances = this.instances): Exports {
    if (!instances.has(name)) {
      if (!this.scripts.has(name)) this.scripts.set(name, this.compile(name));
      const module = { exports: {} };
      const link = (specifier: string): object => {
        if (!specifier.startsWith('./')) return process.getBuiltinModule(specifier)!;
        const file = specifier.slice('./'.length);
        return isModule(file)
          ? this.linkable(file)(link)
          : this.open(file.slice(0, -'.cjs'.length), instances);
      };
      this.scripts.get(name)!.runInThisContext()(module, module.exports, link);
      instances.set(name, module.exports);
    }
    return instances.get(name) as Exports;
  }
}
