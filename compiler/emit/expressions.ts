import type * as ES from 'estree';
import type { Expression, Lambda, Operation, Origin, Variable } from '../ir/nodes.ts';
import { isSettled } from '../ir/traversal.ts';
import * as js from './estree.ts';
import type { ModuleScope } from './module-scope.ts';
import type { Namespace } from './names.ts';
import type { Filling, Template } from './templates.ts';

export type Place = ES.Identifier | ES.MemberExpression;

const isComputed = ({ kind }: Expression): boolean => kind !== 'reference' && kind !== 'constant';

/** Whether the template is sure to use each of these operands, and first does so in their order. */
function usesInOrder({ certain }: Template, operands: number[]): boolean {
  const used = certain.filter((at) => operands.includes(at));
  return used.length === operands.length && used.every((at, place) => at === operands[place]);
}

class OperationFilling implements Filling {
  readonly who: string;
  readonly origin: Origin | undefined;
  readonly pure: boolean;
  /** For operands that are already emitted: the code for the first use of each, and the temporary that the others read. */
  values: (ES.Expression | undefined)[] | undefined = undefined;
  holders: ES.Identifier[] | undefined = undefined;

  constructor(
    private readonly emitter: ExpressionEmitter,
    private readonly node: Operation,
    readonly temporary: ES.Identifier | undefined,
  ) {
    this.who = node.primitive.name;
    this.origin = node.origin;
    this.pure = emitter.pure;
  }

  operand(at: number): ES.Expression | undefined {
    const { values, node } = this;
    if (at >= node.operands.length) return undefined;
    const value = values?.[at];
    if (value) values[at] = undefined;
    return value ?? this.holders?.[at] ?? this.emitter.emit(node.operands[at]);
  }

  all(): ES.Expression[] {
    return this.emitter.emitAll(this.node.operands);
  }

  runtime(name: string): ES.Identifier {
    return this.emitter.runtime(name);
  }
}

/** Emits the simple expressions of one top-level function, and keeps its names. */
export class ExpressionEmitter {
  readonly names: Namespace;
  readonly fuel: ES.Identifier;
  /** The temporaries of the innermost JavaScript function, reused from one expression to the next. */
  temporaries: ES.Identifier[] = [];
  private temporariesInUse = 0;
  /** The variables that are elements of an array, since their function has too many. */
  private elements: Map<Variable, ES.MemberExpression> | undefined;
  private readonly used: Set<ES.Identifier>;

  /** With `pure`, the code is outside any function, and a linker may drop any unused call. */
  constructor(
    readonly scope: ModuleScope,
    readonly pure = false,
  ) {
    ({ names: this.names, used: this.used } = scope.newFunction());
    this.fuel = this.names.fresh('fuel');
  }

  variable(variable: Variable): ES.Identifier {
    if (!variable.global) return this.names.identifier(variable, variable.name);
    return this.using(this.scope.global(variable));
  }

  /** Where a variable's value is. */
  place(variable: Variable): Place {
    return this.elements?.get(variable) ?? this.variable(variable);
  }

  relocate(variable: Variable, element: ES.MemberExpression): void {
    (this.elements ??= new Map()).set(variable, element);
  }

  runtime(name: string): ES.Identifier {
    return this.using(this.scope.imported(name));
  }

  /** A function's code, passed through its decorator if it has one. */
  decorated(code: ES.Expression, { decorator }: Lambda): ES.Expression {
    if (!decorator) return code;
    const operands = [code, ...decorator.operands.map(js.literal)];
    return Object.assign(js.call(this.runtime(decorator.name), operands), { pure: true });
  }

  private using(name: ES.Identifier): ES.Identifier {
    this.used.add(name);
    return name;
  }

  private temporary(): ES.Identifier {
    const { names } = this.pure ? this.scope : this;
    return (this.temporaries[this.temporariesInUse++] ??= names.fresh('t'));
  }

  emitAll(nodes: Expression[], into: ES.Expression[] = []): ES.Expression[] {
    for (let at = 0; at < nodes.length; at++) into.push(this.emit(nodes[at]));
    return into;
  }

  emit(node: Expression): ES.Expression {
    switch (node.kind) {
      case 'constant':
        return js.literal(node.value);
      case 'reference':
        return this.place(node.variable);
      case 'assign':
        return js.assignment(this.place(node.variable), this.emit(node.value));
      case 'operation':
        return this.operation(node);
      case 'call': {
        const callee = this.emit(node.callee);
        return js.call(
          callee,
          this.emitAll(node.operands, node.unwinds ? [this.fuel] : []),
          node.origin,
        );
      }
      case 'if':
        return js.conditional(
          this.emit(node.test),
          this.emit(node.consequent),
          this.emit(node.alternative),
        );
      case 'block':
        return js.sequence(
          [...(node.statements as Expression[]), node.result].map((each) => this.emit(each)),
        );
      case 'labels':
      case 'jump':
      case 'try':
        throw new Error(`a ${node.kind} is not a simple expression`);
    }
  }

  /** Each operand is evaluated once, and in order, whatever the template does with it. */
  private operation(node: Operation): ES.Expression {
    const { primitive, operands } = node;
    if (primitive.verbatim) {
      return this.using(this.scope.verbatim(primitive.code!, primitive.verbatim));
    }
    const template = this.scope.template(primitive.code!);
    const mark = this.temporariesInUse;
    // In place, an operand may run while the template's own temporary is live.
    const filling = new OperationFilling(
      this,
      node,
      template.needsTemporary ? this.temporary() : undefined,
    );
    let last = template.usesAll ? -1 : operands.length - 1;
    while (last >= 0 && !isComputed(operands[last])) last--;
    const first = last < 0 ? undefined : this.prepareOperands(operands, last, template, filling);
    const filled = template.fill(filling);
    this.temporariesInUse = mark;
    return first?.length ? js.sequence([...first, filled]) : filled;
  }

  /** Emits the operands up to the `last` computed one. Gives the assignments that must come before the template. */
  private prepareOperands(
    operands: Expression[],
    last: number,
    template: Template,
    filling: OperationFilling,
  ): ES.Expression[] {
    // An assigned variable may be changed by a later operand.
    const costly: number[] = [];
    for (let at = 0; at <= last; at++) if (!isSettled(operands[at])) costly.push(at);
    const inPlace =
      usesInOrder(template, costly) &&
      !operands.some((operand, at) => at > last && !isSettled(operand));

    const first: ES.Expression[] = [];
    const values: OperationFilling['values'] = (filling.values = []);
    for (const at of costly) {
      const value = this.emit(operands[at]);
      if (inPlace && template.uses[at] === 1) {
        values[at] = value;
        continue;
      }
      const kept = js.assignment(((filling.holders ??= [])[at] = this.temporary()), value);
      if (inPlace) values[at] = kept;
      else first.push(kept);
    }
    return first;
  }
}
