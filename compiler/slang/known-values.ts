/** Expressions whose value is plain at compile time: file names, and the conditions of `#if`. */
import type { SourceFile } from '../source/file.ts';
import { bare } from './subexpressions.ts';
import type { Expression } from './syntax.ts';

export type Known = string | number | null | undefined;

const COMPARISONS: Record<string, (a: Known, b: Known) => boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a! < b!,
  '<=': (a, b) => a! <= b!,
  '>': (a, b) => a! > b!,
  '>=': (a, b) => a! >= b!,
};

function directoryName(path: string): string {
  const slash = path.lastIndexOf('/');
  return slash < 0 ? '.' : path.slice(0, Math.max(slash, 1));
}

function called(name: string, operands: Known[]): Known {
  if (!operands.every((operand) => typeof operand === 'string')) return undefined;
  const [first, second] = operands;
  if (name === 'strcat' && operands.length > 0) return operands.join('');
  if (name === 'path_dirname' && operands.length === 1) return directoryName(first);
  if (name !== 'path_concat' || operands.length !== 2) return undefined;
  return second.startsWith('/') || first === '' ? second : `${first.replace(/\/$/, '')}/${second}`;
}

function combined(operator: string, left: Known, right: Known): Known {
  if (typeof left === 'string' && typeof right === 'string') {
    return operator === '+' ? left + right : undefined;
  }
  if (typeof left !== 'number' || typeof right !== 'number') return undefined;
  if (operator === 'and' || operator === '&&') return Number(left !== 0 && right !== 0);
  return operator === 'or' || operator === '||' ? Number(left !== 0 || right !== 0) : undefined;
}

/** Its names must have been resolved. `pathOf` gives `__FILE__`. */
export function knownValue(written: Expression, pathOf: (file: SourceFile) => string): Known {
  const node = bare(written);
  const known = (inner: Expression): Known => knownValue(inner, pathOf);
  switch (node.kind) {
    case 'integer':
      return Number(node.value);
    case 'string':
      return node.expands ? undefined : node.bytes;
    case 'name': {
      if (node.binding?.kind !== 'intrinsic') return undefined;
      const { name, declaration } = node.binding;
      if (name === '__FILE__') return pathOf(node.span.file);
      return name === 'NULL' ? null : typeof declaration === 'number' ? declaration : undefined;
    }
    case 'omitted':
      return null;
    case 'unary': {
      const operand = known(node.operand);
      return node.operator === 'not' && typeof operand === 'number'
        ? Number(operand === 0)
        : undefined;
    }
    case 'binary':
      return combined(node.operator, known(node.left), known(node.right));
    case 'comparison': {
      const [left, right] = node.operands.map(known);
      const isKnown =
        left !== undefined && typeof left === typeof right && node.operands.length === 2;
      return isKnown ? Number(COMPARISONS[node.operators[0]](left, right)) : undefined;
    }
    case 'call': {
      const { callee, operands } = node;
      const isIntrinsic = callee.kind === 'name' && callee.binding?.kind === 'intrinsic';
      return isIntrinsic ? called(callee.name, operands.map(known)) : undefined;
    }
  }
}
