/** Expressions whose value is plain at compile time: file names, and conditions. */
import * as paths from '../../../runtime/slang/system/paths.ts';
import type { SourceFile } from '../../source/file.ts';
import { bare } from '../syntax/subexpressions.ts';
import type { Expression, ExpressionOf, Name } from '../syntax/tree.ts';
import type { Global, Local } from './bindings.ts';
import { OLD_LOAD_PATH } from './changes.ts';

/** A string is of bytes, and a number is an integer. */
export type Known = string | number | null | undefined;

export interface Knowledge {
  /** What `__FILE__` gives. */
  pathOf(file: SourceFile): string;
  valueOfVariable?(variable: Local | Global): Known;
  /** For the intrinsics that ask about the program itself. */
  answer?(question: string, operands: Known[]): Known;
}

const COMPARISONS: Record<string, (a: Known, b: Known) => boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a! < b!,
  '<=': (a, b) => a! <= b!,
  '>': (a, b) => a! > b!,
  '>=': (a, b) => a! >= b!,
};

const PATH_FUNCTIONS = new Map<string, (...parts: string[]) => Known>([
  ['path_basename', paths.baseName],
  ['path_basename_sans_extname', paths.baseWithoutExtension],
  ['path_concat', paths.concatenatePaths],
  ['path_dirname', paths.directoryName],
  ['path_extname', paths.extensionOf],
  ['path_get_delimiter', paths.pathDelimiter],
  ['path_sans_extname', paths.withoutExtension],
]);

/** Longer strings are no file names, and doubling could make one of any length. */
const LONGEST = 4096;
/** A longer sum is as deep as it is long. */
const DEEPEST = 100;

const isString = (value: Known): value is string => typeof value === 'string';

/** Other codes depend on the UTF-8 mode. */
const characterOf = (code: Known): Known =>
  typeof code === 'number' && code > 0 && code < 128 ? String.fromCharCode(code) : undefined;

function joined(pieces: Known[], separator: Known = ''): Known {
  const text = isString(separator) && pieces.every(isString) ? pieces.join(separator) : undefined;
  return text !== undefined && text.length <= LONGEST ? text : undefined;
}

const shown = (value: Known): Known => (typeof value === 'number' ? String(value) : value);

function formatted([format, ...values]: Known[]): Known {
  if (!isString(format)) return undefined;
  const pieces = format.split(/(%.?)/s).map((piece, at): Known => {
    if (at % 2 === 0) return piece;
    if (piece === '%%') return '%';
    const value = values.shift();
    if (piece === '%s') return value;
    if (piece === '%c') return characterOf(value);
    return piece === '%S' || (piece === '%d' && !isString(value)) ? shown(value) : undefined;
  });
  return values.length === 0 ? joined(pieces) : undefined;
}

function called(name: string, operands: Known[]): Known {
  if (name === 'strcat' && operands.length > 0) return joined(operands);
  if (name === 'sprintf') return formatted(operands);
  if (name === 'char' && operands.length === 1) return characterOf(operands[0]);
  if (name === 'string' && operands.length === 1) return joined(operands.map(shown));
  const apply = PATH_FUNCTIONS.get(name);
  if (apply?.length !== operands.length || !operands.every(isString)) return undefined;
  return operands.some((each) => each.includes(OLD_LOAD_PATH)) ? undefined : apply(...operands);
}

function combined(operator: string, left: Known, right: Known): Known {
  if (operator === '+') return joined([left, right]);
  if (typeof left !== 'number' || typeof right !== 'number') return undefined;
  if (operator === 'and' || operator === '&&') return Number(left !== 0 && right !== 0);
  return operator === 'or' || operator === '||' ? Number(left !== 0 || right !== 0) : undefined;
}

function valueOfName({ binding, span }: Name, knowledge: Knowledge): Known {
  if (binding?.kind === 'local' || binding?.kind === 'global') {
    return knowledge.valueOfVariable?.(binding);
  }
  if (binding?.kind !== 'intrinsic') return undefined;
  const { name, declaration } = binding;
  if (name === '__FILE__') return knowledge.pathOf(span.file);
  if (name === 'NULL') return null;
  if (typeof declaration === 'number') return declaration;
  return typeof declaration === 'object' && 'string' in declaration
    ? declaration.string
    : undefined;
}

/** Its names must have been resolved. Evaluating an expression that has a known value has no effect. */
export function knownValue(written: Expression, knowledge: Knowledge, depth = 0): Known {
  const node = bare(written);
  const known = (inner: Expression): Known =>
    depth < DEEPEST ? knownValue(inner, knowledge, depth + 1) : undefined;
  const resultOf = ({ callee, operands, qualifiers }: ExpressionOf<'call'>): Known => {
    if (callee.kind !== 'name' || callee.binding?.kind !== 'intrinsic') return undefined;
    if (callee.binding.library || !Array.isArray(qualifiers) || qualifiers.length > 0) {
      return undefined;
    }
    const [first, ...others] = operands;
    if (callee.name === 'strjoin' && first?.kind === 'array' && first.items.length > 0) {
      const separator =
        others.length === 0 ? '' : others.length === 1 ? known(others[0]) : undefined;
      return joined(first.items.map(known), separator ?? null);
    }
    const values = operands.map(known);
    if (values.includes(undefined)) return undefined;
    return called(callee.name, values) ?? knowledge.answer?.(callee.name, values);
  };

  switch (node.kind) {
    case 'integer':
      return node.type === 'Int' || node.type === 'UChar' ? Number(node.value) : undefined;
    case 'string':
      if (node.type !== 'String' || node.bytes.includes(OLD_LOAD_PATH)) return undefined;
      if (!node.expands) return node.bytes;
      return (
        node.parts &&
        joined(node.parts.map((part) => (typeof part === 'string' ? part : shown(known(part)))))
      );
    case 'name':
      return valueOfName(node, knowledge);
    case 'omitted':
      return null;
    case 'unary': {
      const operand = node.operator === 'not' ? known(node.operand) : undefined;
      return typeof operand === 'number' ? Number(operand === 0) : undefined;
    }
    case 'binary': {
      const right = known(node.right);
      return right === undefined ? undefined : combined(node.operator, known(node.left), right);
    }
    case 'comparison': {
      if (node.operands.length !== 2) return undefined;
      const [left, right] = node.operands.map(known);
      const isKnown = left !== undefined && typeof left === typeof right;
      const isPlain = !String([left, right]).includes(OLD_LOAD_PATH) && left !== null;
      return isKnown && isPlain ? Number(COMPARISONS[node.operators[0]](left, right)) : undefined;
    }
    case 'conditional': {
      const [{ test, value }, ...others] = node.clauses;
      const holds = others.length === 0 ? known(test) : undefined;
      return typeof holds === 'number' ? known(holds ? value : node.otherwise) : undefined;
    }
    case 'call':
      return resultOf(node);
  }
}
