/**
 * Type inference. It walks a routine's IR once for each instance, and makes a copy in which every expression has a type
 * and code that cannot be reached is gone. An instance is walked again when a cell that it read has widened.
 */
import { RESULTS } from '../../intrinsics/declaration.ts';
import * as ir from '../../ir/builders.ts';
import {
  Slot,
  type Application,
  type Choice,
  type Cursor,
  type Expression,
  type Statement,
  type Temporary,
} from '../../ir/nodes.ts';
import { VOID } from '../../ir/operations.ts';
import { expressionsOf } from '../../ir/traversal.ts';
import * as types from '../../types/type.ts';
import type { Type } from '../../types/type.ts';
import { inferTurn } from './containers.ts';
import type { Inference } from './context.ts';
import { Flow } from './flow.ts';
import { Instances, type InferenceOptions, type TypedInstance } from './instances.ts';
import { guardIfLikely, isOperator, joinsOperands } from './likely-arrays.ts';
import { inferOperation } from './operations.ts';
import { speculativeCalls } from './speculation.ts';

export type { Instances };

const fails = ({ type }: Expression): boolean => type === types.NEVER;

class InstanceWalk {
  /** The types of temporaries, and of the items that cursors give. */
  private readonly bound = new Map<Temporary | Cursor, Type>();

  private readonly flow: Flow;

  constructor(private readonly inference: Inference) {
    this.flow = inference.flow;
  }

  body(): Statement[] {
    const { inference, bound } = this;
    const { instance, cells } = inference;
    const { operands, count, qualifiers, body } = instance.routine.code;
    operands.forEach((operand, at) => {
      const type = cells.read(instance.operands[at], instance);
      if (operand instanceof Slot) this.flow.write(operand, type);
      else bound.set(operand, type);
    });
    if (count) bound.set(count, types.INT);
    if (qualifiers) bound.set(qualifiers, types.STRUCT_OR_NULL);
    return this.statements([...speculativeCalls(inference), ...body]);
  }

  /** Evaluation stops at one that fails, which is then the last. */
  private expressions(nodes: Expression[], areJoined = false): Expression[] {
    const typed: Expression[] = [];
    for (const node of nodes) {
      const value = this.expression(node);
      typed.push(areJoined && isOperator(value) ? value : guardIfLikely(this.inference, value));
      if (fails(typed.at(-1)!)) break;
    }
    return typed;
  }

  private operation(node: Application): Expression {
    const { operation, span } = node;
    if (operation.op === 'contents') {
      const form = this.flow.facts!.get(operation.slot.index);
      this.inference.cells.escape(form);
      return ir.apply({ ...operation, form }, [], span, types.OTHER);
    }
    const operands = this.expressions(node.operands, joinsOperands(node));
    if (operands.some(fails)) return ir.apply({ op: 'abort' }, operands, span, types.NEVER);
    return inferOperation(this.inference, ir.apply(operation, operands, span), node);
  }

  /** That an arm has found a slot to be set says nothing of the code after it. */
  private choice({ operands: [test, ...arms] }: Choice): Expression {
    const { flow } = this;
    const holds = this.expression(test);
    if (fails(holds)) return holds;
    const facts = flow.facts!;
    const [a, b] = arms.map((arm) => {
      flow.facts = facts.copy();
      return this.expression(arm);
    });
    flow.facts = facts;
    return ir.choice(holds, a, b, this.inference.table.union(a.type, b.type));
  }

  private expression(node: Expression): Expression {
    switch (node.kind) {
      case 'constant':
      case 'data-type':
        return node;
      case 'temporary':
        return ir.use(node.temporary, this.bound.get(node.temporary));
      case 'read': {
        const facts = this.flow.facts!;
        const { slot, span } = node;
        const held = facts.get(slot.index);
        const type = this.inference.table.without(held, types.UNSET);
        if (type !== types.NEVER) facts.set(slot.index, type);
        return { kind: 'read', type, slot, isChecked: type !== held, span };
      }
      case 'choice':
        return this.choice(node);
      case 'operation':
        return this.operation(node);
    }
  }

