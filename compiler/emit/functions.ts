/** Emits functions and their statements. Each expression is told where its value goes. */
import type * as ES from 'estree';
import { tidyLoops } from './loops.ts';
import { isLoop } from '../ir/groups.ts';
import type {
  Call,
  Expression,
  Functions,
  Handler,
  If,
  Jump,
  Label,
  Labels,
  Lambda,
  Let,
  Variable,
} from '../ir/nodes.ts';
import { contains, isRemovable, walkOwn } from '../ir/traversal.ts';
import { isSimple } from '../passes/statement-form.ts';
import * as js from './estree.ts';
import type { ExpressionEmitter, Place } from './expressions.ts';

type Destination = 'return' | 'discard' | Place;

/** How to get to a label from where we are. */
interface Route {
  parameters: Variable[];
  /** Sets the state of a loop with several heads. */
  select: ES.Statement[];
  /** Undefined if all that the label does is to return its operand. */
  leave: ES.Statement | undefined;
}

/** Stack slots that a frame takes besides its variables: linkage, operands, and room for V8. */
const FRAME_OVERHEAD = 16;

/** Past this many slots, a function's variables go in an array: its frame has to fit the stack. */
const MOST_SLOTS = 4000;

/** Whether control can run off the end. */
function completes(statements: ES.Statement[]): boolean {
  const last = statements.at(-1);
  if (last?.type === 'IfStatement' && last.alternate) {
    return completes([last.consequent]) || completes([last.alternate]);
  }
  if (last?.type === 'BlockStatement') return completes(last.body);
  const type = last?.type;
  return type !== 'ReturnStatement' && type !== 'BreakStatement' && type !== 'ContinueStatement';
}

const mentions = (code: Expression, variable: Variable): boolean =>
  contains(
    code,
    (node) => (node.kind === 'reference' || node.kind === 'assign') && node.variable === variable,
  );

export class FunctionEmitter {
  private readonly routes = new Map<Label, Route>();
  private slots = 0;
  private overflow: { array: ES.Identifier; length: number } | undefined;

  constructor(private readonly expressions: ExpressionEmitter) {}

  /** With `onEmptyStack`, the function is only ever called by the trampoline. */
  emit(
    self: Variable,
    lambda: Lambda,
    onEmptyStack = lambda.entry === 'resume',
  ): ES.FunctionExpression {
    const { expressions } = this;
    const outer = {
      temporaries: expressions.temporaries,
      slots: this.slots,
      overflow: this.overflow,
    };
    this.overflow = undefined;
    expressions.temporaries = [];
    this.slots = FRAME_OVERHEAD + 2 * lambda.parameters.length;

    const parameters = lambda.parameters.map((parameter) => expressions.variable(parameter));
    let body: ES.Statement[] = [];
    if (lambda.body.kind === 'labels') this.labels(lambda.body, 'return', body, lambda.parameters);
    else this.deliver(lambda.body, 'return', body);

    if (this.routes.size > 0) body = tidyLoops(body);
    const last = body.at(-1);
    if (last?.type === 'ReturnStatement' && !last.argument) body.pop();

    const { fuel, temporaries } = expressions;
    const prologue: ES.Statement[] = [];
    if (lambda.entryCheck) this.deliver(lambda.entryCheck, 'discard', prologue);
    if (lambda.unwinds && !onEmptyStack) {
      if (lambda.checksFuel) prologue.push(this.fuelCheck(self, lambda, parameters));
      const cost = js.literal(this.slots + temporaries.length);
      prologue.push(js.statement(js.assignment(fuel, cost, '-=')));
    }
    if (temporaries.length > 0) {
      prologue.unshift(
        js.declaration(
          'let',
          temporaries.map((name) => [name]),
        ),
      );
    }
    prologue.push(...this.overflowDeclaration());
    ({ temporaries: expressions.temporaries, slots: this.slots, overflow: this.overflow } = outer);
    const takesFuel = lambda.unwinds || lambda.entry !== 'known';
    return js.functionExpression(
      takesFuel ? [fuel, ...parameters] : parameters,
      [...prologue, ...body],
      lambda.origin,
    );
  }

  /** Gives the variable's element, if the frame is full. */
  private allot(variable: Variable): Place | undefined {
    if (this.slots < MOST_SLOTS) return void this.slots++;
    this.overflow ??= { array: this.expressions.names.fresh('locals'), length: 0 };
    const element = js.element(this.overflow.array, this.overflow.length++);
    this.expressions.relocate(variable, element);
    return element;
  }

  private overflowDeclaration(): ES.Statement[] {
    if (!this.overflow) return [];
    const { array, length } = this.overflow;
    return [
      js.declaration('const', [[array, js.call(js.identifier('Array'), [js.literal(length)])]]),
    ];
  }

