/** The compiler inside a running program, for `eval`, `load` and embedded environments. */
import standardLibrary from '#standard-library';
import type { Cell } from '../../../runtime/core/cell.ts';
import type { CodeRegistry } from '../../../runtime/core/traceback.ts';
import { wrongType } from '../../../runtime/scheme/control/errors.ts';
import type { VariableCell } from '../../../runtime/scheme/control/evaluation.ts';
import { isDictionary } from '../../../runtime/scheme/lamblisp/dictionaries.ts';
import type { LambLispEvaluator } from '../../../runtime/scheme/lamblisp/environments.ts';
import type { Procedure, Value } from '../../../runtime/scheme/values.ts';
import type { CodeStore } from '../../backend.ts';
import type { Metering } from '../../passes/conventions.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import type { Environment } from '../analysis/bindings.ts';
import { Body, itemsAsExpression } from '../analysis/body.ts';
import { Expander } from '../analysis/expander.ts';
import type { Exposure } from '../analysis/exposure.ts';
import { Faults } from '../analysis/faults.ts';
import type { Item } from '../analysis/letrec.ts';
import { importInto } from '../analysis/libraries/definition.ts';
import { NameReader } from '../analysis/libraries/image-names.ts';
import { libraryFromImage, type LibraryImage } from '../analysis/libraries/images.ts';
import { ALL_OF_R7RS } from '../analysis/libraries/names.ts';
import type { Library } from '../analysis/libraries/table.ts';
import type { Settings } from '../analysis/world.ts';
import { interpreted } from '../../ir/interpreter.ts';
import { compileForMacro, instantiate } from '../in-process.ts';
import { toSyntax } from '../syntax/datum.ts';
import { headSpelling, type List, type Syntax } from '../syntax/objects.ts';
import { formReader, readLibraryText, readSource } from '../syntax/reader.ts';
import { Globals } from './globals.ts';
import { LambLispEnvironments } from './lamblisp-environments.ts';
import { SchemeMeanings } from './meanings.ts';
import { bindingOf, runningWorld, type RunningWorld } from './world.ts';

export type RunningOptions = Omit<Settings, 'standardLibrary' | 'integrates' | 'compileForMacro'>;

/** What the compiler needs of the program that it is in. */
export interface RunningHost {
  /** Does the work, and turns a `CompileError` into what the program is to see. */
  guard<Result>(work: () => Result): Result;
  /** Names the code that has a source file, and keeps it for tracebacks. */
  codeNames: { next(): string; registry: CodeRegistry };
  metering?: Metering;
  store?: CodeStore | undefined;
  /** All that compiled code may import, if that is more than the runtime. */
  runtime?: object;
  /** Told of each new top-level variable. */
  noteCell?(name: string, cell: VariableCell): void;
}

/** Code given to `eval` has no place of its own. */
const NOWHERE: Span = { file: { name: '', text: '' }, start: 0, end: 0 };

/** What `environment` and its kin give. */
class EnvironmentValue implements Cell {
  constructor(readonly topLevel: Environment) {}

  print(): string {
    return '#<environment>';
  }
}

/** Each `Procedure` that it gives takes no arguments, and evaluates some code. */
export class RunningCompiler {
  private readonly world: RunningWorld;
  private readonly meanings: SchemeMeanings;
  private interactive: EnvironmentValue | undefined;
  /** Libraries that have been expanded, and must run before the next code does. */
  private readonly unstarted: Item[] = [];
  private dictionaries: LambLispEnvironments | undefined;
  private ownGlobals: Globals | undefined;

  /** A fork sees the libraries and the interaction environment of its `parent`, and defines things apart from them. */
  constructor(
    options: RunningOptions,
    private readonly host: RunningHost,
    parent?: RunningCompiler,
  ) {
    const settings = { ...options, standardLibrary, integrates: false, compileForMacro };
    this.world = runningWorld(settings, parent?.world, host.noteCell);
    this.meanings = parent?.meanings ?? new SchemeMeanings(host.store);
    if (parent) {
      this.interactive = new EnvironmentValue(this.world.topLevels.own(parent.topLevel()));
    }
  }

  /** The settings that a compiled program was built with, from what it hands to `expose`. */
  static optionsIn(exposure: string): Pick<RunningOptions, 'features' | 'limits' | 'target'> {
    const { features, limits, target } = JSON.parse(exposure) as Exposure;
    return { features, limits, target };
  }

