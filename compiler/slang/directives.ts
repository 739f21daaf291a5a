/** Top-level statements that load files or change namespaces, and can be obeyed at compile time. */
import { refuse } from '../source/diagnostics.ts';
import type { SourceFile, Span } from '../source/file.ts';
import { directoryOf, joinPath, relativePath } from '../source/paths.ts';
import { Global, UserFunction } from './bindings.ts';
import type { Known } from './known-values.ts';
import { libraryNamed } from './libraries/index.ts';
import type { Program, ProgramOptions, Reading } from './program.ts';
import { declare } from './resolver.ts';
import { GLOBAL, isNamespaceName } from './scope.ts';
import { candidatePaths, javaScriptSpecifier } from './search.ts';
import { bare } from './subexpressions.ts';
import { NeedsCompiler } from './survey.ts';
import type { Expression, Name, Statement } from './syntax.ts';

type Call = Extract<Expression, { kind: 'call' }>;

const isNamespace = (name: Known): name is string =>
  typeof name === 'string' && (name === '' || isNamespaceName(name));

export const featureKey = (feature: string, namespace: string | null): string =>
  `${namespace || GLOBAL}.${feature}`;

function importModule(
  program: Program,
  reading: Reading,
  [name, namespace]: Known[],
  span: Span,
): boolean {
  if (typeof name !== 'string' || !isNamespace((namespace ??= reading.scope.statics.name))) {
    return false;
  }
  const library = libraryNamed(name);
  if (library) return (program.loadLibrary(library, namespace, span), true);
  const options = { ...program.options, loadPath: program.loadPath };
  const specifier = moduleSpecifier(name, program.file, span.file, options);
  if (!specifier) return false;
  program.namespaces.obtain(namespace || GLOBAL).modules.unshift(specifier);
  program.modules.set(specifier, span);
  return true;
}

/**
 * What `import (name)` means, if it is JavaScript. A plain name is looked for as `NAME-module.js`, as
 * slsh would look for `NAME-module.so`.
 */
export function moduleSpecifier(
  name: string,
  main: SourceFile,
  writer: SourceFile,
  { loadPath, readFile, pathOf }: ProgramOptions,
): string | undefined {
  const written = javaScriptSpecifier(name);
  if (written) return specifierFrom(main.name, written, writer.name);
  const path = ['js', 'mjs', 'cjs']
    .flatMap((ending) =>
      candidatePaths(`${name}-module.${ending}`, loadPath, directoryOf(writer.name)),
    )
    .find((each) => readFile(each) !== undefined);
  return path && relativePath(directoryOf(pathOf(main)), pathOf({ name: path, text: '' }));
}

/** A specifier that is written in one file, as the main file would write it. */
export function specifierFrom(main: string, specifier: string, writer: string): string {
  if (!specifier.startsWith('.') || directoryOf(main) === directoryOf(writer)) return specifier;
  return relativePath(directoryOf(main), joinPath(directoryOf(writer), specifier));
}

function autoload(
  program: Program,
  { into }: Reading,
  [written, file]: Known[],
  span: Span,
): boolean {
  if (typeof written !== 'string' || typeof file !== 'string') return false;
  const [, namespace = '', name] = /^(?:(.*?)->)?(.*)$/s.exec(written)!;
  const home = program.namespaces.obtain(namespace || GLOBAL);
  const old = home.find(name);
  if (old?.kind === 'function' && old.definition) return true;
  const top = program.autoload(file, namespace, span);
  if (!top) return true;
  const binding = declare(home, new UserFunction(name), span);
  binding.varies = true;
  into.body.push({ kind: 'autoload', binding, file: top, span });
  return true;
}

