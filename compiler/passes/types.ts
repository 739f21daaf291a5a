/**
 * Infers the type of every variable and expression, over the whole module.
 *
 * Types start empty and only grow. Operands flow into the parameters of known functions and
 * results flow back; a function is analysed again whenever something that it read has grown.
 * Within a function the analysis follows control: after `(pair? x)` holds or `(car x)` returns,
 * `x` is a pair. Values in the heap and results of unknown calls may be anything.
 */
import type { Language } from '../ir/language.ts';
import {
  NEVER,
  type Call,
  type Expression,
  type If,
  type Label,
  type Lambda,
  type Module,
  type Operation,
  type Statement,
  type Type,
  type Variable,
} from '../ir/nodes.ts';
import { boundBy, forEachTail, knownTarget, walk } from '../ir/traversal.ts';
import { joined, narrowed, typeIn, type Facts } from './facts.ts';

/** What holds if a test succeeds, and if it fails. Undefined where that cannot happen. */
type Outcomes = [whenTrue: Facts | undefined, whenFalse: Facts | undefined];

class Inference {
  private readonly readers = new Map<Variable | Lambda, Set<Lambda>>();
  private readonly labels = new Map<Label, Variable[]>();
  private readonly pending = new Set<Lambda>();
  private current!: Lambda;
  private facts: Facts = null;

  constructor(
    private readonly language: Language,
    private readonly reentrant: boolean,
  ) {}

  solve(lambdas: Lambda[]): void {
    for (const lambda of lambdas) this.pending.add(lambda);
    for (const lambda of this.pending) {
      this.pending.delete(lambda);
      this.current = lambda;
      this.facts = null;
      const type = lambda.resultType | this.infer(lambda.body);
      if (type === lambda.resultType) continue;
      lambda.resultType = type;
      this.changed(lambda);
    }
  }

  private read(source: Variable | Lambda): void {
    const readers = this.readers.get(source);
    if (readers) readers.add(this.current);
    else this.readers.set(source, new Set([this.current]));
  }

  /** Readers register again when they run, so one that has not read it yet is not disturbed. */
  private changed(source: Variable | Lambda): void {
    for (const reader of this.readers.get(source) ?? []) this.pending.add(reader);
    this.readers.delete(source);
  }

  private widen(variable: Variable, type: Type): void {
    if ((variable.type | type) === variable.type) return;
    variable.type |= type;
    this.changed(variable);
  }

  private narrow(facts: Facts, node: Expression, type: Type): Facts {
    if (node.kind !== 'reference') return facts;
    const { variable } = node;
    const canChange = variable.assigned || (variable.global && this.reentrant);
    return canChange ? facts : narrowed(facts, variable, type);
  }

  /** Later operands may have shown more about earlier ones. */
  private operands(nodes: Expression[]): Type[] {
    for (const node of nodes) this.infer(node);
    return nodes.map((node) =>
      node.kind === 'reference' ? (node.type = typeIn(this.facts, node.variable)) : node.type,
    );
  }

  private infer(node: Expression): Type {
    return (node.type = this.typeOf(node));
  }

  private typeOf(node: Expression): Type {
    switch (node.kind) {
      case 'constant':
        return this.language.typeOfConstant(node.value);
      case 'reference':
        this.read(node.variable);
        return typeIn(this.facts, node.variable);
      case 'assign':
        this.widen(node.variable, this.infer(node.value));
        return this.language.types.any;
      case 'operation':
        return this.operation(node);
      case 'call':
        return this.call(node);
      case 'if':
        this.facts = joined(...this.test(node)) ?? null;
        return node.type;
      case 'block':
        return this.statements(node.statements) ? this.infer(node.result) : this.never(node.result);
      case 'labels': {
        for (const { label, parameters } of node.handlers) this.labels.set(label, parameters);
        return this.alternatives([node.body, ...node.handlers.map(({ body }) => body)]);
      }
      case 'jump': {
        const parameters = this.labels.get(node.label)!;
        this.operands(node.operands).forEach((type, at) => this.widen(parameters[at], type));
        return NEVER;
      }
      case 'try': {
        if (node.rescue) this.widen(node.rescue.variable, this.language.types.any);
        const type = this.alternatives(node.rescue ? [node.body, node.rescue.body] : [node.body]);
        if (node.cleanup) this.infer(node.cleanup);
        return type;
      }
    }
  }

  /** Code after a call that has not been seen to return is still analysed, to save rounds. */
  private never(node: Expression): Type {
    this.infer(node);
    return NEVER;
  }

  /** Paths that can each start with only what is known now. */
  private alternatives(paths: Expression[]): Type {
    const { facts } = this;
    let type = NEVER;
    for (const path of paths) {
      type |= this.infer(path);
      this.facts = facts;
    }
    return type;
  }

