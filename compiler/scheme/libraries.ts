/** `define-library` and `import`. */
import type { SourceFile } from '../source/file.ts';
import { closestSpelling } from '../source/spelling.ts';
import { Body } from './body.ts';
import { TOP_LEVEL, type Expander } from './expander.ts';
import { Shape } from './forms/shapes.ts';
import { includedForms, selectedForms } from './inclusion.ts';
import { LAMBLISP } from './lamblisp/names.ts';
import { readSource } from './reading.ts';
import { resolve, type Binding, type Scope } from './scope.ts';
import {
  isProperList,
  nameOf,
  spelling,
  type Identifier,
  type List,
  type Syntax,
} from './syntax.ts';

export interface Library {
  /** As it is written: `(srfi 1)`. */
  name: string;
  scope: Scope;
  importSets: Syntax[];
  /** For each name that importers see, the name inside. */
  internalNames: Map<string, string>;
  exports: Map<string, Binding>;
  /** For a library that has source: its file, and where each name is exported. */
  file?: SourceFile;
  exportSyntax?: Map<string, Syntax>;
}

const EXTENSIONS = ['.sld', '.sls', '.scm', '.ss'];

function namePartsOf(expander: Expander, name: Syntax): string[] {
  const hint = 'a library name is a list of identifiers and numbers, such as (srfi 1)';
  const malformed = (): never =>
    expander.refuse('bad-import', 'malformed library name', name, hint);
  if (!isProperList(name) || name.items.length === 0) return malformed();
  return name.items.map((part) => {
    const isIndex = part.kind === 'literal' && typeof part.value === 'number' && part.value >= 0;
    return isIndex ? String(part.value) : (spelling(part) ?? malformed());
  });
}

const written = (parts: string[]): string => `(${parts.join(' ')})`;
const pathsOf = (parts: string[]): string[] =>
  EXTENSIONS.map((extension) => parts.join('/') + extension);

export function isLibraryDefinition(form: Syntax | undefined): boolean {
  return isProperList(form) && spelling(form.items[0]) === 'define-library';
}

export function libraryExists(expander: Expander, name: Syntax): boolean {
  const parts = namePartsOf(expander, name);
  const { world } = expander;
  return (
    world.hasLibrary(written(parts)) || !!world.findFile(pathsOf(parts), expander.spanOf(name).file)
  );
}

function findLibrary(expander: Expander, source: Syntax): Library {
  const { world } = expander;
  const parts = namePartsOf(expander, source);
  const name = written(parts);
  if (!world.mayImport(name)) {
    expander.refuse('bad-import', `${name} is internal, and closed to this script`, source);
  }
  const known = world.library(expander, name);
  if (name === LAMBLISP) world.escapes.isImported = true;
  if (known) return known;
  const loading = world.loading.map((library) => library.name);
  if (loading.includes(name)) {
    const cycle = [...loading.slice(loading.indexOf(name)), name].join(' imports ');
    expander.refuse('import-cycle', `a library imports itself: ${cycle}`, source);
  }

  const importer = expander.spanOf(source).file;
  const file = world.findFile(pathsOf(parts), importer);
  if (!file) {
    const close = closestSpelling(name, world.libraryNames());
    const isNumbered = /\d\)$/.test(name);
    const hint =
      close && !isNumbered
        ? `did you mean ${close}?`
        : `${pathsOf(parts)[0]} is not there: ${world.searchHint(importer)}`;
    expander.refuse('missing-library', `cannot find the library ${name}`, source, hint);
  }
  for (const form of readSource(file, { nesting: world.limits.nesting })) {
    if (!isLibraryDefinition(form)) {
      expander.refuse('bad-form', 'a library file holds only define-library forms', form);
    }
    defineLibrary(expander, form as List);
  }
  return (
    world.library(expander, name) ??
    expander.refuse('missing-library', `${file.name} does not define ${name}`, source)
  );
}

