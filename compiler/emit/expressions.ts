import type * as ES from 'estree';
import type { Expression, Lambda, Operation, Variable } from '../ir/nodes.ts';
import { isSettled } from '../ir/traversal.ts';
import * as js from './estree.ts';
import type { ModuleScope } from './module-scope.ts';
import type { Namespace } from './names.ts';
import { fillTemplate, type Template } from './templates.ts';

export type Place = ES.Identifier | ES.MemberExpression;

const isComputed = ({ kind }: Expression): boolean => kind !== 'reference' && kind !== 'constant';

/** Whether the template is sure to use each of these operands, and first does so in their order. */
function usesInOrder({ certain }: Template, operands: number[]): boolean {
  const used = certain.filter((at) => operands.includes(at));
  return used.length === operands.length && used.every((at, place) => at === operands[place]);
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
    private readonly pure = false,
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
    return decorator
      ? Object.assign(js.call(this.runtime(decorator), [code]), { pure: true })
      : code;
  }

  private using(name: ES.Identifier): ES.Identifier {
    this.used.add(name);
    return name;
  }

  private temporary(): ES.Identifier {
    const { names } = this.pure ? this.scope : this;
    return (this.temporaries[this.temporariesInUse++] ??= names.fresh('t'));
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
        const [callee, ...operands] = [node.callee, ...node.operands].map((each) =>
          this.emit(each),
        );
        return js.call(callee, node.unwinds ? [this.fuel, ...operands] : operands, node.origin);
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
  private operation({ primitive, operands, origin }: Operation): ES.Expression {
    if (primitive.verbatim) return this.using(this.scope.verbatim(primitive.code!));
    const template = this.scope.template(primitive.code!);
    const mark = this.temporariesInUse;
    // An assigned variable may be changed by a later operand.
    const last = primitive.code!.includes('...$all') ? -1 : operands.findLastIndex(isComputed);
    const costly: number[] = [];
    for (let at = 0; at <= last; at++) if (!isSettled(operands[at])) costly.push(at);
    const inPlace =
      last >= 0 &&
      usesInOrder(template, costly) &&
      !operands.some((operand, at) => at > last && !isSettled(operand));

    // In place, an operand may run while the template's own temporary is live.
    const temporary = template.needsTemporary ? this.temporary() : undefined;
    const first: ES.Expression[] = [];
    const values: (ES.Expression | undefined)[] = [];
    const holders: ES.Identifier[] = [];
    for (const at of costly) {
      if (inPlace && template.uses[at] === 1) {
        values[at] = this.emit(operands[at]);
        continue;
      }
      const value = this.emit(operands[at]);
      holders[at] = this.temporary();
      const kept = js.assignment(holders[at], value);
      if (inPlace) values[at] = kept;
      else first.push(kept);
    }

    const filled = fillTemplate(template, {
      operand: (at) => {
        const value = values[at];
        if (value) values[at] = undefined;
        return value ?? holders[at] ?? (operands[at] && this.emit(operands[at]));
      },
      all: () => operands.map((operand) => this.emit(operand)),
      temporary,
      runtime: (name) => this.runtime(name),
      origin,
      pure: this.pure,
    });
    this.temporariesInUse = mark;
    return first.length > 0 ? js.sequence([...first, filled]) : filled;
  }
}