  /** Returns whether they can all complete. */
  private statements(statements: Statement[]): boolean {
    let completes = true;
    for (const statement of statements) {
      if (statement.kind === 'functions') continue;
      const type = this.infer(statement.kind === 'let' ? statement.value : statement);
      if (statement.kind === 'let') this.widen(statement.variable, type);
      // An early variable starts with a constant that is no value, and so has no type.
      if (type === NEVER && !(statement.kind === 'let' && statement.variable.early)) {
        completes = false;
      }
    }
    return completes;
  }

  private operation({ primitive, operands }: Operation): Type {
    const types = this.operands(operands);
    if (primitive.operandType) {
      operands.forEach((operand, index) => {
        this.facts = this.narrow(this.facts, operand, primitive.operandType!(index));
      });
    }
    if (types.includes(NEVER)) return NEVER;
    const { tests } = primitive;
    if (!tests) return primitive.resultType(types) & this.language.types.any;
    const { true: yes, false: no } = this.language.types;
    return (types[0] & tests.sometimes ? yes : NEVER) | (types[0] & ~tests.always ? no : NEVER);
  }

  private call(node: Call): Type {
    const [, ...types] = this.operands([node.callee, ...node.operands]);
    const target = knownTarget(node);
    if (!target) {
      this.facts = this.narrow(this.facts, node.callee, this.language.types.procedure);
      return this.language.types.any;
    }
    target.parameters.forEach((parameter, index) => this.widen(parameter, types[index]));
    this.read(target);
    return target.resultType;
  }

  private test(node: Expression): Outcomes {
    if (node.kind === 'if') return this.testBranches(node);
    if (node.kind === 'block') {
      const completes = this.statements(node.statements);
      const outcomes = this.test(node.result);
      node.type = completes ? node.result.type : NEVER;
      return completes ? outcomes : [undefined, undefined];
    }
    const type = this.infer(node);
    const { false: no } = this.language.types;
    const tests = node.kind === 'operation' ? node.primitive.tests : undefined;
    const subject = tests ? (node as Operation).operands[0] : node;
    return [
      type & ~no ? this.narrow(this.facts, subject, tests ? tests.sometimes : ~no) : undefined,
      type & no ? this.narrow(this.facts, subject, tests ? ~tests.always : no) : undefined,
    ];
  }

  private testBranches(node: If): Outcomes {
    const starts = this.test(node.test);
    const [first, second] = [node.consequent, node.alternative].map((branch, index): Outcomes => {
      const start = starts[index];
      if (start === undefined) {
        branch.type = NEVER;
        return [undefined, undefined];
      }
      this.facts = start;
      return this.test(branch);
    });
    node.type = node.consequent.type | node.alternative.type;
    return [joined(first[0], second[0]), joined(first[1], second[1])];
  }
}

/** A function returns a bare value only if those it tail-calls do, so those calls stay tail calls. */
function chooseResults(lambdas: Lambda[], isUnboxable: (type: Type) => boolean): void {
  const candidates = lambdas.filter((lambda) => {
    lambda.unboxedResult = lambda.entry === 'known' && isUnboxable(lambda.resultType);
    return lambda.unboxedResult;
  });
  for (let changed = true; changed;) {
    changed = false;
    for (const lambda of candidates) {
      forEachTail(lambda.body, (tail) => {
        if (!lambda.unboxedResult || tail.kind !== 'call' || knownTarget(tail)?.unboxedResult) {
          return;
        }
        lambda.unboxedResult = false;
        changed = true;
      });
    }
  }
}

/** Needs a census. */
export function inferTypes(module: Module, language: Language): void {
  const { any, procedure, unboxable } = language.types;
  const lambdas: Lambda[] = [];
  const variables: Variable[] = [];
  walk(module.main.body, (node) => {
    for (const variable of boundBy(node)) {
      variable.type = NEVER;
      variables.push(variable);
    }
    if (node.kind !== 'functions') return;
    for (const { variable, callable } of node.definitions) {
      if (callable.kind !== 'lambda') continue;
      variable.type = procedure;
      callable.resultType = NEVER;
      lambdas.push(callable);
      if (callable.entry !== 'known') {
        for (const parameter of callable.parameters) parameter.type = any;
      }
    }
  });
  // Another module's macro may assign an export.
  for (const variable of module.exports.values()) if (variable.assigned) variable.type = any;

  new Inference(language, module.reentrant).solve([module.main, ...lambdas.toReversed()]);

  const isUnboxable = (type: Type): boolean => type !== NEVER && (type & ~unboxable) === 0;
  for (const variable of variables) variable.unboxed = isUnboxable(variable.type);
  for (const variable of module.exports.values()) variable.unboxed = false;
  chooseResults(lambdas, isUnboxable);
}
