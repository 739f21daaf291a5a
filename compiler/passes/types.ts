/**
 * Infers the type of every variable and expression, over the whole module.
 *
 * Types start empty and only grow. Operands flow into the parameters of known functions and
 * results flow back; a function is analysed again whenever something that it read has grown.
 * Within a function the analysis follows control: after `(pair? x)` holds or `(car x)` returns,
 * `x` is a pair. Results of unknown calls may be anything, and so may values in the heap, unless
 * their primitives name a place.
 */
import type { Lattice } from '../ir/semantics.ts';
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
import { Notes } from '../ir/notes.ts';
import { boundBy, forEachTail, knownTarget, walk } from '../ir/traversal.ts';
import { joined, narrowed, typeIn, type Facts } from './facts.ts';

/** What holds if a test succeeds, and if it fails. Undefined where that cannot happen. */
interface Outcomes {
  readonly whenTrue: Facts | undefined;
  readonly whenFalse: Facts | undefined;
}

const NEITHER: Outcomes = { whenTrue: undefined, whenFalse: undefined };

interface Readers<Source> {
  get(source: Source): Lambda[] | undefined;
  set(source: Source, readers: Lambda[]): unknown;
}

class Inference {
  /** The functions that have read each variable, and each function's result, since it last grew. */
  private readonly readers = new Notes<Lambda[]>();
  private readonly callers = new Map<Lambda, Lambda[]>();
  private readonly labels = new Map<Label, Variable[]>();
  private readonly pending = new Set<Lambda>();
  passesUnboxable = false;
  private current!: Lambda;
  private facts: Facts = null;

