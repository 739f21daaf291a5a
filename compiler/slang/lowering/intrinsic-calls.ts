/** A use of an intrinsic, made from its declaration. */
import type { Binding, Intrinsic } from '../analysis/bindings.ts';
import { parseSignature, RESULTS, type Signature } from '../intrinsics/declaration.ts';
import { signatureOf } from '../intrinsics/index.ts';
import * as ir from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import * as types from '../types/type.ts';
import { deliver, discard } from './direct-calls.ts';
import { binary, unary } from './folding.ts';
import type { Lowering } from './lowering.ts';
import { lowerSpecial } from './special-forms.ts';
import { countAsValue, type Count, type StackCode } from './stack.ts';

/** The operands; or, if their number shows only at run time, a list of them. */
function takeArguments(
  code: StackCode,
  { name }: Intrinsic,
  signature: Signature,
  count: Count,
): Expression[] | Expression {
  const { parameters, required, rest } = signature;
  const most = rest ? Infinity : parameters.length;
  if (required === most) return code.takeMany(most);
  if (typeof count === 'number' && count <= most) return code.takeMany(Math.max(count, required));
  code.expose();
  const limits = [countAsValue(count), ir.integer(required), ir.constant(types.DOUBLE, most)];
  return code.hold(code.service('popArguments', ir.string(name), ...limits), 'values');
}

/** Lowers a call that is declared to use the stack, if these operands show what it does there. Gives whether they did. */
function lowerKnownEffect(code: StackCode, name: string, operands: Expression[]): boolean {
  if (name === 'strreplace' && operands.length === 3) {
    const strings = operands.map((operand) => code.apply({ op: 'to-string' }, operand));
    code.push(code.service('replaceEvery', ...strings));
    return true;
  }
  const count = name === '_pop_n' || name === '__pop_list' ? ir.integerOf(operands[0]) : undefined;
  if (count === undefined || count < 0 || count > code.waiting.length) return false;
  const popped = code.holdMany(count);
  if (name === '__pop_list') code.push(code.service('list', code.listOf(popped)));
  return true;
}

/** `array_map (Double_Type, &f, x)` has one result. */
function hasOneResult(name: string, [type, callee]: Expression[]): boolean {
  const isMapping = name === 'array_map' && type?.kind === 'data-type' && type.name !== 'VOID';
  return isMapping && callee !== undefined && ir.isOperation(callee, 'address');
}

function callDeclared(
  code: StackCode,
  binding: Intrinsic,
  signature: Signature,
  count: Count,
  qualifiers: Expression,
): void {
  const { takesQualifiers, usesStack, results } = signature;
  if (!takesQualifiers) discard(code, qualifiers);
  const given = takeArguments(code, binding, signature, count);
  const isListed = !Array.isArray(given);
  const isKnown = !isListed && !binding.library;
  if (isKnown && lowerKnownEffect(code, binding.name, given)) return;
  const popsResult = isKnown && hasOneResult(binding.name, given);
  const operands = isListed ? [given] : given;
  if (takesQualifiers) operands.push(qualifiers);
  const call = code.applyAll(
    { op: 'intrinsic', binding, signature, isListed, popsResult },
    operands,
  );
  if (popsResult) return code.push(call);
  if (usesStack) code.expose();
  deliver(code, call, results.length);
}

function constantOf(code: StackCode, { declaration, library }: Intrinsic): Expression | undefined {
  if (typeof declaration === 'number') return ir.integer(declaration);
  if (typeof declaration === 'string') return undefined;
  if ('number' in declaration) return ir.constant(RESULTS[declaration.kind], declaration.number);
  if ('string' in declaration) return ir.string(declaration.string);
  if (!('dataType' in declaration)) return undefined;
  const name = declaration.dataType;
  if (library) return code.apply({ op: 'library-export', library, name });
  return name === 'null' ? ir.NULL : { kind: 'data-type', type: types.OTHER, name };
}

export function callIntrinsic(
  lowering: Lowering,
  binding: Intrinsic,
  count: Count,
  qualifiers: Expression,
): void {
  const { code, routines } = lowering;
  const { declaration, name } = binding;
  if (typeof declaration === 'string') {
    routines.noteUse(binding);
    const short = binding.shortForm && parseSignature(binding.shortForm);
    const signature = short && short.required === count ? short : parseSignature(declaration);
    return callDeclared(code, binding, signature, count, qualifiers);
  }
  if (typeof declaration === 'object') {
    if ('unsupported' in declaration) {
      return code.fail('notImplemented', ir.string(`${name}: ${declaration.unsupported}`));
    }
    if ('special' in declaration) return lowerSpecial(lowering, name, count);
    if ('unary' in declaration) return code.push(unary(code, declaration.unary, code.take()));
    if ('operator' in declaration) {
      const [left, right] = code.takeMany(2);
      return code.push(binary(code, declaration.operator, left, right));
    }
  }
  code.push(constantOf(code, binding)!);
}

/** Assigns to a name that is not the program's own. */
export function writeIntrinsic({ code }: Lowering, binding: Binding, value: Expression): void {
  const getter = binding.kind === 'intrinsic' ? signatureOf(binding.declaration) : undefined;
  if (binding.kind !== 'intrinsic' || !getter?.setter) {
    return code.fail('readOnly', ir.string(binding.name));
  }
  const [held] = getter.results;
  const kind = held === 'int' || held === 'string' ? held : 'any';
  const signature = parseSignature(`${getter.setter}(${kind}): void`);
  const operation = {
    op: 'intrinsic',
    binding,
    signature,
    isListed: false,
    popsResult: false,
  } as const;
  code.emit(ir.effect(code.apply(operation, value)));
}
