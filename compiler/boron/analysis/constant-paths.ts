/** Paths of files that are known before the program runs: `%lib.b`, or `join folder %lib.b`. */
import { FILE } from '../../../runtime/boron/kinds.ts';
import { toText } from '../../../runtime/boron/printing.ts';
import { charOf, kindOf } from '../../../runtime/boron/scalars.ts';
import { isText } from '../../../runtime/boron/types/strings.ts';
import type { Value } from '../../../runtime/boron/values.ts';
import type { Expression, Statement } from './tree.ts';
import type { Variable } from './variables.ts';

export interface ConstantPath {
  readonly text: string;
  /** The strings and files of the source that it is made of. */
  readonly literals: Value[];
  /** The globals that it is made of, and their texts. Each is taken to keep the value of its definition. */
  readonly variables: Map<Variable, string>;
  /** The reads of those that may not be set yet. */
  readonly checks: Expression[];
}

interface Text {
  readonly text: string;
  readonly isFile: boolean;
}

function joined(parts: (Text | undefined)[]): Text | undefined {
  if (parts.length === 0 || parts.includes(undefined)) return undefined;
  return { text: parts.map((part) => part!.text).join(''), isFile: parts[0]!.isFile };
}

/** Undefined unless the value is surely a file with one name. */
export function foldPath(whole: Expression): ConstantPath | undefined {
  const literals: Value[] = [];
  const variables = new Map<Variable, string>();
  const checks: Expression[] = [];
  const open = new Set<Variable>();
  const foldEach = (statements: Statement[]): (Text | undefined)[] =>
    statements.map(({ value }) => fold(value));

  function foldVariable(variable: Variable): Text | undefined {
    if (!variable.definition || open.has(variable)) return undefined;
    open.add(variable);
    const folded = fold(variable.definition);
    open.delete(variable);
    if (folded) variables.set(variable, folded.text);
    return folded;
  }

  function fold(value: Expression): Text | undefined {
    if (value.isHeld) return undefined;
    switch (value.kind) {
      case 'literal': {
        const item = value.site.block.items[value.site.index];
        if (!isText(item)) return undefined;
        literals.push(item);
        return { text: toText(item), isFile: kindOf(item) === FILE };
      }
      case 'char':
        return { text: toText(charOf(value.code)), isFile: false };
      case 'load':
        if (value.missing && open.size === 0) checks.push(value);
        return value.place.kind === 'variable' ? foldVariable(value.place.variable) : undefined;
      case 'lines':
      case 'text':
        return value.kind === 'text' && value.printedWith !== undefined
          ? undefined
          : fold(value.value);
      case 'sequence':
        return value.statements.length === 1 ? foldEach(value.statements)[0] : undefined;
      case 'reduction':
        return joined(foldEach(value.statements));
      case 'make': {
        const from = value.datatype === FILE ? fold(value.value) : undefined;
        return from && { text: from.text, isFile: true };
      }
      case 'operation': {
        const { name, operands } = value;
        if (name === 'joinValues') return fold(operands[0]);
        if (name !== 'joinReduced') return undefined;
        const [start, rest] = operands;
        const isBlock = rest.kind === 'operation' && rest.name === 'blockOf';
        return joined([fold(start), fold(isBlock ? rest.operands[0] : rest)]);
      }
      default:
        return undefined;
    }
  }

  const folded = fold(whole);
  return folded?.isFile ? { text: folded.text, literals, variables, checks } : undefined;
}
