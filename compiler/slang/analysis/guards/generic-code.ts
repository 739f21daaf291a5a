/**
 * Code that may be running when the evaluator takes over, and so can assume nothing: it keeps its globals in boxes,
 * calls functions through their `Callable`s, and runs a directive as it was obeyed only while that still holds.
 */
import { needsCompiler } from '../../intrinsics/index.ts';
import { bare } from '../../syntax/subexpressions.ts';
import type { Expression, ExpressionOf, Name, Statement } from '../../syntax/tree.ts';
import type { Global, UserFunction } from '../bindings.ts';
import type { Dynamism } from '../dynamism.ts';
import { either, group, referenceTo, when } from '../synthesis.ts';
import type { CallGraph } from './call-graph.ts';
import { EVALUATOR, operation } from './operations.ts';

type Node = Expression | Statement;

/** The fields of a node that lead out of the tree. */
const LINKS = new Set(['span', 'fieldSpans', 'binding', 'definition', 'file']);

export function forEachNode(part: unknown, visit: (node: Node) => void): void {
  // A sum of thousands of terms is as deep as it is long.
  const waiting = [part];
  for (const each of waiting) {
    if (typeof each !== 'object' || each === null) continue;
    if ('kind' in each && 'span' in each) visit(each as Node);
    for (const [key, value] of Object.entries(each)) if (!LINKS.has(key)) waiting.push(value);
  }
}

export function namesIn(part: unknown): Name[] {
  const names: Name[] = [];
  forEachNode(part, (node) => node.kind === 'name' && names.push(node));
  return names;
}

export function linkToEvaluator(node: Name): void {
  const { binding } = node;
  if (binding?.kind === 'intrinsic' && needsCompiler(binding)) {
    node.binding = { ...binding, library: EVALUATOR };
  }
}

export class GenericCode {
  /** The globals that have been given a box for its sake. */
  readonly boxed = new Set<Global>();
  /** The functions that it calls, or refers to. */
  readonly mentioned = new Set<UserFunction>();
  /** Run before each call that may need the evaluator, in a statement that also runs another file. */
  private entering: Expression | undefined;

  constructor(
    private readonly graph: CallGraph,
    private readonly dynamism: Dynamism,
  ) {}

  /** Gives a copy, and leaves the statements as they are. */
  of(statements: Statement[], entering?: Expression): Statement[] {
    this.entering = entering;
    return this.copy(statements);
  }

  private copy<Part>(part: Part): Part {
    if (typeof part !== 'object' || part === null) return part;
    if (Array.isArray(part)) return part.map((each) => this.copy(each)) as Part;
    return (
      'kind' in part && 'span' in part ? this.node(part as Node) : this.copyFields(part)
    ) as Part;
  }

  private copyFields<Part extends object>(part: Part): Part {
    const fields = Object.entries(part).map(([key, value]) => [
      key,
      LINKS.has(key) ? value : this.copy(value),
    ]);
    return Object.fromEntries(fields);
  }

  private note(node: Name): void {
    const { binding } = node;
    if (binding?.kind === 'function') this.mentioned.add(binding);
    if (binding?.kind === 'global' && !binding.isBoxed) this.boxed.add(binding);
    // It would go on meaning what it does in the code that is compiled ahead.
    if (binding && this.dynamism.boundLater.has(node)) {
      this.dynamism.giveUp(`$${node.name}`, node.span);
    }
  }

  private node(node: Node): Node {
    const original = this.dynamism.originals.get(node);
    if (original) {
      const holds = operation('holds', [], original.span);
      return original.kind === 'expressions'
        ? when(holds, node as Statement, this.copy(original))
        : either(holds, [node as Expression], [this.copy(original as Expression)]);
    }
    switch (node.kind) {
      case 'name':
        return this.call(
          { kind: 'call', callee: node, operands: [], qualifiers: [], span: node.span },
          node,
        );
      case 'call':
        return this.call(node, node);
      case 'string':
        for (const name of namesIn(node.parts)) this.note(name);
        return node;
      case 'reference': {
        const target = bare(node.target);
        if (target.kind !== 'name') return this.copyFields(node);
        this.note(target);
        return node;
      }
      case 'binary': {
        const chain: ExpressionOf<'binary'>[] = [];
        let left: Expression = node;
        for (; left.kind === 'binary'; left = left.left) chain.push(left);
        return chain.reduceRight<Expression>(
          (copied, link) => ({ ...link, left: copied, right: this.copy(link.right) }),
          this.copy(left),
        );
      }
      default:
        return this.copyFields(node);
    }
  }

  /** `written` is the call, or the bare name that stands for it. */
  private call(call: ExpressionOf<'call'>, written: Expression): Expression {
    const { graph, entering } = this;
    const callee = bare(call.callee);
    if (callee.kind !== 'name') return this.copyFields(call);
    this.note(callee);
    const { binding, span } = callee;
    const isDynamic =
      binding?.kind === 'function' ? graph.dynamic.has(binding) : this.dynamism.left.has(callee);
    const entered = (node: Expression): Expression =>
      entering && isDynamic ? group([entering, node], span) : node;
    const parts = { operands: this.copy(call.operands), qualifiers: this.copy(call.qualifiers) };
    if (binding?.kind !== 'function') {
      const name = { ...callee };
      linkToEvaluator(name);
      return entered(written === callee ? name : { ...call, ...parts, callee: name });
    }
    const loops = graph.takesArguments(binding) ? [Number(graph.looping.has(binding))] : [];
    const target = operation('current', [referenceTo(binding, span), ...loops], span);
    return entered({ ...call, ...parts, callee: { kind: 'dereference', target, span } });
  }
}