/** It becomes the definition of a constant. */
function newException(program: Program, { into }: Reading, call: Call, name: Known): boolean {
  const { span, operands } = call;
  if (typeof name !== 'string' || operands.length !== 3 || program.namespaces.global.find(name)) {
    return false;
  }
  const binding = declare(program.namespaces.global, new Global(name, true), span);
  binding.startsSet = true;
  into.globals.add(binding);
  const definer = {
    kind: 'intrinsic',
    name: 'new_exception',
    declaration: 'defineErrorClass(int, string): int',
  } as const;
  const callee: Name = { ...(call.callee as Name), binding: definer };
  const value: Call = { ...call, callee, operands: operands.slice(1) };
  into.body.push({
    kind: 'variables',
    visibility: 'public',
    variables: [{ name: { ...callee, name, binding }, value }],
    span,
  });
  return true;
}

function obeyCall(program: Program, reading: Reading, call: Call, name: string): boolean {
  const { span } = call;
  const operands = call.operands.map((operand) => program.known(operand));
  if (name === 'new_exception') return newException(program, reading, call, operands[0]);
  const [first, namespace = reading.scope.statics.name, file = first] = operands;
  if (operands.includes(undefined) || typeof first !== 'string') return false;
  switch (name) {
    case 'evalfile':
      if (program.survey.mayChangeFiles || !isNamespace(operands[1] ?? '')) return false;
      program.load(first, (operands[1] as string) ?? '', span);
      return true;
    case 'require':
    case 'provide': {
      if (!isNamespace(namespace ?? '') || typeof file !== 'string') return false;
      const key = featureKey(first, namespace as string | null);
      if (name === 'require' && !program.features.has(key)) {
        program.load(file, (namespace as string) ?? '', span);
      }
      if (file === first) program.features.add(key);
      return true;
    }
    case 'autoload':
      return autoload(program, reading, operands, span);
    case 'import':
      return importModule(program, reading, operands, span);
    case 'implements':
    case 'use_namespace': {
      if (!isNamespaceName(first)) return false;
      const scope =
        name === 'implements' ? reading.scope.implementing(first) : reading.scope.using(first);
      const problem = name === 'implements' ? 'already exists' : 'does not exist';
      reading.scope = scope ?? refuse('bad-import', `Namespace ${first} ${problem}`, span);
      return true;
    }
    case 'prepend_to_slang_load_path':
      program.loadPath.unshift(...first.split(':'));
      return true;
    case 'append_to_slang_load_path':
      program.loadPath.push(...first.split(':'));
      return true;
    case 'set_slang_load_path':
      program.loadPath = first.split(':');
      return true;
    default:
      return false;
  }
}

/** Gives whether the statement was one, and has been dealt with. */
export function obeyDirective(program: Program, reading: Reading, statement: Statement): boolean {
  if (statement.kind !== 'expressions' || statement.items.length !== 1) return false;
  let node = bare(statement.items[0]);
  let isDiscarded = false;
  if (node.kind === 'assignment' && node.operator === '=') {
    const { target, value } = node;
    const setting = program.known(value!);
    if (
      target.kind === 'name' &&
      target.binding?.kind === 'intrinsic' &&
      target.name === '_auto_declare'
    ) {
      if (typeof setting !== 'number') return false;
      program.declaresOnAssignment = setting !== 0;
      program.survey.settle(target);
      return true;
    }
    isDiscarded = target.kind === 'group' && target.items.length === 0;
    if (isDiscarded) node = bare(value!);
  }
  if (
    node.kind !== 'call' ||
    node.callee.kind !== 'name' ||
    node.callee.binding?.kind !== 'intrinsic'
  ) {
    return false;
  }
  const { callee, span } = node;
  const hasResult = callee.name === 'evalfile';
  if (isDiscarded && !hasResult) return false;
  // The file's own statements are checked as they are read.
  const wasUnsettled = program.survey.settle(callee);
  if (!obeyCall(program, reading, node, callee.name)) {
    if (wasUnsettled) throw new NeedsCompiler(callee.name, callee.span);
    return false;
  }
  if (hasResult && !isDiscarded) {
    reading.into.body.push({
      kind: 'expressions',
      items: [{ kind: 'integer', type: 'Int', value: 1n, span }],
      span,
    });
  }
  return true;
}
