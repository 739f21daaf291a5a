/** Assignment and references. The value is evaluated before the place that it goes to. */
import * as build from '../../ir/builders.ts';
import { isSettled } from '../../ir/traversal.ts';
import { refuse } from '../../source/diagnostics.ts';
import type { Binding } from '../bindings.ts';
import { signatureOf } from '../intrinsics/index.ts';
import { bare } from '../subexpressions.ts';
import type { Expression as Syntax } from '../syntax.ts';
import * as types from '../types.ts';
import type { Context } from './context.ts';
import { lowerExpression, readBinding, valueOf } from './expressions.ts';
import { holdIndex, listOf, lowerSubscript, readElement, writeElement } from './indexing.ts';
import { argumentFor, callExport } from './intrinsic-calls.ts';
import { boxed, cast, literal, type Item } from './items.ts';
import { binaryOperation } from './operators.ts';
import { readField, writeField } from './structs.ts';
import { boxOf, writeVariable } from './variables.ts';

interface Place {
  read(): Item;
  write(value: Item): void;
}

export function writeBinding(context: Context, binding: Binding, value: Item): void {
  if (binding.kind === 'local' || binding.kind === 'global') {
    return writeVariable(context, binding, value);
  }
  const signature = binding.kind === 'intrinsic' ? signatureOf(binding.declaration) : undefined;
  if (binding.kind !== 'intrinsic' || !signature?.setter) {
    return context.emitLast(context.js('readOnly($0)', build.constant(binding.name)));
  }
  const kind =
    signature.results[0] === 'int' || signature.results[0] === 'string'
      ? signature.results[0]
      : 'any';
  context.emit(callExport(context, binding, signature.setter, [argumentFor(context, kind, value)]));
}

/** With `isReused`, the place is to be read and then written, so its parts are evaluated now. */
function placeOf(context: Context, node: Syntax, isReused: boolean): Place {
  const kept = (item: Item): Item =>
    isReused && !isSettled(item.code) ? context.hold(item, 'target') : item;
  switch (node.kind) {
    case 'name':
      return {
        read: () => readBinding(context, node.binding!),
        write: (value) => writeBinding(context, node.binding!, value),
      };
    case 'index': {
      const [given, array] = lowerSubscript(context, node);
      const indices =
        isReused && Array.isArray(given)
          ? given.map((each) => (each.index ? holdIndex(context, each) : kept(each)))
          : given;
      const target = kept(array);
      return {
        read: () => readElement(context, indices, target),
        write: (value) => writeElement(context, value, indices, target),
      };
    }
    case 'field': {
      const target = kept(valueOf(context, node.target));
      return {
        read: () => readField(context, target, node.name),
        write: (value) => writeField(context, value, target, node.name),
      };
    }
    case 'dereference': {
      const checked = context.js('asReference($0)', boxed(valueOf(context, node.target)));
      const reference = context.bind(checked, 'reference');
      return {
        read: () => ({ type: types.ANY, code: context.js('$0.get()', reference) }),
        write: (value) => context.emit(context.js('$0.set($1)', reference, boxed(value))),
      };
    }
    default:
      return refuse('bad-syntax', 'this cannot be assigned to', node.span);
  }
}

function incremented(context: Context, old: Item, operator: string): Item {
  const isKept = types.isRaw(old.type) && old.type < types.INT;
  if (old.type & types.SMALL_INTEGERS && !isKept) {
    return { type: types.ANY, code: context.js(`increment($0, ${operator}1)`, boxed(old)) };
  }
  const result = binaryOperation(context, operator, old, literal(types.INT, 1));
  return isKept ? cast(result, old.type) : result;
}

/** Assigns what is on top of the stack, which `++` and `--` do not need. */
export function assignTo(context: Context, target: Syntax, operator = '='): void {
  if (target.kind === 'group' && target.items.length > 0) {
    context.spill();
    for (const item of target.items.toReversed()) assignTo(context, item, operator);
    return;
  }
  const isStep = !operator.endsWith('=');
  if (target.kind === 'omitted' || target.kind === 'group') {
    if (isStep) refuse('bad-syntax', 'this cannot be assigned to', target.span);
    return context.emit(context.take().code);
  }
  let value = isStep ? undefined : context.take();
  // A variable can be read after the value is computed, unless computing it may change the variable.
  const isDirect =
    target.kind === 'name' &&
    (operator === '=' ||
      (target.binding!.kind === 'local' && !target.binding!.isBoxed) ||
      context.instance.promoted.has(target.binding as never));
  if (value && !isDirect) value = context.holdOwned(value);
  const { span } = context;
  const place = placeOf(context, target, operator !== '=');
  context.span = span;
  if (operator === '=') return place.write(value!);
  const old = place.read();
  place.write(
    value
      ? binaryOperation(context, operator[0], old, value)
      : incremented(context, old, operator[0]),
  );
}

export function lowerAssignment(
  context: Context,
  node: Extract<Syntax, { kind: 'assignment' }>,
): void {
  if (node.value) lowerExpression(context, node.value);
  context.span = node.span;
  assignTo(context, node.target, node.operator);
}

export function referenceTo(context: Context, written: Syntax): Item {
  const node = bare(written);
  const { unit } = context;
  const made = (code: Item['code']): Item => ({ type: types.OTHER, code, isReference: true });
  if (node.kind === 'field') {
    return made(
      context.js(
        'fieldReference($0, $1)',
        boxed(valueOf(context, node.target)),
        build.constant(node.name),
      ),
    );
  }
  if (node.kind === 'index') {
    const [indices, target] = lowerSubscript(context, node);
    return made(context.js('elementReference($0, $1)', listOf(indices), boxed(target)));
  }
  if (node.kind !== 'name') return refuse('bad-syntax', 'this cannot be referred to', node.span);
  const binding = node.binding!;
  if (binding.kind === 'local' || binding.kind === 'global') return made(boxOf(context, binding)!);
  if (binding.kind !== 'foreign') return made(unit.referenceTo(binding));
  return made(
    context.js(
      'importedValue($0, $1)',
      build.arrayOf(unit.modulesOf(binding)),
      build.constant(binding.name),
    ),
  );
}