  /** Takes in the libraries and the top level of a compiled program, with the cells that `exposure` numbers. */
  expose(exposure: string, cells: VariableCell[]): void {
    const { libraries, program } = JSON.parse(exposure) as Exposure;
    const { world } = this;
    this.expanding((expander) => {
      const names = new NameReader((name) => world.libraries.get(expander, name)!.topLevel);
      const restore = (image: LibraryImage<number>): Library => {
        const home = world.topLevels.create();
        return libraryFromImage(
          expander,
          image,
          home,
          (name, at) => bindingOf(name, home, cells[at]),
          names,
        );
      };
      for (const image of libraries) world.libraries.add(restore(image));
      if (program) this.interactive = new EnvironmentValue(restore(program).topLevel);
    });
  }

  compile(form: Value, environment: Value): Procedure {
    return this.compileSyntax(this.syntaxOf(form), this.environmentOf('eval', environment));
  }

  environment(importSets: Value): Value {
    return this.importing((this.syntaxOf(importSets) as List).items);
  }

  interaction(): Value {
    return (this.interactive ??= this.importing(readLibraryText(ALL_OF_R7RS)));
  }

  /** Each call of the result reads and compiles one form, from the offset `from` on. At the end it gives false. */
  open(file: SourceFile, environment: Value, from = 0): () => Procedure | false {
    const home = this.environmentOf('load', environment);
    const next = formReader(file, { nesting: this.world.settings.limits.nesting, from });
    return () => {
      const form = this.host.guard(next);
      return form ? this.compileSyntax(form, home) : false;
    };
  }

  /** Reads a whole text for the interaction environment. The result compiles the form at an index, if there is one. */
  openProgram(file: SourceFile): (index: number) => Procedure | undefined {
    const forms = this.host.guard(() => readSource(file, this.world.settings.limits));
    const firstAfterImports = forms.findIndex((form) => headSpelling(form) !== 'import');
    return (index) => {
      if (index === firstAfterImports) this.globals.declareAhead(forms);
      return forms[index] && this.compileSyntax(forms[index], this.topLevel());
    };
  }

  /** The variables of the interaction environment. */
  get globals(): Globals {
    return (this.ownGlobals ??= new Globals(this.world, this.topLevel()));
  }

  lambLisp(): LambLispEvaluator {
    return this.lambLispEnvironments();
  }

  /** Gives a function that forgets the libraries which were being defined when the compiler was cut short. */
  checkpoint(): () => void {
    const { loading } = this.world.libraries;
    const { length } = loading;
    return () => void (loading.length = length);
  }

  private topLevel(): Environment {
    return (this.interaction() as EnvironmentValue).topLevel;
  }

  private expanding<Result>(work: (expander: Expander) => Result): Result {
    const expander = new Expander(this.world, new Faults(0, NOWHERE));
    try {
      return this.host.guard(() => work(expander));
    } finally {
      for (const item of expander.definitions.libraryItems) this.unstarted.push(item);
    }
  }

  private importing(sets: Syntax[]): EnvironmentValue {
    const topLevel = this.world.topLevels.create();
    this.expanding((expander) => importInto(expander, sets, topLevel));
    return new EnvironmentValue(topLevel);
  }

  private syntaxOf(datum: Value): Syntax {
    const maxDepth = this.world.settings.limits.nesting;
    return toSyntax(datum, { span: undefined, maxDepth, keepsData: true });
  }

  private lambLispEnvironments(): LambLispEnvironments {
    return (this.dictionaries ??= new LambLispEnvironments({
      world: this.world,
      topLevelOf: (value) => (value instanceof EnvironmentValue ? value.topLevel : undefined),
      interaction: () => this.topLevel(),
      syntaxOf: (datum) => this.syntaxOf(datum),
      expanding: (work) => this.expanding(work),
    }));
  }

  private environmentOf(who: string, value: Value): Environment {
    if (isDictionary(value)) return this.lambLispEnvironments().environmentOf(who, value);
    return value instanceof EnvironmentValue
      ? this.world.topLevels.own(value.topLevel)
      : wrongType(who, 'an environment', value);
  }

  /** The form has no scopes yet. */
  private compileSyntax(form: Syntax, environment: Environment): Procedure {
    const items = this.expanding((expander) => {
      const body = environment.isTopLevel
        ? new Body(expander, environment)
        : this.lambLispEnvironments().bodyFor(expander, environment);
      body.scan([environment.adopt(form)]);
      return body.finish();
    });
    const { codeNames, metering, store, runtime } = this.host;
    const code = itemsAsExpression([...this.unstarted.splice(0), ...items]);
    // Only compiled code has positions, so a form that came from a file is always compiled.
    const quick = !form.span && interpreted(code, this.meanings);
    if (quick) return quick as Procedure;
    const name = form.span ? codeNames.next() : 'cellc:eval';
    const instance = instantiate(code, { optimize: true, metering, store }, name, runtime);
    if (form.span) codeNames.registry[name] = instance.code;
    return instance.run;
  }
}
