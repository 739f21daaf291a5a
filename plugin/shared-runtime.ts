/**
 * The `cellc-runtime` of a folder of unbundled modules. It has only what they use, and they may come
 * from several builds. So each export's name depends on nothing else in the build, and a comment at the
 * end records what each module takes, for the next build to keep.
 */
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import type { OutputChunk } from 'rollup';
import version from '#version';
import { camelCase } from '../compiler/emit/names.ts';
import type { Target } from '../compiler/options.ts';
import { INTERNAL_PREFIX, needsOf, type Need } from './needs.ts';
import { dataComment } from './outputs.ts';
import { BuildError } from './problems.ts';

const RECORD_COMMENT = '//# cellcModules=';

interface BuildRecord {
  version: string;
  target: Target;
  /** By each module's path from the runtime's folder. */
  modules: Record<string, Need[]>;
}

function exportName(need: Need): string {
  const [module, name] = need.split(':');
  return camelCase(module.replaceAll('/', '-')) + (name === '*' ? '' : `$${name}`);
}

function recordIn(path: string): BuildRecord | undefined {
  if (!existsSync(path)) return undefined;
  const line = readFileSync(path, 'utf8')
    .split('\n')
    .findLast((each) => each.startsWith(RECORD_COMMENT));
  try {
    return line === undefined ? undefined : JSON.parse(line.slice(RECORD_COMMENT.length));
  } catch {
    throw new BuildError(
      `${relative('', path)} is damaged; remove it, and build its modules again`,
    );
  }
}

export class SharedRuntime {
  /** The modules of earlier builds that are still there, and that this one does not replace. */
  private readonly kept: [name: string, needs: Need[]][];
  private readonly exports: Map<string, Need>;

  /** `outputs` are the paths of this build's modules, and `codes` the generated code in them. */
  constructor(
    readonly path: string,
    private readonly target: Target,
    outputs: string[],
    codes: string[],
  ) {
    const earlier = recordIn(path);
    const pathOf = (name: string): string => join(dirname(path), name);
    this.kept = Object.entries(earlier?.modules ?? {}).filter(
      ([name]) => !outputs.includes(pathOf(name)) && existsSync(pathOf(name)),
    );
    if (earlier && this.kept.length > 0) {
      const difference =
        (earlier.version !== version && `by cellc ${earlier.version}`) ||
        (earlier.target !== target && `for the ${earlier.target} target`);
      if (difference) {
        throw new BuildError(
          `${relative('', pathOf(this.kept[0][0]))} was built ${difference}, and would lose its runtime; remove it, build it with the rest, or use another folder`,
        );
      }
    }
    const needs = [
      ...this.kept.flatMap(([, each]) => each),
      ...codes.flatMap((code) => needsOf(code, target)),
    ];
    this.exports = new Map(needs.sort().map((need) => [exportName(need), need]));
  }

  get needs(): Need[] {
    return [...this.exports.values()];
  }

  /** The entry module, which fixes the names of the exports. */
  get code(): string {
    const lines = [...this.exports].map(([exported, need]) => {
      const [module, name] = need.split(':');
      const clause = name === '*' ? `* as ${exported}` : `{ ${name} as ${exported} }`;
      return `export ${clause} from ${JSON.stringify(INTERNAL_PREFIX + module)};`;
    });
    return lines.join('\n');
  }

  /** The comment for the end of its file. `chunks` are all that this build writes. */
  recordOf(chunks: OutputChunk[]): string {
    const own = basename(this.path);
    const built = chunks
      .filter(({ fileName }) => fileName !== own)
      .map(({ fileName, importedBindings }): [string, Need[]] => [
        fileName.replaceAll(sep, '/'),
        (importedBindings[own] ?? []).flatMap((name) => this.exports.get(name) ?? []).sort(),
      ]);
    const modules = [...this.kept, ...built].sort(([a], [b]) => (a < b ? -1 : 1));
    const record: BuildRecord = {
      version,
      target: this.target,
      modules: Object.fromEntries(modules),
    };
    return dataComment(RECORD_COMMENT, record);
  }
}