function importSet(expander: Expander, set: Syntax): Map<string, Binding> {
  const modifier =
    isProperList(set) && set.items[1]?.kind === 'list' ? spelling(set.items[0]) : undefined;
  if (!modifier) return findLibrary(expander, set).exports;
  const shape = new Shape(
    expander,
    set as List,
    '(only set name ...), (except set name ...), (prefix set prefix) or (rename set (old new) ...)',
  );
  const [inner, ...operands] = shape.operands(1);
  const available = importSet(expander, inner);
  const present = (syntax: Syntax): string => {
    const name = nameOf(shape.identifier(syntax).key);
    if (available.has(name)) return name;
    const close = closestSpelling(name, available.keys());
    return expander.refuse(
      'bad-import',
      `${name} is not among these imports`,
      syntax,
      close && `did you mean ${close}?`,
    );
  };
  const entries = [...available];
  if (modifier === 'only' || modifier === 'except') {
    const listed = new Set(operands.map(present));
    return new Map(entries.filter(([name]) => listed.has(name) === (modifier === 'only')));
  }
  if (modifier === 'prefix') {
    const prefix = nameOf(shape.identifier(shape.operands(2, 2)[1]).key);
    return new Map(entries.map(([name, binding]) => [prefix + name, binding]));
  }
  if (modifier !== 'rename') shape.fail();
  const pairs = operands.map((pair) => shape.items(pair, 2, 2));
  const renamed = new Map(
    pairs.map(([from, to]) => [present(from), nameOf(shape.identifier(to).key)]),
  );
  const kept = entries.filter(([name]) => !renamed.has(name));
  return new Map([
    ...kept,
    ...[...renamed].map(([from, to]): [string, Binding] => [to, available.get(from)!]),
  ]);
}

/** Where two imports have one name, the program's own library wins over ours, and else the later. */
export function importInto(expander: Expander, sets: Syntax[], topLevel: Scope): void {
  const { bindings } = topLevel.parent!;
  for (const set of sets) {
    for (const [name, binding] of importSet(expander, set)) {
      const old = bindings.get(name);
      if (!old || binding.kind !== 'builtin' || old.kind === 'builtin') bindings.set(name, binding);
    }
    expander.world.noteImport(topLevel, set);
  }
}

/** Fills in a library's `exports` from its `internalNames`, once its scope is complete. */
export function resolveExports(library: Library, missing: (name: string) => never): void {
  for (const [external, internal] of library.internalNames) {
    const binding = resolve(library.scope, internal);
    library.exports.set(external, binding.kind === 'free' ? missing(internal) : binding);
  }
}

export function defineLibrary(expander: Expander, form: List): Library {
  const { world } = expander;
  const shape = new Shape(
    expander,
    form,
    '(define-library (name ...) (export ...) (import ...) (begin ...) ...)',
  );
  const [nameSyntax, ...declarations] = shape.operands(1);
  const name = written(namePartsOf(expander, nameSyntax));
  const library: Library = {
    name,
    scope: world.newTopLevel(),
    importSets: [],
    internalNames: new Map(),
    exports: new Map(),
    file: expander.spanOf(form).file,
    exportSyntax: new Map(),
  };
  const exported = new Map<string, Identifier>();
  const bodyForms: Syntax[][] = [];

  function declareExport(spec: Syntax): void {
    const [keyword, inside, outside] =
      spec.kind === 'list' ? shape.items(spec, 3, 3) : [undefined, spec, spec];
    if (keyword && spelling(keyword) !== 'rename') shape.fail(spec);
    const [internal, external] = [inside, outside].map((each) =>
      nameOf(shape.identifier(each).key),
    );
    if ((library.internalNames.get(external) ?? internal) !== internal) {
      expander.refuse('bad-export', `two things are exported as ${external}`, outside);
    }
    library.internalNames.set(external, internal);
    library.exportSyntax!.set(external, outside);
    exported.set(internal, inside as Identifier);
  }

  function declare(declaration: Syntax): void {
    const [keyword, ...operands] = shape.items(declaration, 1);
    const list = declaration as List;
    switch (spelling(keyword)) {
      case 'export':
        return operands.forEach(declareExport);
      case 'import':
        library.importSets.push(...operands);
        return importInto(expander, operands, library.scope);
      case 'begin':
        return void bodyForms.push(operands);
      case 'include':
      case 'include-ci':
        return void bodyForms.push(
          includedForms(expander, list, spelling(keyword) === 'include-ci'),
        );
      case 'include-library-declarations':
        return includedForms(expander, list, false).forEach(declare);
      case 'cond-expand':
        return selectedForms(expander, list).forEach(declare);
      default:
        expander.refuse(
          'bad-form',
          'this is not a library declaration',
          declaration,
          'definitions go inside (begin ...)',
        );
    }
  }

  const { procedure } = expander;
  expander.procedure = TOP_LEVEL;
  world.loading.push(library);
  try {
    declarations.forEach(declare);
    const body = new Body(expander, library.scope);
    body.scan(bodyForms.flat());
    const items = body.finish();
    resolveExports(library, (missing) =>
      expander.refuse(
        'bad-export',
        `${missing} is exported, but not defined`,
        exported.get(missing)!,
      ),
    );
    for (const item of world.addLibrary(library, items)) expander.libraryItems.push(item);
  } finally {
    world.loading.pop();
    expander.procedure = procedure;
  }
  return library;
}
