/** S-Lang among the commands. It needs the compiler, which a program has if its commands may be such. */
import { dropAbove, popAbove, stack, state, type Value } from '../../../../runtime/slang/index.ts';
import { print } from '../../varmm/printing.ts';
import { refuse } from '../figure.ts';

const ASSIGNED = /^\s*(?:\(([\w\s,]*)\)|(\w+))\s*=(?!=)/;

function valuesLeftBy(text: string): Value[] {
  const evaluate =
    state.evaluateText ??
    refuse('this is no command of ChIPS, and S-Lang needs the compiler in the program');
  const depth = stack.length;
  try {
    evaluate(text);
    return popAbove(depth);
  } finally {
    dropAbove(depth);
  }
}

export function valueOfExpression(text: string): Value {
  const values = valuesLeftBy(`${text};`);
  return values.length === 1 ? values[0] : refuse(`${text} gives ${values.length} values, not one`);
}

/** As at the prompt of ChIPS: no semicolon and no declarations are needed, and what is left is printed. */
export function runStatement(line: string): void {
  const [, several, one] = ASSIGNED.exec(line) ?? [];
  for (const name of (several ?? one)?.match(/[a-z_]\w*/gi) ?? []) {
    if (valueOfExpression(`is_defined ("${name}")`) === 0) valuesLeftBy(`variable ${name};`);
  }
  for (const value of valuesLeftBy(`${line}\n;`)) print(value);
}
