import type * as ES from 'estree';
import type { JavaScriptParser, Variable } from '../ir/nodes.ts';
import { Namespace } from './names.ts';
import { parseTemplate, type Template } from './templates.ts';

/** Stands for the runtime among the modules that are imported from. */
export const RUNTIME = Symbol('runtime');

/** By their text. Whoever emits many small modules keeps one, so that each template is parsed once. */
export type ParsedTemplates = Map<string, Template>;

/** What the functions of one module share while they are emitted. */
export class ModuleScope {
  private readonly camelCases = new Map<string, string>();
  readonly names = new Namespace(this.camelCases);
  readonly imports = new Map<string | typeof RUNTIME, Map<string, ES.Identifier>>();
  /** The globals that are bound while the program runs. */
  readonly variables = new Set<ES.Identifier>();
  /** Each function's own names, with the module's names that it must not hide. */
  private readonly functions: { names: Namespace; used: Set<ES.Identifier> }[] = [];
  readonly verbatims = new Map<ES.Identifier, ES.Expression>();
  /** Names that the module may not declare. */
  readonly reserved = new Set<string>();

  constructor(private readonly templates: ParsedTemplates = new Map()) {}

  template(code: string): Template {
    let template = this.templates.get(code);
    if (!template) this.templates.set(code, (template = parseTemplate(code)));
    return template;
  }

  /** A user's function goes at the top, where no local hides a global that it names. */
  verbatim(code: string, parse: JavaScriptParser): ES.Identifier {
    const name = this.names.identifier(code, 'inline');
    if (!this.verbatims.has(name)) this.verbatims.set(name, parse(code, this.reserved));
    return name;
  }

  imported(name: string, from: string | typeof RUNTIME = RUNTIME, wanted = name): ES.Identifier {
    let names = this.imports.get(from);
    if (!names) this.imports.set(from, (names = new Map()));
    let local = names.get(name);
    if (!local) names.set(name, (local = this.names.fresh(from === RUNTIME ? name : wanted)));
    return local;
  }

  global(variable: Variable): ES.Identifier {
    if (variable.imported) {
      return this.imported(variable.imported.name, variable.imported.from, variable.name);
    }
    return this.names.identifier(variable, variable.name);
  }

  newFunction(): { names: Namespace; used: Set<ES.Identifier> } {
    return this.functions[
      this.functions.push({ names: new Namespace(this.camelCases), used: new Set() }) - 1
    ];
  }

  spell(preferred: ES.Identifier[]): void {
    this.names.spell(this.reserved, preferred);
    for (const { names, used } of this.functions) {
      const taken = new Set<string>();
      used.forEach(({ name }) => taken.add(name));
      names.spell(taken);
    }
  }
}
