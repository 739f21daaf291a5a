import {
  NEVER,
  UNKNOWN,
  type Assign,
  type Call,
  type Callable,
  type Constant,
  type Definition,
  type Expression,
  type Functions,
  type Handler,
  type If,
  type JavaScriptParser,
  type Jump,
  type Label,
  type Labels,
  type Lambda,
  type Let,
  type Module,
  type Operation,
  type Origin,
  type Primitive,
  type Reference,
  type Statement,
  type Try,
  Variable,
} from './nodes.ts';

export function constant(value: unknown): Constant {
  return { kind: 'constant', type: UNKNOWN, value };
}

export function reference(variable: Variable, origin?: Origin): Reference {
  return { kind: 'reference', type: UNKNOWN, variable, origin };
}

export function references(variables: Variable[]): Reference[] {
  return variables.map((variable) => reference(variable));
}

export function assign(variable: Variable, value: Expression): Assign {
  variable.assigned = true;
  return { kind: 'assign', type: UNKNOWN, variable, value };
}

export function operation(
  primitive: Primitive,
  operands: Expression[],
  origin?: Origin,
): Operation {
  return { kind: 'operation', type: UNKNOWN, primitive, operands, origin };
}

const anyResult = (): number => UNKNOWN;

/** An operation written as JavaScript; see `Primitive.code`. */
export function javascript(code: string, operands: Expression[] = [], origin?: Origin): Operation {
  return operation({ name: code, removable: false, code, resultType: anyResult }, operands, origin);
}

/** The same, for one that is timeless. */
export function pureJavascript(code: string, operands: Expression[] = []): Operation {
  const primitive = { name: code, removable: true, timeless: true, code, resultType: anyResult };
  return operation(primitive, operands);
}

/** A user's own JavaScript function, as a value. */
export function verbatim(code: string, parse: JavaScriptParser): Operation {
  const { primitive } = pureJavascript(code);
  return operation({ ...primitive, verbatim: parse }, []);
}

export function arrayOf(items: Expression[]): Operation {
  return pureJavascript('[...$all]', items);
}

export function call(callee: Expression, operands: Expression[], origin?: Origin): Call {
  return {
    kind: 'call',
    type: UNKNOWN,
    callee,
    operands,
    origin,
    unwinds: false,
    onUnwind: undefined,
  };
}

export function conditional(test: Expression, consequent: Expression, alternative: Expression): If {
  return { kind: 'if', type: UNKNOWN, test, consequent, alternative };
}

export function not(test: Expression): If {
  return conditional(test, constant(false), constant(true));
}

/** If the expression is a block, moves its statements to `flat`. Gives what is left. */
function opened(expression: Expression, flat: Statement[]): Expression {
  if (expression.kind !== 'block') return expression;
  const { statements } = expression;
  for (let at = 0; at < statements.length; at++) flat.push(statements[at]);
  return expression.result;
}

/** A block with the blocks directly inside it opened up; just the result if that is all. */
export function block(statements: Statement[], result: Expression): Expression {
  if (statements.length === 0) return result;
  const flat: Statement[] = [];
  for (let at = 0; at < statements.length; at++) {
    const statement = statements[at];
    const { kind } = statement;
    if (kind === 'let' && statement.value.kind === 'block') {
      flat.push(bind(statement.variable, opened(statement.value, flat)));
    } else flat.push(kind === 'block' ? opened(statement, flat) : statement);
  }
  const last = opened(result, flat);
  return { kind: 'block', type: UNKNOWN, statements: flat, result: last };
}

export function bind(variable: Variable, value: Expression): Let {
  return { kind: 'let', variable, value };
}

/** Evaluates `value` once, for a body that uses it any number of times. */
export function withValue(
  value: Expression,
  body: (use: () => Expression) => Expression,
  name = 'value',
): Expression {
  const variable = new Variable(name);
  return block(
    [bind(variable, value)],
    body(() => reference(variable)),
  );
}

export function functions(definitions: Definition[]): Functions {
  return { kind: 'functions', definitions };
}

export function lambda(
  name: string,
  parameters: Variable[],
  body: Expression,
  origin?: Origin,
): Lambda {
  return {
    kind: 'lambda',
    name,
    parameters,
    body,
    origin,
    inlinedAt: undefined,
    operators: [],
    entry: 'known',
    applier: undefined,
    entryCheck: undefined,
    decorator: undefined,
    unwinds: false,
    checksFuel: false,
    deepForm: undefined,
    resultType: UNKNOWN,
    unboxedResult: false,
  };
}

/** Another function with the traits of `original`. A spread would give it another shape, which slows every pass. */
export function lambdaLike(
  original: Lambda,
  parameters: Variable[],
  body: Expression,
  origin: Origin | undefined,
): Lambda {
  const copy = lambda(original.name, parameters, body, origin);
  copy.inlinedAt = original.inlinedAt;
  copy.operators = original.operators;
  copy.entry = original.entry;
  copy.entryCheck = original.entryCheck;
  copy.decorator = original.decorator;
  copy.unwinds = original.unwinds;
  copy.checksFuel = original.checksFuel;
  copy.resultType = original.resultType;
  copy.unboxedResult = original.unboxedResult;
  return copy;
}

/** A function as a value. */
export function closure(callable: Callable, name = callable.name): Expression {
  const variable = new Variable(name);
  return block([functions([{ variable, callable }])], reference(variable));
}

export function labels(handlers: Handler[], body: Expression): Labels {
  return { kind: 'labels', type: UNKNOWN, handlers, body };
}

export function jump(label: Label, operands: Expression[]): Jump {
  return { kind: 'jump', type: NEVER, label, operands };
}

export function attempt(body: Expression, rescue?: Try['rescue'], cleanup?: Expression): Try {
  return { kind: 'try', type: UNKNOWN, body, rescue, cleanup };
}

export function moduleOf(body: Expression, reentrant: boolean): Module {
  const main = lambda('main', [], body);
  return {
    main,
    exports: new Map(),
    wrappers: new Map(),
    dependencies: [],
    reentrant,
    constants: [],
    variables: [],
    appliers: [],
    functions: [],
  };
}

/** A new variable that is like `original`. */
export function copyOf(original: Variable, name = original.name): Variable {
  const copy = new Variable(name);
  copy.assigned = original.assigned;
  copy.early = original.early;
  copy.references = original.references;
  copy.calls = original.calls;
  copy.type = original.type;
  copy.unboxed = original.unboxed;
  return copy;
}

export function imported(name: string, from?: string, sourceName = name): Variable {
  const variable = new Variable(sourceName);
  variable.global = true;
  variable.imported = from === undefined ? { name } : { name, from };
  return variable;
}
