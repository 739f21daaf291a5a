/** What the code notes of where it is, for exceptions and for the debugger. */
import { positionAt, type SourceFile, type Span } from '../../source/file.ts';
import * as ir from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import type { Expression as Syntax } from '../syntax/tree.ts';
import { lowerAll, type Lowering } from './lowering.ts';

/** The levels of `_boseos_info` from which each kind of code calls the statement handlers. */
export const HOOKS = { plain: 1, branching: 2, jumping: 3 };

const lineOf = ({ file, start }: Span): Expression => ir.integer(positionAt(file, start).line);

/** The file, line and function that an error is to note. The top level may be made of several files. */
export function placeOf({ blueprint, variables, options }: Lowering): Expression[] {
  const { name, span } = blueprint.definition;
  const file =
    name === undefined
      ? variables.valueIn(variables.register('file'))
      : ir.string(options.pathOf(span.file));
  return [file, variables.valueIn(variables.register('line')), ir.string(name ?? '<top-level>')];
}

export function noteFile({ variables, options }: Lowering, file: SourceFile): void {
  variables.set(variables.register('file'), ir.string(options.pathOf(file)));
}

export function notePlace({ code, variables, options }: Lowering, span: Span): void {
  code.span = span;
  if (!code.isReached) return;
  // This cannot change what the waiting values give, so they need not be evaluated first.
  if (options.tracksPlaces) {
    code.statements.push(ir.effect(variables.setting(variables.register('line'), lineOf(span))));
  }
  if (options.debugs) code.statements.push(ir.effect(code.service('reachLine', lineOf(span))));
}

export function hasHooks({ blueprint }: Lowering, level: number): boolean {
  return (blueprint.definition.statementHooks & 0xff) >= level;
}

export function beginStatement({ code, options }: Lowering, span: Span): void {
  code.expose();
  code.run('beginStatement', ir.string(options.pathOf(span.file)), lineOf(span));
}

/** Lowers what the debugger sees as one statement. */
export function hooked(lowering: Lowering, level: number, span: Span, lower: () => void): void {
  notePlace(lowering, span);
  if (!hasHooks(lowering, level)) return lower();
  beginStatement(lowering, span);
  lower();
  lowering.code.expose();
  lowering.code.run('endStatement');
}

/** The expressions in the heading of a branch or a loop. */
export function lowerHeading(lowering: Lowering, nodes: Syntax[]): void {
  if (nodes.length > 0) {
    hooked(lowering, HOOKS.branching, nodes[0].span, () => lowerAll(lowering, nodes));
  }
}

export function lowerTest(lowering: Lowering, nodes: Syntax[], isNegated = false): Expression {
  const { code } = lowering;
  lowerHeading(lowering, nodes);
  return ir.truth(code.take(), code.span, isNegated);
}