  private resultsOf(call: Expression): Type[] {
    const { cells, instance } = this.inference;
    if (ir.isOperation(call, 'intrinsic')) {
      return call.operation.signature.results.map((kind) => RESULTS[kind]);
    }
    const callee = (call as Application & { operation: { instance: TypedInstance } }).operation
      .instance;
    return callee.results.map((cell) => cells.read(cell, instance));
  }

  private itemOf({ kind }: Cursor, [source, using]: Expression[]): Type {
    if (kind !== 'items') return types.INT;
    const item = inferTurn(this.inference, source, using);
    if (item) return item;
    this.inference.cells.escape(source.type);
    return !using && types.knownElementOf(source.type)
      ? this.inference.table.elementOf(source.type)
      : types.ANY;
  }

  /** A statement whose expressions, with their types, are `values`. None of them fails. */
  private statement(node: Statement, values: Expression[]): Statement {
    const { flow, bound } = this;
    const { instance, cells } = this.inference;
    const [value] = values;
    switch (node.kind) {
      case 'effect':
        return ir.effect(value);
      case 'let':
        bound.set(node.temporary, value.type);
        return { ...node, value };
      case 'receive': {
        const results = this.resultsOf(value);
        node.temporaries.forEach((temporary, at) => bound.set(temporary, results[at]));
        return { ...node, types: results, value };
      }
      case 'write':
        return { ...node, value, form: flow.write(node.slot, value?.type ?? types.UNSET) };
      case 'if': {
        const [then, otherwise] = flow.fork(
          [node.then, node.otherwise].map((body) => () => this.statements(body)),
        );
        return { kind: 'if', test: value, then, otherwise };
      }
      case 'group':
        return { kind: 'group', body: this.statements(node.body) };
      case 'labelled': {
        const { body, isJumpedTo } = flow.labelled(node.label, () => this.statements(node.body));
        return isJumpedTo ? { ...node, body } : { kind: 'group', body };
      }
      case 'jump':
        return { kind: 'group', body: [{ kind: 'group', body: flow.jump(node.label) }, node] };
      case 'repeat': {
        const { before, body } = flow.loop(node, () => this.statements(node.body));
        return { kind: 'group', body: body ? [...before, { ...node, body }] : before };
      }
      case 'try': {
        bound.set(node.thrown, types.OTHER);
        const { before, ...parts } = flow.attempt(
          node,
          () => this.statements(node.body),
          () => this.statements(node.rescue),
        );
        return { kind: 'group', body: [...before, { ...node, ...parts }] };
      }
      case 'protect':
        return { kind: 'protect', cleanup: value, body: this.statements(node.body) };
      case 'return':
        values.forEach(({ type }, at) => cells.widen(instance.results[at], type));
        cells.widen(instance.returns, VOID);
        flow.facts = undefined;
        return { kind: 'return', values };
      case 'open':
        bound.set(node.cursor, this.itemOf(node.cursor, values));
        return { ...node, operands: values, item: bound.get(node.cursor)! };
      case 'fetch': {
        const [exhausted] = flow.fork([() => this.statements(node.exhausted), () => []]);
        bound.set(node.item, bound.get(node.cursor)!);
        return { ...node, exhausted };
      }
      case 'step':
      case 'convert':
        return node;
    }
  }

  private statements(nodes: Statement[]): Statement[] {
    const { flow } = this;
    const typed: Statement[] = [];
    for (const node of nodes) {
      if (!flow.facts) break;
      const values = this.expressions(expressionsOf(node));
      if (!values.some(fails)) {
        typed.push(this.statement(node, values));
        continue;
      }
      for (const value of values) typed.push(ir.effect(value));
      flow.facts = undefined;
    }
    return typed;
  }
}

export function startInference(options: InferenceOptions): Instances {
  return new Instances(options, (instance, instances) => {
    const { cells } = instances;
    const { table } = cells;
    const flow = new Flow(table, instance.routine.code.slots);
    instance.body = new InstanceWalk({ instance, instances, cells, table, flow }).body();
  });
}
