/** `define-library` and `import`, each of which may lead to the other. */
import { CompileError } from '../../../source/diagnostics.ts';
import { closestSpelling } from '../../../source/spelling.ts';
import {
  headSpelling,
  isProperList,
  spelling,
  type Identifier,
  type List,
  type Syntax,
} from '../../syntax/objects.ts';
import { faultyBinding, type Environment } from '../bindings.ts';
import { Body } from '../body.ts';
import { TOP_LEVEL, type Expander } from '../expander.ts';
import { Shape } from '../forms/shapes.ts';
import { importSet, modifierOf } from './import-sets.ts';
import { includedForms, selectedForms } from './inclusion.ts';
import { libraryName, type LibraryName } from './names.ts';
import type { Library } from './table.ts';

export function isLibraryDefinition(form: Syntax | undefined): form is List {
  return isProperList(form) && headSpelling(form) === 'define-library';
}

function loadLibrary(expander: Expander, { name, paths }: LibraryName, source: Syntax): Library {
  const { libraries, files } = expander.world;
  const { faults } = expander;
  const loading = libraries.loading.map((library) => library.name);
  if (loading.includes(name)) {
    const cycle = [...loading.slice(loading.indexOf(name)), name].join(' imports ');
    faults.refuse('import-cycle', `a library imports itself: ${cycle}`, source);
  }
  const importer = faults.spanOf(source).file;
  const file = files.find(paths, importer);
  if (!file) {
    const close = closestSpelling(name, libraries.names());
    const isNumbered = /\d\)$/.test(name);
    const hint =
      close && !isNumbered
        ? `did you mean ${close}?`
        : `${paths[0]} is not there: ${files.searchHint(importer)}`;
    return faults.refuse('missing-library', `cannot find the library ${name}`, source, hint);
  }
  let fault: CompileError | undefined;
  let hasStrays = false;
  for (const form of files.read(file, faults)) {
    if (isLibraryDefinition(form)) {
      const outcome = faults.attempt(() => defineLibrary(expander, form));
      if (outcome instanceof CompileError) fault = outcome;
    } else if (!hasStrays) {
      // It may be a program that has the library's name, which is one fault however long it is.
      hasStrays = true;
      fault = faults.error('bad-form', 'a library file holds only define-library forms', form);
    }
  }
  const library = libraries.get(expander, name);
  if (library) return library;
  if (fault) throw fault;
  return faults.refuse('missing-library', `${file.name} does not define ${name}`, source);
}

function findLibrary(expander: Expander, source: Syntax): Library {
  const { libraries, dialect } = expander.world;
  const wanted = libraryName(expander, source);
  const { name } = wanted;
  if (!libraries.mayImport(name)) {
    expander.faults.refuse('bad-import', `${name} is internal, and closed to this script`, source);
  }
  const known = libraries.get(expander, name);
  if (name === dialect.library) dialect.isImported = true;
  return known ?? loadLibrary(expander, wanted, source);
}

/** Where two imports have one name, the program's own library wins over ours, and else the later. */
export function importInto(expander: Expander, sets: Syntax[], topLevel: Environment): void {
  const { faults, unknownNames } = expander;
  const { bindings } = topLevel.parent!;
  for (const set of sets) {
    // The reader may have lost the sets after it.
    if (faults.isDamaged(set.span)) unknownNames.excuseAllIn(topLevel, faults.latestError!);
    const imports = faults.attempt(() =>
      importSet(expander, set, (name) => findLibrary(expander, name).exports),
    );
    if (imports instanceof CompileError) {
      if (modifierOf(set) === 'only') unknownNames.excuse(set, 1);
      else unknownNames.excuseAllIn(topLevel, imports);
      continue;
    }
    imports.forEach((binding, name) => {
      const old = binding.kind === 'builtin' && bindings.get(name);
      if (!old || old.kind === 'builtin') bindings.set(name, binding);
    });
    expander.world.topLevels.noteImport(topLevel, set);
  }
}

const SHAPE = '(define-library (name ...) (export ...) (import ...) (begin ...) ...)';

/** Takes in the declarations of one library. */
class Declarations {
  /** The forms of its body, which have no scopes yet. */
  readonly forms: Syntax[] = [];
  private readonly exported: { inside: Identifier; outside: string }[] = [];