  constructor(
    private readonly language: Lattice,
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
      this.changed(lambda, this.callers);
    }
  }

  private read<Source>(source: Source, table: Readers<Source>): void {
    const readers = table.get(source);
    if (!readers) table.set(source, [this.current]);
    else if (readers.at(-1) !== this.current) readers.push(this.current);
  }

  /** Readers register again when they run, so one that has not read it yet is not disturbed. */
  private changed<Source>(source: Source, table: Readers<Source>): void {
    const readers = table.get(source);
    if (!readers) return;
    for (const reader of readers) this.pending.add(reader);
    readers.length = 0;
  }

  private widen(variable: Variable, type: Type): void {
    if ((variable.type | type) === variable.type) return;
    variable.type |= type;
    this.changed(variable, this.readers);
  }

  private pass(types: Type[], parameters: Variable[]): void {
    const { unboxable } = this.language.types;
    for (let at = 0; at < types.length; at++) {
      this.widen(parameters[at], types[at]);
      this.passesUnboxable ||= types[at] !== NEVER && (types[at] & ~unboxable) === 0;
    }
  }

  private narrow(facts: Facts, node: Expression, type: Type): Facts {
    if (node.kind !== 'reference') return facts;
    const { variable } = node;
    const canChange = variable.assigned || (variable.global && this.reentrant);
    return canChange ? facts : narrowed(facts, variable, type);
  }

  /** Later operands may have shown more about earlier ones. */
  private latestType(operand: Expression): Type {
    if (operand.kind === 'reference') operand.type = typeIn(this.facts, operand.variable);
    return operand.type;
  }

  private operands(nodes: Expression[]): Type[] {
    const types: Type[] = [];
    for (let at = 0; at < nodes.length; at++) types.push(this.infer(nodes[at]));
    for (let at = 0; at < nodes.length - 1; at++) types[at] = this.latestType(nodes[at]);
    return types;
  }

  private infer(node: Expression): Type {
    return (node.type = this.typeOf(node));
  }

  private typeOf(node: Expression): Type {
    switch (node.kind) {
      case 'constant':
        return this.language.typeOfConstant(node.value);
      case 'reference':
        this.read(node.variable, this.readers);
        return typeIn(this.facts, node.variable);
      case 'assign':
        this.widen(node.variable, this.infer(node.value));
        return this.language.types.any;
      case 'operation':
        return this.operation(node);
      case 'call':
        return this.call(node);
      case 'if': {
        const { whenTrue, whenFalse } = this.testBranches(node);
        this.facts = joined(whenTrue, whenFalse) ?? null;
        return node.type;
      }
      case 'block':
        return this.statements(node.statements) ? this.infer(node.result) : this.never(node.result);
      case 'labels': {
        for (const { label, parameters } of node.handlers) this.labels.set(label, parameters);
        return this.alternatives([node.body, ...node.handlers.map(({ body }) => body)]);
      }
      case 'jump': {
        this.pass(this.operands(node.operands), this.labels.get(node.label)!);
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
    for (let at = 0; at < statements.length; at++) {
      const statement = statements[at];
      const { kind } = statement;
      if (kind === 'functions') continue;
      const type = this.infer(kind === 'let' ? statement.value : statement);
      if (kind === 'let') this.widen(statement.variable, type);
      // An early variable starts with a constant that is no value, and so has no type.
      if (type === NEVER && !(kind === 'let' && statement.variable.early)) completes = false;
    }
    return completes;
  }

  private operation({ primitive, operands }: Operation): Type {
    const types = this.operands(operands);
    if (primitive.operandType) {
      for (let at = 0; at < operands.length; at++) {
        this.facts = this.narrow(this.facts, operands[at], primitive.operandType(at));
      }
    }
    if (types.includes(NEVER)) return NEVER;
    const { tests, loads, stores } = primitive;
    stores?.forEach((place, at) => place && this.widen(place, types[at]));
    if (loads) {
      this.read(loads, this.readers);
      return loads.type;
    }
    if (!tests) return primitive.resultType(types) & this.language.types.any;
    const { true: yes, false: no } = this.language.types;
    return (types[0] & tests.sometimes ? yes : NEVER) | (types[0] & ~tests.always ? no : NEVER);
  }

  private call(node: Call): Type {
    this.infer(node.callee);
    const types = this.operands(node.operands);
    this.latestType(node.callee);
    const target = knownTarget(node);
    if (!target) {
      this.facts = this.narrow(this.facts, node.callee, this.language.types.procedure);
      return this.language.types.any;
    }
    this.pass(types, target.parameters);
    this.read(target, this.callers);
    return target.resultType;
  }

  private test(node: Expression): Outcomes {
    if (node.kind === 'if') return this.testBranches(node);
    if (node.kind === 'block') {
      const completes = this.statements(node.statements);
      const outcomes = this.test(node.result);
      node.type = completes ? node.result.type : NEVER;
      return completes ? outcomes : NEITHER;
    }
    const type = this.infer(node);
    const { false: no } = this.language.types;
    const tests = node.kind === 'operation' ? node.primitive.tests : undefined;
    const subject = tests ? (node as Operation).operands[0] : node;
    return {
      whenTrue:
        type & ~no ? this.narrow(this.facts, subject, tests ? tests.sometimes : ~no) : undefined,
      whenFalse:
        type & no ? this.narrow(this.facts, subject, tests ? ~tests.always : no) : undefined,
    };
  }

  private testBranch(branch: Expression, start: Facts | undefined): Outcomes {
    if (start === undefined) {
      branch.type = NEVER;
      return NEITHER;
    }
    this.facts = start;
    return this.test(branch);
  }

  private testBranches(node: If): Outcomes {
    const { whenTrue, whenFalse } = this.test(node.test);
    const first = this.testBranch(node.consequent, whenTrue);
    const second = this.testBranch(node.alternative, whenFalse);
    node.type = node.consequent.type | node.alternative.type;
    return {
      whenTrue: joined(first.whenTrue, second.whenTrue),
      whenFalse: joined(first.whenFalse, second.whenFalse),
    };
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

function placesOf({ primitive: { loads, stores } }: Operation): Variable[] {
  return loads ? [loads] : (stores?.filter((place) => place !== undefined) ?? []);
}

/** Needs a census. Says whether any operand of a jump or a known call could be unboxed. */
export function inferTypes(module: Module, language: Lattice): boolean {
  const { any, procedure, unboxable } = language.types;
  const lambdas: Lambda[] = [];
  const variables: Variable[] = [];
  walk(module.main.body, (node) => {
    const { kind } = node;
    if (kind === 'reference' || kind === 'constant') return;
    for (const variable of kind === 'operation' ? placesOf(node) : boundBy(node)) {
      variable.type = NEVER;
      variables.push(variable);
    }
    if (kind !== 'functions') return;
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

  const inference = new Inference(language, module.reentrant);
  inference.solve([module.main, ...lambdas.toReversed()]);

  const isUnboxable = (type: Type): boolean => type !== NEVER && (type & ~unboxable) === 0;
  for (const variable of variables) variable.unboxed = isUnboxable(variable.type);
  for (const variable of module.exports.values()) variable.unboxed = false;
  chooseResults(lambdas, isUnboxable);
  return inference.passesUnboxable;
}
