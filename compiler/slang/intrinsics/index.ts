/** Everything that is defined before a program starts. */
import type { Binding, Intrinsic } from '../analysis/bindings.ts';
import { parseSignature, type Declaration, type Signature } from './declaration.ts';
import { ELEMENTWISE } from './elementwise.ts';
import { LANGUAGE } from './language.ts';
import { LIBRARY } from './library.ts';
import { DEBUGGING, REFLECTION } from './reflection.ts';
import { SLSH } from './slsh.ts';
import { SYSTEM_CONSTANTS } from './system-constants.ts';
import { SYSTEM } from './system.ts';
import { TEXT } from './text.ts';

export const FAMILIES = {
  LANGUAGE,
  ELEMENTWISE,
  LIBRARY,
  TEXT,
  SYSTEM,
  SYSTEM_CONSTANTS,
  SLSH,
  REFLECTION,
  DEBUGGING,
};

/** These may compile code, or change what names mean. */
export const LOADERS = ['eval', 'evalfile', 'require', 'autoload', 'import'];

/** slsh writes these in S-Lang, so a script may define its own. */
const FROM_LIBRARY = new Set([
  ...`vmessage verror require provide _featurep append_to_slang_load_path prepend_to_slang_load_path`.split(
    ' ',
  ),
  ...Object.keys(SLSH),
]);

/** slsh lacks these, so a script may use their names for anything. */
const ADDITIONS = ['__eqs', 'js_global', 'js_new', 'print_set_pager', 'print_set_pager_lines'];

export function intrinsicNamed(name: string): Intrinsic | undefined {
  const family = Object.values(FAMILIES).find((each) => Object.hasOwn(each, name));
  return family && { kind: 'intrinsic', name, declaration: family[name] };
}

export function intrinsicNames(): string[] {
  return Object.values(FAMILIES).flatMap(Object.keys);
}

export function signatureOf(declaration: Declaration): Signature | undefined {
  return typeof declaration === 'string' ? parseSignature(declaration) : undefined;
}

export const isRedefinable = (binding: Binding): boolean =>
  binding.kind === 'intrinsic' &&
  (binding.library ? !isVariable(binding) : FROM_LIBRARY.has(binding.name));

export const isAddition = ({ kind, name }: Binding): boolean =>
  kind === 'intrinsic' && ADDITIONS.includes(name);

/** Whether it has a value, and is not something to call. */
export function isVariable(binding: Binding): boolean {
  if (binding.kind !== 'intrinsic') return binding.kind === 'local' || binding.kind === 'global';
  const { declaration } = binding;
  if (typeof declaration === 'string') return declaration.startsWith('variable ');
  if (typeof declaration === 'number') return true;
  if ('special' in declaration) return declaration.special === 'variable';
  return 'number' in declaration || 'string' in declaration || 'dataType' in declaration;
}

/** What `is_defined` gives. */
export function definitionKindOf(binding: Binding | undefined): number {
  if (!binding) return 0;
  if (binding.kind === 'function' || isRedefinable(binding)) return 2;
  if (binding.kind === 'global' && !binding.isConstant) return -2;
  return isVariable(binding) ? -1 : 1;
}

/** To assign to an intrinsic variable that is read-only is an error only when it happens. */
export function isAssignable(binding: Binding): boolean {
  if (binding.kind === 'global') return !binding.isConstant;
  if (binding.kind !== 'intrinsic') return binding.kind === 'local';
  const { declaration } = binding;
  const varies =
    typeof declaration === 'string' ||
    (typeof declaration === 'object' && 'special' in declaration);
  return varies && isVariable(binding);
}

/** A library may keep a function that it is given, and call it from any other of its own. */
export function takesCallback({ declaration, library }: Intrinsic): boolean {
  if (typeof declaration !== 'string') return false;
  return library
    ? !parseSignature(declaration).isPure
    : /\(.*\b(function|qualifiers)\b.*\)/.test(declaration);
}

/** Whether a program that uses it must have the compiler with it. */
export function needsCompiler({ name, library }: Intrinsic): boolean {
  return !library && (Object.hasOwn(REFLECTION, name) || Object.hasOwn(DEBUGGING, name));
}
