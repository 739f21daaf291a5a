/** `eval`, `load` and run-time environments: the compiler, linked into a running program. */
import standardLibrary from '#standard-library';
import type { Expression } from '../compiler/ir/nodes.ts';
import { Body, itemsAsExpression } from '../compiler/scheme/body.ts';
import { toSyntax } from '../compiler/scheme/datum.ts';
import { Expander } from '../compiler/scheme/expander.ts';
import type { Exposure } from '../compiler/scheme/exposure.ts';
import { libraryFromImage, type LibraryImage } from '../compiler/scheme/images.ts';
import { instantiate, type Instance } from '../compiler/scheme/in-process.ts';
import { importInto } from '../compiler/scheme/libraries.ts';
import { ALL_OF_R7RS } from '../compiler/scheme/program.ts';
import { formReader, readLibraryText } from '../compiler/scheme/reading.ts';
import type { Scope } from '../compiler/scheme/scope.ts';
import { identifier, type List, type Syntax } from '../compiler/scheme/syntax.ts';
import { decodeSource } from '../compiler/source/decoding.ts';
import { CompileError } from '../compiler/source/diagnostics.ts';
import type { SourceFile, Span } from '../compiler/source/file.ts';
import { directoryOf, joinPath } from '../compiler/source/paths.ts';
import type { Cell } from '../runtime/core/cell.ts';
import { readIfThere, readWholeFile } from '../runtime/core/files.ts';
import { state } from '../runtime/core/state.ts';
import { codeRegistry } from '../runtime/core/traceback.ts';
import { Condition, failureOf, wrongType } from '../runtime/scheme/errors.ts';
import type { Evaluator, VariableCell } from '../runtime/scheme/evaluation.ts';
import { onFile } from '../runtime/scheme/files.ts';
import { isDictionary } from '../runtime/scheme/lamblisp/dictionaries.ts';
import { string, type SchemeString } from '../runtime/scheme/strings.ts';
import type { Procedure, Value } from '../runtime/scheme/values.ts';
import { CodeNames } from './code-names.ts';
import { LambLispEnvironments } from './lamblisp-environments.ts';
import { RunningWorld } from './running-world.ts';

/** Code given to `eval` has no place of its own. */
const NOWHERE: Span = { file: { name: '', text: '' }, start: 0, end: 0 };

export class Environment implements Cell {
  constructor(readonly scope: Scope) {}

  print(): string {
    return '#<environment>';
  }
}

export class SchemeEvaluator implements Evaluator {
  protected interactive: Environment | undefined;
  /** Libraries that have been expanded, and must run before the next code does. */
  private unstarted: Expander['libraryItems'] = [];
  private dictionaries: LambLispEnvironments | undefined;

  /** `searchPath` is the world's own, and grows as files are loaded. */
  constructor(
    readonly world: RunningWorld,
    protected readonly searchPath: string[],
    readonly codeNames = new CodeNames(codeRegistry()),
  ) {}

  expose({ libraries, program }: Exposure, cells: VariableCell[]): void {
    this.expanding((expander) => {
      for (const image of libraries) {
        this.world.addLibrary(this.restore(expander, image, cells), []);
      }
      if (program) this.interactive = new Environment(this.restore(expander, program, cells).scope);
    });
  }

  private restore(
    expander: Expander,
    image: LibraryImage<number>,
    cells: VariableCell[],
  ): ReturnType<typeof libraryFromImage> {
    const scope = this.world.newTopLevel();
    return libraryFromImage(expander, image, scope, (name, index) =>
      this.world.bindingOf(name, scope, cells[index]),
    );
  }

  /** Turns an error in the source into one that the program can catch. */
  expanding<Result>(work: (expander: Expander) => Result): Result {
    const expander = new Expander(this.world, NOWHERE);
    try {
      return work(expander);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      const { code, file, line, column, message, hint } = error.diagnostic;
      const place = file ? `${file}:${line}:${column}` : 'eval';
      const text = string(`${place}: ${message}${hint ? ` (${hint})` : ''}`);
      const thrown = failureOf(new Condition(code === 'bad-syntax' ? 'read' : 'error', text, []));
      throw Object.assign(thrown, { diagnostic: file ? error.diagnostic : undefined });
    } finally {
      this.unstarted.push(...expander.libraryItems);
    }
  }

