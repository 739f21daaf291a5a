/** Numbers, strings, arrays, ranges and structures that are written out. */
import type { Binding } from '../analysis/bindings.ts';
import { isVariable } from '../intrinsics/index.ts';
import * as ir from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import type { Expression as Syntax, Field, IntegerType } from '../syntax/tree.ts';
import * as types from '../types/type.ts';
import type { Type } from '../types/type.ts';
import { lowerAll, type Lowering } from './lowering.ts';
import type { StackCode } from './stack.ts';

type Of<Kind> = Extract<Syntax, { kind: Kind }>;

const INTEGER_TYPES: Record<IntegerType, types.Type> = {
  UChar: types.UCHAR,
  Short: types.SHORT,
  UShort: types.USHORT,
  Int: types.INT,
  UInt: types.UINT,
  Long: types.LONG,
  ULong: types.ULONG,
};

const PLAIN_TYPES: Record<string, Type | undefined> = {
  Int: types.INT,
  Double: types.DOUBLE,
  String: types.STRING,
};

/** For code that serves for several texts, which differ in this literal. */
export function variableLiteral(
  { code, blueprint }: Lowering,
  node: Of<'integer' | 'real' | 'string'>,
): Expression | undefined {
  const type = PLAIN_TYPES[node.type];
  const global = type && blueprint.variableAt?.(node.span);
  return global && code.apply({ op: 'box-contents', global, type });
}

export function integerLiteral({ type, value }: Of<'integer'>): Expression {
  return ir.constant(
    INTEGER_TYPES[type],
    Number.isSafeInteger(Number(value)) ? Number(value) : value,
  );
}

export function realLiteral(code: StackCode, { type, value }: Of<'real'>): Expression {
  const number = ir.constant(type === 'Float' ? types.FLOAT : types.DOUBLE, value);
  return type === 'Imaginary' ? code.service('imaginary', number) : number;
}

/** `read` gives the value of a variable that a `$` string names. */
export function stringLiteral(
  { code, blueprint }: Lowering,
  { type, bytes, parts }: Of<'string'>,
  read: (binding: Binding) => Expression,
): Expression {
  if (type === 'BString') return code.service('binaryString', ir.string(bytes));
  if (!parts) return ir.string(bytes);
  const pieces = parts.map((part) => {
    if (typeof part === 'string') return ir.string(part);
    const { scope } = blueprint.definition;
    if (!part.binding) return code.apply({ op: 'late-text', name: part, scope });
    if (isVariable(part.binding)) return code.apply({ op: 'text' }, read(part.binding));
    return code.service('notVariable', ir.string(part.name));
  });
  return code.applyAll({ op: 'service', service: 'concatenate' }, pieces);
}

export function lowerArray(lowering: Lowering, node: Of<'array'>): Expression {
  const { code } = lowering;
  const count = code.counting(() => lowerAll(lowering, node.items));
  code.span = node.span;
  if (typeof count !== 'number') return code.service('arrayOfValues', code.takeList(count));
  return code.applyAll({ op: 'array' }, code.takeMany(count));
}

export function lowerRange(lowering: Lowering, node: Of<'range'>): Expression {
  const { code } = lowering;
  const written = [node.first, node.last, node.count ?? node.step];
  for (const part of written) if (part) lowering.expression(part);
  const taken = code.takeMany(written.filter(Boolean).length);
  const [first = ir.OMITTED, last = ir.OMITTED, step = ir.integer(1)] = written.map(
    (part) => part && taken.shift(),
  );
  code.span = node.span;
  return code.apply({ op: 'range', isCounted: !!node.count }, first, last, step);
}

/** A later field replaces an earlier one of the same name, which keeps its place. */
export function lowerStruct(lowering: Lowering, fields: Field[]): Expression {
  const { code } = lowering;
  for (const field of fields) {
    const value = 'spread' in field ? field.spread : field.value;
    if (value) lowering.expression(value);
    else code.push(ir.NULL);
  }
  const values = code.takeMany(fields.length);
  let whole: Expression | undefined;
  for (let start = 0, end = 0; start < fields.length; start = end) {
    while (end < fields.length && 'name' in fields[end]) end++;
    const names = fields.slice(start, end).map((field) => (field as { name: string }).name);
    const named = code.applyAll({ op: 'struct', names }, values.slice(start, end));
    whole = !whole ? named : end > start ? code.service('mergeFields', whole, named) : whole;
    if (end < fields.length) whole = code.service('mergeFields', whole, values[end++]);
  }
  return whole!;
}
