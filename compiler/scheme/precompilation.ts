/** Compiles the standard library, when cellc is built, into part of the runtime and its images. */
import { UNSPECIFIED } from '../../runtime/scheme/values.ts';
import { generateCode } from '../backend.ts';
import { camelCase } from '../emit/names.ts';
import * as build from '../ir/builders.ts';
import type { Variable } from '../ir/nodes.ts';
import { isRemovable, walk } from '../ir/traversal.ts';
import { UNWINDING_CALLS } from '../passes/conventions.ts';
import { optimizeAndSelect } from '../passes/optimizer.ts';
import { CompileError } from '../source/diagnostics.ts';
import type { SourceFile } from '../source/file.ts';
import { DEFAULT_LIMITS } from '../source/limits.ts';
import { renderDiagnostic } from '../source/render.ts';
import { checkCalls } from './analysis/call-checks.ts';
import { syntaxText } from './syntax/datum.ts';
import { imageOf, type StandardEntry, type StandardLibrary } from './analysis/libraries/images.ts';
import { letrec } from './analysis/letrec.ts';
import { defineLibrary } from './analysis/libraries/definition.ts';
import type { Library } from './analysis/libraries/table.ts';
import type { Expander } from './analysis/expander.ts';
import { Findings, newAttempt } from './analysis/program-world.ts';
import { compileForMacro } from './in-process.ts';
import type { Resource } from './primitives/declaration.ts';
import { readWithEngine } from './primitives/inline-javascript.ts';
import { firstClassName } from './primitives/javascript-names.ts';
import { schemeSemantics } from './lowering/semantics.ts';
import { firstClassSource } from './primitives/first-class.ts';
import { readSource } from './syntax/reader.ts';
import * as S from './syntax/objects.ts';
import { spelling, type List, type Syntax } from './syntax/objects.ts';

/** A library lists, in a comment that starts with this, the procedures that programs may inline. */
const INTEGRABLE = /^\s*;; Integrable:(.*)$/gm;

const words = (text: string): string[] => text.split(/[\s()'`,]+/);

/** The value of each `define` at the top of the library's body, as a `lambda` if it is short for one. */
function definedValues(form: List): Map<string, Syntax> {
  const values = new Map<string, Syntax>();
  const headed = (keyword: string) => (each: Syntax) =>
    each.kind === 'list' && spelling(each.items[0]) === keyword;
  const definitions = (form.items.filter(headed('begin')) as List[]).flatMap(({ items }) =>
    items.filter(headed('define')),
  );
  for (const {
    items: [, target, ...body],
  } of definitions as List[]) {
    if (target.kind !== 'list') values.set(spelling(target)!, body[0]);
    else {
      values.set(
        spelling(target.items[0])!,
        S.list([S.identifier('lambda'), S.list(target.items.slice(1), target.tail), ...body]),
      );
    }
  }
  return values;
}

/** Only what importers can reach is exported: the exports, and what their text mentions. */
function reachableNames(library: Library, texts: Map<string, string>): Set<string> {
  const names = new Set(library.internalNames.values());
  for (const name of names) for (const word of words(texts.get(name) ?? '')) names.add(word);
  return names;
}

/** What a definition reaches, through all the code that it refers to. */
function resourcesOf({ definitions, builtins }: Expander, root: Variable): Resource[] {
  const resources = new Set<Resource>();
  const variables = new Set([root]);
  for (const variable of variables) {
    walk(definitions.itemOf(variable)!.value(), (node) => {
      for (const resource of builtins.usedBy(node)?.reaches ?? []) resources.add(resource);
      if (node.kind === 'reference' && definitions.itemOf(node.variable)) {
        variables.add(node.variable);
      }
    });
  }
  return [...resources];
}

function compileLibrary(
  file: SourceFile,
  images: StandardLibrary,
  runtime: string,
  exportName: (name: string) => string,
): string {
  const options = {
    standardLibrary: images,
    limits: DEFAULT_LIMITS,
    searchPath: [],
    features: [],
    readFile: () => undefined,
    integrates: true,
    separate: false,
    compileForMacro,
    readInline: readWithEngine,
    target: 'node' as const,
  };
  const { expander } = newAttempt(file, options, new Findings(), 0);
  const [form] = readSource(file, { nesting: Infinity }) as List[];
  const library = defineLibrary(expander, form);
  const module = build.moduleOf(
    letrec(expander.definitions.libraryItems, build.constant(UNSPECIFIED)),
    true,
  );
  checkCalls(expander.faults, module);
  const [warning] = expander.faults.list();
  if (warning) throw new CompileError(warning);

  const values = definedValues(form);
  const integrable = [...file.text.matchAll(INTEGRABLE)].flatMap(([, names]) =>
    names.trim().split(' '),
  );
  const texts = new Map(integrable.map((name) => [name, syntaxText(values.get(name)!)]));
  for (const [name, text] of Object.entries(imageOf(library, () => undefined).macros)) {
    texts.set(name, text);
  }
  const reachable = reachableNames(library, texts);
  const image = imageOf(library, (name, binding): StandardEntry | undefined => {
    if (binding.kind !== 'variable' || !reachable.has(name)) return undefined;
    const { variable } = binding;
    if (variable.assigned) throw new Error(`${library.name} shares ${name}, which it assigns`);
    const exported = exportName(name);
    if (module.exports.has(exported)) {
      throw new Error(`two names in ${library.name} are both spelled ${exported}`);
    }
    module.exports.set(exported, variable);
    const reaches = resourcesOf(expander, variable);
    return {
      exported,
      ...(reaches.length > 0 && { reaches }),
      ...(texts.has(name) && { source: texts.get(name) }),
      ...(!variable.definition && { isData: true }),
    };
  });
  images.push({ ...image, isPublic: !file.name.includes('internal') });

  optimizeAndSelect(
    module,
    schemeSemantics({ optimize: true, closed: false, compact: false, features: [] }),
    true,
  );
  const { code } = generateCode(
    { module, convention: UNWINDING_CALLS },
    { kind: 'module', runtime, start: () => '' },
    { optimize: true, compact: true },
  );
  if (module.main.body.kind === 'block' || !isRemovable(module.main.body)) {
    throw new Error(
      `${library.name} does work when it is loaded, which would keep it in every bundle`,
    );
  }
  return code;
}

export interface Precompiled {
  /** ES modules, each of which may need those before it. */
  modules: { name: string; code: string }[];
  images: StandardLibrary;
}

/** Each file must come after those that it imports. `runtime` is the specifier of the runtime. */
export function precompile(files: SourceFile[], runtime: string): Precompiled {
  const images: StandardLibrary = [];
  try {
    const firstClass = compileLibrary(
      { name: 'primitives', text: firstClassSource() },
      [],
      runtime,
      firstClassName,
    );
    const modules = files.map((file) => {
      const tag = camelCase(file.name.replace(/^internal\/|\.sld$/g, '').replace('/', '-'));
      const exportName = (name: string): string => firstClassName(name) + tag;
      return { name: file.name, code: compileLibrary(file, images, runtime, exportName) };
    });
    return { modules: [{ name: 'primitives', code: firstClass }, ...modules], images };
  } catch (error) {
    throw error instanceof CompileError ? new Error(renderDiagnostic(error.diagnostic)) : error;
  }
}
