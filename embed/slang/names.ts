/** The intrinsics that look names up, or change what they mean, while a program runs. */
import { expandNames, isIdentifier, type Scope } from '../../compiler/slang/index.ts';
import * as runtime from '../../runtime/slang/index.ts';
import { compiling } from './errors.ts';
import { currentSession } from './session.ts';

/** The flag of `_apropos`, by what `is_defined` gives. */
const APROPOS_FLAGS: Record<number, number> = { 1: 1, 2: 2, [-1]: 4, [-2]: 8 };

export function checkNamespaceName(name: string): string {
  if (name === '' || isIdentifier(name, true)) return name;
  return runtime.raise(
    runtime.INVALID_PARAMETER,
    `Namespace name "${name}" contains an illegal character`,
  );
}

export function implementNamespace(name: string): void {
  const { load, program } = currentSession();
  load.scope =
    program.names.implementing(load.scope, checkNamespaceName(name)) ??
    runtime.raise(runtime.NAMESPACE_ERROR, `Namespace ${name} already exists`);
}

export function useNamespace(name: string): void {
  const { load, program } = currentSession();
  load.scope =
    program.names.using(load.scope, name) ??
    runtime.raise(runtime.NAMESPACE_ERROR, `Namespace ${name} does not exist`);
}

export const currentNamespace = (): string => currentSession().load.scope.namespace;

export function namespaceNames(): runtime.NdArray {
  return runtime.arrayOf(runtime.STRING, currentSession().program.names.namespaceNames().reverse());
}

export function definitionKind(name: string): number {
  const { load, program } = currentSession();
  return program.names.kindOf(load.scope, runtime.textOfByteString(name));
}

export function referenceNamed(name: string): runtime.Value {
  const { load, program } = currentSession();
  return program.names.referenceNamed(load.scope, runtime.textOfByteString(name)) ?? null;
}

export function pushDefinedSymbols(): void {
  const { symbols } = currentSession().program;
  runtime.pushAll([...symbols, symbols.length]);
}

/** The older form has no namespace, and pushes the names and then their number. */
export function apropos(first: runtime.Value, second: runtime.Value, third?: runtime.Value): void {
  const { program, load } = currentSession();
  const [where, pattern, flags] =
    third === undefined ? ['Global', first, second] : [runtime.asString(first), second, third];
  const all = program.names.namesIn(load.scope, where);
  const compiled = runtime.compilePattern(runtime.asString(pattern));
  const names = (all ?? [])
    .filter(
      ([name, kind]) =>
        APROPOS_FLAGS[kind] & runtime.asInt(flags) && runtime.matchesPattern(compiled, name),
    )
    .map(([name]) => name);
  if (third === undefined) runtime.pushAll([...names, names.length]);
  else runtime.push(all ? runtime.arrayOf(runtime.STRING, names) : null);
}

export function newException(name: string, parent: number, description: string): void {
  const { names } = currentSession().program;
  if (names.defineConstant(name, () => runtime.defineErrorClass(parent, description))) return;
  runtime.raise(
    runtime.RUN_TIME_ERROR,
    `Exception ${name} already exists and may not be redefined`,
  );
}

export const getAutoDeclare = (): number => currentSession().program.autoDeclare;
export const setAutoDeclare = (setting: number): unknown =>
  (currentSession().program.autoDeclare = setting);

/** What a name in a `$` string gives, if it is not a local variable. */
export function textOfName(written: string, scope: Scope): string {
  const meaning = currentSession().program.names.meaningOf(scope, written);
  if (!meaning) return runtime.environmentValue(written) ?? '';
  return meaning.isVariable ? runtime.show(meaning.reference!.get()) : runtime.notVariable(written);
}

/** `_$`. */
export function expandDollars(text: string, locals: runtime.Box[], scope: Scope): string {
  const textOf = (written: string): string => {
    const local = locals.find(({ name }) => name === written);
    return local ? runtime.show(local.get()) : textOfName(written, scope);
  };
  const pieces = compiling(() => expandNames(text, currentSession().load.file, textOf));
  return runtime.joinChecked(pieces, '');
}
