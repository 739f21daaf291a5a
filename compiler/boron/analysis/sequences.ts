/** Operands, blocks of statements, and blocks of expressions that are all wanted. */
import { lineAt } from '../../../runtime/boron/evaluator.ts';
import { startsLine } from '../../../runtime/boron/lines.ts';
import { keyOf, type SourceBlock } from '../syntax/blocks.ts';
import { after, constant, operation } from './builders.ts';
import { isLiteral, literalValue, markedLiteral } from './literals.ts';
import { guard, Parser } from './parser.ts';
import type { Expression, ExpressionOf, Statement } from './tree.ts';
import { BLOCK } from './types.ts';
import type { Walker } from './walker.ts';

export const isGuarded = (statement: Statement): boolean => statement.isGuarded;

export function endOfBlock({ block }: Parser): Expression {
  return operation(0, 'endOfBlock', [], { block, index: block.items.length - 1 });
}

/** An expression that something else is waiting for. */
export function readOperand(at: Parser, isKept = true): Expression {
  const { walker } = at;
  if (!at.hasMore) return endOfBlock(at);
  if (isLiteral(at.next)) return literalValue(walker, at.block, at.index++, isKept);
  const before = walker.changedLine();
  walker.operands++;
  const value = walker.recursion.expression(at);
  walker.operands--;
  const restored = walker.changedLine();
  if (before === undefined && restored === undefined) return value;
  return { kind: 'lines', type: value.type, callees: value.callees, before, value, restored };
}

/** A block that is a value may have been changed by what it has run so far. */
function readStatement(at: Parser): Expression {
  const { walker } = at;
  const { checkedAt, flow, recursion } = walker;
  if (checkedAt === undefined || checkedAt === flow.epoch) return recursion.expression(at);
  const check = guard({ kind: 'unchanged' }, at.fallback());
  walker.checkedAt = flow.epoch;
  return after([check], recursion.expression(at));
}

/** Such a statement is in no error's trace. */
function cannotFail(node: Expression): boolean {
  switch (node.kind) {
    case 'constant':
    case 'double':
    case 'literal':
    case 'function':
      return true;
    case 'load':
      return node.missing === undefined;
    case 'store':
      return node.assignment.place.kind === 'variable' && cannotFail(node.value);
    default:
      return false;
  }
}

function readStatements(walker: Walker, block: SourceBlock): Statement[] {
  const at = new Parser(walker, block);
  const { items } = block;
  const { trace, instance } = walker;
  const statements: Statement[] = [];
  for (let lineEnd = 0; at.hasMore;) {
    const start = at.index;
    if (trace && start >= lineEnd) {
      trace.line = (block.lines ??= [])[start] ??= lineAt(items, start);
      lineEnd = start + 1;
      while (lineEnd < items.length && !startsLine(items[lineEnd])) lineEnd++;
    }
    const shown = walker.flow.line;
    const line = walker.changedLine();
    const statement = at.statement(readStatement);
    if (cannotFail(statement.value)) walker.flow.line = shown;
    else statement.line = line;
    statements.push(statement);
    // To read a parameter and drop its value makes sense only if that is a function.
    const key = at.index === start + 1 && at.hasMore ? keyOf(items[start]) : undefined;
    if (key) instance?.source.callbacks.add(key);
  }
  return statements;
}

/** With `showsOuter`, an error's trace has the line that the block is on, too. */
export function readBlock(walker: Walker, block: SourceBlock, showsOuter = false): Expression {
  const { trace } = walker;
  walker.trace = trace && {
    line: trace.line,
    outer: showsOuter ? `\n${trace.line}${trace.outer}` : trace.outer,
  };
  const statements = readStatements(walker, block);
  walker.trace = trace;
  if (statements.length === 0) return constant(null);
  const { type, callees } = statements[statements.length - 1].value;
  const evaluated = statements.some(isGuarded) ? walker.program.traits.anything : 0;
  return { kind: 'sequence', type: type | evaluated, callees, block, statements };
}

/** As `do` of a file. One that has no text gives none, and one that has only comments an empty block. */
export function readFile(walker: Walker, file: SourceBlock, showsOuter: boolean): Expression {
  if (file.items.length > 0) return readBlock(walker, file, showsOuter);
  if (file.source.file.text === '') return constant(null);
  return operation(BLOCK, 'blockOf', [readReduction(walker, file, false)]);
}

/** As `reduce` does. With `isKept`, the values go on to be data. */
export function readReduction(
  walker: Walker,
  block: SourceBlock,
  isKept: boolean,
): ExpressionOf<'reduction'> {
  const at = new Parser(walker, block);
  const statements: Statement[] = [];
  const { epoch } = walker.flow;
  const read = (): Expression => (isKept && markedLiteral(at)) || readOperand(at, isKept);
  while (at.hasMore) statements.push(at.statement(read));
  if (isKept) for (const { value } of statements) walker.program.traits.lose(value);
  const isQuiet = walker.flow.epoch === epoch;
  return { kind: 'reduction', type: BLOCK, callees: undefined, block, statements, isQuiet };
}
