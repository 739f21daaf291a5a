/** What `--watch` keeps from one build to the next. The options stay the same, and the output is that of a fresh build. */
import type { RollupCache } from 'rollup';
import type { Compilation } from '../compiler/compile.ts';
import { Compilations, type Compile } from './compilations.ts';
import type { Linked, LinkPlan } from './linker.ts';
import type { Minified } from './lowering.ts';

/** For one run of the linker. */
export class LinkMemory {
  readonly minified: Minified = new Map();
  private rollup: RollupCache | undefined;
  private last: { modules: Map<string, Compilation>; linked: Linked } | undefined;

  /**
   * Rollup's parsed and transformed modules. It would also keep what each import or `require` led to, which an edit elsewhere can
   * change, and the names that it chose, which a fresh build might not choose.
   */
  get rollupCache(): RollupCache | undefined {
    return (
      this.rollup && {
        ...this.rollup,
        modules: this.rollup.modules
          .filter(({ meta }) => !meta.commonjs?.requires?.length)
          .map((module) => ({
            ...module,
            resolvedIds: Object.create(null),
            safeVariableNames: null,
          })),
      }
    );
  }

  set rollupCache(cache: RollupCache | undefined) {
    this.rollup = cache;
  }

  /** The last result, if the plan has the very same compilations. */
  resultFor({ modules }: LinkPlan): Linked | undefined {
    const { last } = this;
    const isSame =
      last?.modules.size === modules.size &&
      [...modules].every(([id, compilation]) => last.modules.get(id) === compilation);
    return isSame ? last.linked : undefined;
  }

  /** A result that depends on other files, such as JavaScript or another build's runtime, has to be linked each time. */
  keep({ modules, unbundled }: LinkPlan, linked: Linked): void {
    const isClosed = !unbundled && linked.inputs.length === 0 && linked.diagnostics.length === 0;
    this.last = isClosed ? { modules, linked } : undefined;
  }
}

export class BuildMemory {
  private readonly compilations = new Compilations();
  private readonly links = new Map<string, LinkMemory>();

  readonly compile: Compile = (contents, options) => this.compilations.compile(contents, options);

  linkTo(path: string): LinkMemory {
    if (!this.links.has(path)) this.links.set(path, new LinkMemory());
    return this.links.get(path)!;
  }
}