  private fuelCheck(
    self: Variable,
    { deepForm }: Lambda,
    parameters: ES.Identifier[],
  ): ES.Statement {
    const { expressions } = this;
    const isSpent = js.binary('<', expressions.fuel, js.literal(0));
    if (deepForm) {
      const isOverdrawn = js.call(expressions.runtime('isOverdrawn'), [expressions.fuel]);
      return js.when(js.conditional(isSpent, isOverdrawn, js.literal(false)), [
        js.returning(js.call(expressions.variable(deepForm), parameters)),
      ]);
    }
    const operands = js.array([js.literal(0), ...parameters]);
    const deferral = js.call(expressions.runtime('defer'), [expressions.variable(self), operands]);
    return js.when(isSpent, [js.returning(deferral)]);
  }

  private deliver(node: Expression, to: Destination, out: ES.Statement[]): void {
    switch (node.kind) {
      case 'block':
        for (const statement of node.statements) {
          if (statement.kind === 'let') this.bind(statement, out);
          else if (statement.kind === 'functions') this.closures(statement, out);
          else this.deliver(statement, 'discard', out);
        }
        return this.deliver(node.result, to, out);
      case 'if':
        return this.conditional(node, to, out);
      case 'labels':
        return this.labels(node, to, out);
      case 'jump':
        return this.jump(node, out);
      case 'try': {
        const { body, rescue, cleanup } = node;
        const caught = rescue && {
          param: this.expressions.variable(rescue.variable),
          body: this.statements(rescue.body, to),
        };
        out.push(
          js.attempt(
            this.statements(body, to),
            caught,
            cleanup && this.statements(cleanup, 'discard'),
          ),
        );
        return;
      }
      default:
        if (node.kind === 'call' && node.onUnwind) return this.unwindingCall(node, to, out);
        if (to === 'discard' && isRemovable(node)) return;
        return this.send(this.expressions.emit(node), to, out);
    }
  }

  private statements(node: Expression, to: Destination): ES.Statement[] {
    const out: ES.Statement[] = [];
    this.deliver(node, to, out);
    return out;
  }

  private send(value: ES.Expression, to: Destination, out: ES.Statement[]): void {
    if (value.type === 'SequenceExpression') {
      for (const part of value.expressions.slice(0, -1)) this.send(part, 'discard', out);
      return this.send(value.expressions.at(-1)!, to, out);
    }
    if (to === 'return' && !completes(out)) return;
    if (to === 'return') out.push(js.returning(value));
    else if (to !== 'discard') out.push(js.statement(js.assignment(to, value)));
    else if (value.type === 'LogicalExpression' && value.operator === '&&') {
      out.push(js.when(value.left, [js.statement(value.right)]));
    } else out.push(js.statement(value));
  }

  private unwindingCall(node: Call, to: Destination, out: ES.Statement[]): void {
    const call = this.expressions.emit(node);
    if (typeof to !== 'string') this.send(call, to, out);
    out.push(this.unwindCheck(typeof to === 'string' ? call : to, node));
  }

  private unwindCheck(result: ES.Expression, { onUnwind }: Call): ES.Statement {
    const saving = js.returning(this.expressions.emit(onUnwind!));
    return js.when(js.binary('===', result, js.literal(null)), [saving]);
  }

  private bind({ variable, value }: Let, out: ES.Statement[]): void {
    const element = !variable.global && this.allot(variable);
    if (element) return this.deliver(value, element, out);
    const name = this.expressions.variable(variable);
    if (variable.global) {
      this.expressions.scope.variables.add(name);
      return this.deliver(value, name, out);
    }
    if (variable.assigned && value.kind === 'constant' && value.value === undefined) {
      out.push(js.declaration('let', [[name]]));
    } else if (isSimple(value) || value.kind === 'call') {
      out.push(
        js.declaration(variable.assigned ? 'let' : 'const', [[name, this.expressions.emit(value)]]),
      );
      if (value.kind === 'call' && value.onUnwind) out.push(this.unwindCheck(name, value));
    } else {
      out.push(js.declaration('let', [[name]]));
      this.deliver(value, name, out);
    }
  }

  private closures({ definitions }: Functions, out: ES.Statement[]): void {
    for (const { variable, callable } of definitions) {
      const code = this.expressions.decorated(
        this.emit(variable, callable as Lambda),
        callable as Lambda,
      );
      out.push(js.declaration('const', [[this.expressions.variable(variable), code]]));
    }
  }

  private conditional(node: If, to: Destination, out: ES.Statement[]): void {
    const isShort = (branch: Expression): boolean =>
      branch.kind === 'constant' || branch.kind === 'reference';
    if (to !== 'discard' && isShort(node.consequent) && isShort(node.alternative)) {
      return this.send(this.expressions.emit(node), to, out);
    }
    const test = this.expressions.emit(node.test);
    const then = this.statements(node.consequent, to);
    if (!completes(then)) {
      out.push(js.when(test, then));
      return this.deliver(node.alternative, to, out);
    }
    out.push(js.when(test, then, this.statements(node.alternative, to)));
  }

