/** The intrinsics that look names up, or change what they mean, while a program runs. */
import { Global, type Binding } from '../../compiler/slang/bindings.ts';
import { isVariable } from '../../compiler/slang/intrinsics/index.ts';
import { splitDollars } from '../../compiler/slang/literals.ts';
import { definitionKindOf, findPublic, findReferent } from '../../compiler/slang/questions.ts';
import { GLOBAL, isNamespaceName, type Scope } from '../../compiler/slang/scope.ts';
import { SYMBOLS } from '../../compiler/slang/search.ts';
import * as runtime from '../../runtime/slang/index.ts';
import { compiling, currentSession } from './session.ts';

/** The flag of `_apropos`, by what `is_defined` gives. */
const APROPOS_FLAGS: Record<number, number> = { 1: 1, 2: 2, [-1]: 4, [-2]: 8 };

export function referenceOf(binding: Binding): runtime.Reference | undefined {
  if (binding.kind === 'local' || binding.kind === 'foreign') return undefined;
  if (binding.kind !== 'global') return currentSession().referenceTo(binding);
  binding.isBoxed = true;
  return currentSession().boxOf(binding);
}

export function checkNamespaceName(name: string): string {
  if (name === '' || isNamespaceName(name)) return name;
  return runtime.raise(
    runtime.INVALID_PARAMETER,
    `Namespace name "${name}" contains an illegal character`,
  );
}

function changeScope(scope: Scope | undefined, problem: string): void {
  const session = currentSession();
  session.load.scope = scope ?? runtime.raise(runtime.NAMESPACE_ERROR, problem);
  session.generation++;
}

export function implementNamespace(name: string): void {
  const { scope } = currentSession().load;
  changeScope(
    scope.implementing(checkNamespaceName(name) || GLOBAL),
    `Namespace ${name} already exists`,
  );
}

export function useNamespace(name: string): void {
  changeScope(
    currentSession().load.scope.using(name || GLOBAL),
    `Namespace ${name} does not exist`,
  );
}

export const currentNamespace = (): string => currentSession().load.scope.statics.name;

export function namespaceNames(): runtime.NdArray {
  return runtime.arrayOf(runtime.STRING, [...currentSession().namespaces.named.keys()].reverse());
}

export function definitionKind(name: string): number {
  const session = currentSession();
  const binding = findPublic(session.load.scope, name);
  // A type exists only once its `typedef` has run.
  const isPending =
    binding?.kind === 'global' && binding.isConstant && session.boxOf(binding).value === undefined;
  return isPending ? 0 : definitionKindOf(binding);
}

export function referenceNamed(name: string): runtime.Value {
  const binding = findReferent(currentSession().load.scope, name);
  return (binding && referenceOf(binding)) ?? null;
}

export function pushDefinedSymbols(): void {
  const symbols = [...SYMBOLS, ...currentSession().script.features];
  runtime.pushAll([...symbols, symbols.length]);
}

/** The older form has no namespace, and pushes the names and then their number. */
export function apropos(first: runtime.Value, second: runtime.Value, third?: runtime.Value): void {
  const { namespaces, load } = currentSession();
  const [where, pattern, flags] =
    third === undefined ? [GLOBAL, first, second] : [runtime.asString(first), second, third];
  const namespace = where === '' ? load.scope.statics : namespaces.named.get(where);
  const compiled = runtime.compilePattern(runtime.asString(pattern));
  const names = (namespace?.names() ?? []).filter(
    (name) =>
      APROPOS_FLAGS[definitionKindOf(namespace!.find(name))] & runtime.asInt(flags) &&
      runtime.matchesPattern(compiled, name),
  );
  if (third === undefined) runtime.pushAll([...names, names.length]);
  else runtime.push(namespace ? runtime.arrayOf(runtime.STRING, names) : null);
}

export function newException(name: string, parent: number, description: string): void {
  const session = currentSession();
  const { global } = session.namespaces;
  if (global.find(name)) {
    runtime.raise(
      runtime.RUN_TIME_ERROR,
      `Exception ${name} already exists and may not be redefined`,
    );
  }
  const binding = new Global(name, true);
  session.boxOf(binding).value = runtime.defineErrorClass(parent, description);
  global.bindings.set(name, binding);
  session.generation++;
}

export const getAutoDeclare = (): number => currentSession().autoDeclare;
export const setAutoDeclare = (setting: number): unknown =>
  (currentSession().autoDeclare = setting);

/** What a name in a `$` string gives, if it is not a local variable. */
export function textOfName(written: string, scope: Scope): string {
  const binding = scope.findWritten(written);
  if (!binding) return runtime.environmentValue(written) ?? '';
  return isVariable(binding)
    ? runtime.show(referenceOf(binding)!.get())
    : runtime.notVariable(written);
}

/** `_$`. */
export function expandDollars(text: string, locals: runtime.Box[], scope: Scope): string {
  const { file } = currentSession().load;
  const pieces = compiling(() => splitDollars(text, { file, start: 0, end: 0 })).map((part) => {
    if (typeof part === 'string') return part;
    const written = part.namespace === undefined ? part.name : `${part.namespace}->${part.name}`;
    const local = locals.find(({ name }) => name === written);
    return local ? runtime.show(local.get()) : textOfName(written, scope);
  });
  return pieces.join('');
}