  constructor(
    private readonly expander: Expander,
    private readonly shape: Shape,
    private readonly library: Library,
  ) {}

  addAll(declarations: Syntax[]): void {
    const { faults, unknownNames } = this.expander;
    for (const declaration of declarations) {
      const outcome = faults.attempt(() => this.add(declaration));
      if (outcome instanceof CompileError) unknownNames.excuseAllIn(this.library.topLevel, outcome);
    }
  }

  private add(declaration: Syntax): void {
    const { expander, library } = this;
    const [keyword, ...operands] = this.shape.items(declaration, 1);
    const list = declaration as List;
    switch (spelling(keyword)) {
      case 'export':
        for (const spec of operands) expander.faults.attempt(() => this.export(spec));
        return;
      case 'import':
        library.importSets.push(...operands);
        return importInto(expander, operands, library.topLevel);
      case 'begin':
        return this.addForms(operands);
      case 'include':
      case 'include-ci':
        return this.addForms(includedForms(expander, list, spelling(keyword) === 'include-ci'));
      case 'include-library-declarations':
        return this.addAll(includedForms(expander, list, false));
      case 'cond-expand':
        return this.addAll(selectedForms(expander, list));
      default:
        return this.addStray(list);
    }
  }

  private addForms(forms: Syntax[]): void {
    for (const form of forms) this.forms.push(form);
  }

  /** A definition that was left out of `begin` still counts. Anything else may be a misspelt `import`. */
  private addStray(form: List): void {
    const { faults } = this.expander;
    const hint = 'definitions go inside (begin ...)';
    const fault = faults.error('bad-form', 'this is not a library declaration', form, hint);
    if (!headSpelling(form)?.startsWith('define')) throw fault;
    this.forms.push(form);
  }

  private export(spec: Syntax): void {
    const { shape, library } = this;
    const [keyword, first, second] =
      spec.kind === 'list' ? shape.items(spec, 3, 3) : [undefined, spec, spec];
    if (keyword && spelling(keyword) !== 'rename') shape.fail(spec);
    const [inside, outside] = [shape.identifier(first), shape.identifier(second).name];
    if ((library.internalNames.get(outside) ?? inside.name) !== inside.name) {
      this.expander.faults.refuse('bad-export', `two things are exported as ${outside}`, second);
    }
    library.internalNames.set(outside, inside.name);
    library.exportSyntax!.set(outside, second);
    this.exported.push({ inside, outside });
  }

  /** For when the library's top level is complete. */
  resolveExports(): void {
    const { faults, unknownNames, references } = this.expander;
    const { topLevel, exports } = this.library;
    for (const { inside, outside } of this.exported) {
      const binding = topLevel.lookUp(inside.name);
      if (binding) references?.refer(inside, binding);
      const missing = (): CompileError =>
        unknownNames.reasonIn(topLevel) ??
        (unknownNames.isNameExcused(inside.name) ? faults.latestError : undefined) ??
        faults.error('bad-export', `${inside.name} is exported, but not defined`, inside);
      exports.set(outside, binding ?? faultyBinding(missing()));
    }
  }
}

/** The form must not have the scopes of any top level. */
export function defineLibrary(expander: Expander, form: List): Library {
  const { libraries, topLevels, linker } = expander.world;
  const shape = new Shape(expander, form, SHAPE);
  const [name, ...sources] = shape.operands(1);
  const library: Library = {
    name: libraryName(expander, name).name,
    topLevel: topLevels.create(form.span),
    importSets: [],
    internalNames: new Map(),
    exports: new Map(),
    file: expander.faults.spanOf(form).file,
    exportSyntax: new Map(),
  };
  const { procedure } = expander;
  expander.procedure = TOP_LEVEL;
  libraries.loading.push(library);
  try {
    const declarations = new Declarations(expander, shape, library);
    declarations.addAll(sources);
    const body = new Body(expander, library.topLevel);
    body.scan(declarations.forms.map((each) => library.topLevel.adopt(each)));
    const items = body.finish();
    declarations.resolveExports();
    libraries.add(library);
    expander.compileTime.addLibrary(library.name, items);
    for (const item of linker.link(library, items)) expander.definitions.libraryItems.push(item);
  } finally {
    libraries.loading.pop();
    expander.procedure = procedure;
  }
  return library;
}