  private syntaxOf(datum: Value, scope: Scope): Syntax {
    const { world } = this;
    return toSyntax(datum, {
      span: undefined,
      maxDepth: world.limits.nesting,
      keepsData: true,
      identifierFor: (name) => identifier(world.keyFor(name, scope)),
    });
  }

  lambLisp(): LambLispEnvironments {
    return (this.dictionaries ??= new LambLispEnvironments({
      world: this.world,
      scopeOfEnvironment: (value) => (value instanceof Environment ? value.scope : undefined),
      interactionScope: () => this.interaction().scope,
      syntaxOf: (datum, scope) => this.syntaxOf(datum, scope),
      expanding: (work) => this.expanding(work),
    }));
  }

  private scopeOf(who: string, environment: Value): Scope {
    if (isDictionary(environment)) return this.lambLisp().scopeOf(who, environment);
    return environment instanceof Environment
      ? this.world.ownTopLevel(environment.scope)
      : wrongType(who, 'an environment', environment);
  }

  protected instantiate(code: Expression, name: string): Instance {
    return instantiate(code, { optimize: true, metered: false }, name);
  }

  compileSyntax(form: Syntax, scope: Scope): Procedure {
    const items = this.expanding((expander) => {
      const body = scope.isTopLevel
        ? new Body(expander, scope)
        : this.lambLisp().bodyFor(expander, scope);
      body.scan([form]);
      return body.finish();
    });
    const code = itemsAsExpression([...this.unstarted.splice(0), ...items]);
    const name = form.span ? this.codeNames.next() : 'cellc:eval';
    const instance = this.instantiate(code, name);
    if (form.span) this.codeNames.registry[name] = instance.code;
    return instance.run;
  }

  compile(form: Value, environment: Value): Procedure {
    const scope = this.scopeOf('eval', environment);
    return this.compileSyntax(this.syntaxOf(form, scope), scope);
  }

  environment(importSets: Value): Value {
    const scope = this.world.newTopLevel();
    this.expanding((expander) =>
      importInto(expander, (this.syntaxOf(importSets, scope) as List).items, scope),
    );
    return new Environment(scope);
  }

  interaction(): Environment {
    return (this.interactive ??= this.expanding((expander) => {
      const scope = this.world.newTopLevel();
      importInto(expander, readLibraryText(ALL_OF_R7RS), scope);
      return new Environment(scope);
    }));
  }

  private formsOf(file: SourceFile, scope: Scope, from = 0): Procedure {
    const next = formReader(file, { nesting: this.world.limits.nesting, from });
    return () => {
      const form = this.expanding(next);
      return form ? this.compileSyntax(form, scope) : false;
    };
  }

  /** A relative path is tried from the working directory, and then as `include` would. */
  openSource(path: SchemeString, environment: Value): Procedure {
    const scope = this.scopeOf('load', environment);
    const candidates = ['', ...this.searchPath].map((directory) =>
      joinPath(directory, path.toString()),
    );
    const name = candidates.find((candidate) => readIfThere(candidate)) ?? candidates[0];
    const bytes = onFile('load', path, () => readWholeFile(name));
    if (!this.searchPath.includes(directoryOf(name))) this.searchPath.push(directoryOf(name));
    return this.formsOf(
      this.expanding(() => decodeSource(name, bytes, this.world.limits.sourceSize)),
      scope,
    );
  }

  openText(name: SchemeString, text: SchemeString, from: number): Procedure {
    return this.formsOf(
      { name: name.toString(), text: text.toString() },
      this.interaction().scope,
      from,
    );
  }
}

function evaluatorFor({ features, limits, target }: Exposure): SchemeEvaluator {
  const searchPath = state.searchPath ?? [''];
  const world = new RunningWorld({
    standardLibrary,
    limits,
    features,
    target,
    searchPath,
    readFile: readIfThere,
    integrates: false,
    hidesInternals: state.gate !== undefined,
  });
  return new SchemeEvaluator(world, searchPath);
}

/** Compiled programs call this, with an `Exposure` as JSON and the cells that it numbers. */
export function installEvaluator(json: string, cells: VariableCell[]): void {
  const exposure = JSON.parse(json) as Exposure;
  ((state.evaluator ??= evaluatorFor(exposure)) as SchemeEvaluator).expose(exposure, cells);
}
