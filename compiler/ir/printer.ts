/** The IR as text, for people who work on the compiler. */
import type { Callable, Label, Module, Statement, Variable } from './nodes.ts';

export function printModule(module: Module, printConstant: (value: unknown) => string): string {
  const numbers = new Map<Variable | Label, number>();
  const name = (named: Variable | Label): string => {
    if (!numbers.has(named)) numbers.set(named, numbers.size);
    return `${named.name}.${numbers.get(named)}`;
  };
  const names = (variables: Variable[]): string => variables.map(name).join(', ');
  const list = (nodes: Statement[]): string => nodes.map(print).join(', ');
  const braced = (node: Statement): string => `{\n${print(node).replace(/^/gm, '  ')}\n}`;

  function printFunction(variable: Variable, callable: Callable): string {
    return callable.kind === 'lambda'
      ? `function ${name(variable)}(${names(callable.parameters)}) ${braced(callable.body)}`
      : `dispatch ${name(variable)} to ${names(callable.clauses.map(({ target }) => target))}`;
  }

  function print(node: Statement): string {
    switch (node.kind) {
      case 'constant':
        return printConstant(node.value);
      case 'reference':
        return name(node.variable);
      case 'let':
        return `let ${name(node.variable)} = ${print(node.value)}`;
      case 'assign':
        return `${name(node.variable)} := ${print(node.value)}`;
      case 'operation':
        return `<${node.primitive.name}>(${list(node.operands)})`;
      case 'call':
        return `${print(node.callee)}(${list(node.operands)})`;
      case 'jump':
        return `jump ${name(node.label)}(${list(node.operands)})`;
      case 'if':
        return `if ${print(node.test)} ${braced(node.consequent)} else ${braced(node.alternative)}`;
      case 'block':
        return [...node.statements, node.result].map(print).join('\n');
      case 'functions':
        return node.definitions
          .map(({ variable, callable }) => printFunction(variable, callable))
          .join(' and ');
      case 'labels': {
        const handlers = node.handlers.map(
          ({ label, parameters, body }) => `${name(label)}(${names(parameters)}) ${braced(body)}`,
        );
        return `${braced(node.body)} where ${handlers.join(' and ')}`;
      }
      case 'try': {
        const { body, rescue, cleanup } = node;
        const caught = rescue ? ` catch ${name(rescue.variable)} ${braced(rescue.body)}` : '';
        return `try ${braced(body)}${caught}${cleanup ? ` finally ${braced(cleanup)}` : ''}`;
      }
    }
  }

  const lifted = module.functions.map(({ variable, lambda }) => printFunction(variable, lambda));
  return [...module.constants.map(print), ...lifted, print(module.main.body)].join('\n');
}
