import * as build from './builders.ts';
import {
  Label,
  type Callable,
  type Expression,
  type Handler,
  type Lambda,
  type Origin,
  type Statement,
  type Variable,
} from './nodes.ts';

/** Copies code, with new variables and labels for those that it binds. */
export class Copier {
  protected readonly variables = new Map<Variable, Variable>();
  private readonly labels = new Map<Label, Label>();

  protected rename(variable: Variable): Variable {
    const copy = build.copyOf(variable);
    this.variables.set(variable, copy);
    return copy;
  }

  protected origin(origin: Origin | undefined): Origin | undefined {
    return origin;
  }

  protected all(nodes: Expression[]): Expression[] {
    const copies = nodes.slice();
    for (let at = 0; at < nodes.length; at++) copies[at] = this.expression(nodes[at]);
    return copies;
  }

  expression(node: Expression): Expression {
    switch (node.kind) {
      case 'constant':
        return build.constant(node.value);
      case 'reference':
        return build.reference(this.renamed(node.variable), this.origin(node.origin));
      case 'assign':
        return build.assign(this.renamed(node.variable), this.expression(node.value));
      case 'operation':
        return build.operation(node.primitive, this.all(node.operands), this.origin(node.origin));
      case 'call': {
        const callee = this.expression(node.callee);
        return build.call(callee, this.all(node.operands), this.origin(node.origin));
      }
      case 'if': {
        const test = this.expression(node.test);
        const consequent = this.expression(node.consequent);
        return build.conditional(test, consequent, this.expression(node.alternative));
      }
      case 'block': {
        const statements = node.statements.map((statement) => this.statement(statement));
        return build.block(statements, this.expression(node.result));
      }
      case 'labels': {
        for (const { label } of node.handlers) this.labels.set(label, new Label(label.name));
        const body = this.expression(node.body);
        const copy = (old: Handler): Handler => this.handler(old, this.labels.get(old.label)!);
        return build.labels(node.handlers.map(copy), body);
      }
      case 'jump':
        return build.jump(this.labels.get(node.label) ?? node.label, this.all(node.operands));
      case 'try': {
        const { body, rescue, cleanup } = node;
        return build.attempt(
          this.expression(body),
          rescue && { variable: this.rename(rescue.variable), body: this.expression(rescue.body) },
          cleanup && this.expression(cleanup),
        );
      }
    }
  }

  protected renamed(variable: Variable): Variable {
    return this.variables.get(variable) ?? variable;
  }

  protected statement(node: Statement): Statement {
    if (node.kind === 'let') {
      const value = this.expression(node.value);
      return build.bind(this.rename(node.variable), value);
    }
    if (node.kind !== 'functions') return this.expression(node);
    const variables = node.definitions.map(({ variable }) => this.rename(variable));
    return build.functions(
      node.definitions.map(({ callable }, index) => ({
        variable: variables[index],
        callable: this.callable(callable),
      })),
    );
  }

  handler({ parameters, body }: Handler, label: Label): Handler {
    const renamed = parameters.map((parameter) => this.rename(parameter));
    return { label, parameters: renamed, body: this.expression(body) };
  }

  lambda(original: Lambda): Lambda {
    const parameters = original.parameters.map((parameter) => this.rename(parameter));
    const body = this.expression(original.body);
    return build.lambdaLike(original, parameters, body, this.origin(original.origin));
  }

  protected callable(original: Callable): Callable {
    if (original.kind === 'lambda') return this.lambda(original);
    const clauses = original.clauses.map((old) => ({ ...old, target: this.renamed(old.target) }));
    return { ...original, clauses, origin: this.origin(original.origin) };
  }
}
