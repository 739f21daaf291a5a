/** `is_defined ("name")` and its kin, where the answer cannot change while the program runs. */
import type { Binding, Definition } from './bindings.ts';
import { intrinsicNamed, isRedefinable, isVariable } from './intrinsics/index.ts';
import { noteUse } from './resolver.ts';
import { GLOBAL, type Scope } from './scope.ts';
import type { Expression, Name } from './syntax.ts';

/** What `is_defined` gives. */
export function definitionKindOf(binding: Binding | undefined): number {
  if (!binding) return 0;
  if (binding.kind === 'function' || isRedefinable(binding)) return 2;
  if (binding.kind === 'global' && !binding.isConstant) return -2;
  return isVariable(binding) ? -1 : 1;
}

/** `is_defined` sees neither private nor static names, unless it is given the namespace. */
export function findPublic(scope: Scope, written: string): Binding | undefined {
  return scope.findWritten(written.includes('->') ? written : `${GLOBAL}->${written}`);
}

export function findReferent(scope: Scope, written: string): Binding | undefined {
  return scope.findWritten(written.replace(/^&/, ''));
}

/** The expression that a call of `question` stands for. */
export function answerTo(
  question: string,
  binding: Binding | undefined,
  { span }: Expression,
  within: Definition,
): Expression {
  if (question === 'is_defined') {
    return { kind: 'integer', type: 'Int', value: BigInt(definitionKindOf(binding)), span };
  }
  if (!binding) {
    return {
      kind: 'name',
      namespace: undefined,
      name: 'NULL',
      binding: intrinsicNamed('NULL'),
      span,
    };
  }
  if (binding.kind === 'global') binding.isBoxed = true;
  noteUse(binding, within);
  const target: Name = { kind: 'name', namespace: undefined, name: binding.name, binding, span };
  return { kind: 'reference', target, span };
}