  private jump({ label, operands }: Jump, out: ES.Statement[]): void {
    const { parameters, select, leave } = this.routes.get(label)!;
    if (!leave) return this.deliver(operands[0], 'return', out);
    const postponed: ES.Statement[] = [];
    parameters.forEach((parameter, index) => {
      const operand = operands[index];
      const isOwn = operand.kind === 'reference' && operand.variable === parameter;
      if (isOwn && !parameter.assigned) return;
      const isUsedLater = operands.slice(index + 1).some((later) => mentions(later, parameter));
      if (isOwn && !isUsedLater) return;
      const name = this.expressions.place(parameter);
      const value = this.expressions.emit(operand);
      if (isUsedLater) {
        const next = this.expressions.names.fresh(`next-${parameter.name}`);
        this.slots++;
        out.push(js.declaration('const', [[next, value]]));
        this.send(next, name, postponed);
      } else {
        this.send(value, name, out);
      }
    });
    out.push(...postponed, ...select, leave);
  }

  /** A loop that is a whole function may use the function's parameters, in `reusable`, as its own. */
  private labels(
    node: Labels,
    to: Destination,
    out: ES.Statement[],
    reusable: Variable[] = [],
  ): void {
    const { handlers, body } = node;
    const { names } = this.expressions;
    const name = handlers[0].label.name;
    const loops = isLoop(handlers);
    const state = handlers.length > 1 ? names.fresh('state') : undefined;
    const route = (leave: ES.Statement | undefined): void =>
      handlers.forEach(({ label, parameters }, index) => {
        const select = state ? [js.statement(js.assignment(state, js.literal(index)))] : [];
        this.routes.set(label, { parameters, select, leave });
      });
    const handlerCode = (into: ES.Statement[]): void => {
      if (!loops) return this.deliver(handlers[0].body, to, into);
      const loop = names.fresh(name);
      const again = js.leave('ContinueStatement', loop);
      route(again);
      const bodies = handlers.map((handler) => this.ending(handler.body, to, loop));
      if (!state && bodies[0].at(-1) === again) bodies[0].pop();
      into.push(js.labelled(loop, js.forever(state ? [js.cases(state, bodies)] : bodies[0])));
    };

    const parameters = handlers.flatMap((handler) => handler.parameters);
    const only = state ? undefined : handlers[0].body;
    if (
      to === 'return' &&
      parameters.length === 1 &&
      only?.kind === 'reference' &&
      only.variable === parameters[0]
    ) {
      route(undefined);
      return this.deliver(body, to, out);
    }
    if (to === 'discard' && parameters.length === 0 && only?.kind === 'constant') {
      const exit = names.fresh(name);
      route(js.leave('BreakStatement', exit));
      out.push(js.labelledBlock(exit, this.statements(body, to)));
      return;
    }
    const named = parameters.filter((each) => !this.allot(each));
    const isEnteredAtOnce = !state && body.kind === 'jump' && body.label === handlers[0].label;
    if (isEnteredAtOnce && named.length === parameters.length) {
      this.initialize(handlers[0], body, node, reusable, out);
      return handlerCode(out);
    }

    const declared = [
      ...named.map((each) => this.expressions.variable(each)),
      ...(state ? [state] : []),
    ];
    if (declared.length > 0) {
      out.push(
        js.declaration(
          'let',
          declared.map((each) => [each]),
        ),
      );
    }
    const before = names.fresh(`before-${name}`);
    const done = names.fresh('done');
    route(js.leave('BreakStatement', before));
    const inner = [js.labelled(before, js.block(this.ending(body, to, done)))];
    handlerCode(inner);
    if (to === 'return') for (const statement of inner) out.push(statement);
    else out.push(js.labelled(done, js.block(inner)));
  }

  /** Code that leaves the statement labelled `exit` once it has given its value. */
  private ending(node: Expression, to: Destination, exit: ES.Identifier): ES.Statement[] {
    const code = this.statements(node, to);
    return to !== 'return' && completes(code) ? [...code, js.leave('BreakStatement', exit)] : code;
  }

  private initialize(
    { parameters }: Handler,
    start: Jump,
    loop: Labels,
    reusable: Variable[],
    out: ES.Statement[],
  ): void {
    const uses = new Map<Variable, number>();
    if (reusable.length > 0) {
      walkOwn(loop, (node) => {
        if (node.kind === 'reference' || node.kind === 'assign') {
          uses.set(node.variable, (uses.get(node.variable) ?? 0) + 1);
        }
      });
    }
    parameters.forEach((parameter, index) => {
      const operand = start.operands[index];
      const value = this.expressions.emit(operand);
      if (
        operand.kind === 'reference' &&
        reusable.includes(operand.variable) &&
        uses.get(operand.variable) === 1
      ) {
        this.expressions.names.share(parameter, value as ES.Identifier);
      } else {
        out.push(js.declaration('let', [[this.expressions.variable(parameter), value]]));
      }
    });
  }
}
