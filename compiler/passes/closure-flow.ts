/**
 * Finds the calls whose callees are all known, by unification, after Steensgaard, "Points-to analysis in almost linear
 * time" (1996). Values that can meet in a variable are one flow. A flow is open if anything but the module's own closures
 * can enter it, or if it reaches a primitive, the heap or another module. The closures of any other flow are a **family**:
 *
 *   (define (walk n k) (if (= n 0) (k 0) (walk (- n 1) (lambda (v) (k (+ v n))))))
 *
 * Only calls can see a family's closures, so `families.ts` makes them records, and `(k 0)` a call of a known function.
 */
import * as build from '../ir/builders.ts';
import {
  NEVER,
  Variable,
  type Call,
  type Expression,
  type Functions,
  type Label,
  type Lambda,
  type Module,
} from '../ir/nodes.ts';
import { Notes } from '../ir/notes.ts';
import { calleeOf, knownTarget } from '../ir/traversal.ts';

/** With more, choosing among them would take longer than JavaScript's own call. */
const MOST_MEMBERS = 16;

class Flow {
  parent: Flow | undefined = undefined;
  /** If it is called or holds a closure: the flow of the result, and then of each operand. */
  signature: Flow[] | undefined = undefined;
}

function rootOf(flow: Flow): Flow {
  let root = flow;
  while (root.parent) root = root.parent;
  if (root !== flow) flow.parent = root;
  return root;
}

class FlowAnalysis {
  readonly open = new Flow();
  readonly closures: [Lambda, Flow][] = [];
  readonly calls: [Call, Flow][] = [];
  private readonly variables = new Notes<Flow>();
  private readonly results = new Map<Lambda, Flow>();
  private readonly labels = new Map<Label, Variable[]>();

  join(first: Flow, second: Flow): void {
    if (first === second) return;
    for (const waiting = [first, second]; waiting.length > 0;) {
      let [from, to] = [rootOf(waiting.pop()!), rootOf(waiting.pop()!)];
      if (from === to) continue;
      if (from === this.open) [from, to] = [to, from];
      from.parent = to;
      const [one, other] = [from.signature, to.signature];
      if (!one) continue;
      if (to === this.open || (other && other.length !== one.length)) {
        for (const part of [to, ...one]) waiting.push(part, this.open);
      } else if (other) one.forEach((part, at) => waiting.push(part, other[at]));
      else to.signature = one;
    }
  }

  flowOf(variable: Variable): Flow {
    if (variable.imported) return this.open;
    let flow = this.variables.get(variable);
    if (!flow) this.variables.set(variable, (flow = new Flow()));
    return flow;
  }

  private resultOf(lambda: Lambda): Flow {
    let flow = this.results.get(lambda);
    if (!flow) this.results.set(lambda, (flow = new Flow()));
    return flow;
  }

  private sign(flow: Flow, signature: Flow[]): void {
    const signed = new Flow();
    signed.signature = signature;
    this.join(signed, flow);
  }

  private pass(operands: Expression[], parameters: Variable[]): void {
    operands.forEach((operand, at) => this.visit(operand, this.flowOf(parameters[at])));
  }

  private functions({ definitions }: Functions): void {
    for (const { variable, callable } of definitions) {
      const lambda = callable as Lambda;
      const result = this.resultOf(lambda);
      if (lambda.entry !== 'known') {
        const flow = this.flowOf(variable);
        this.sign(flow, [result, ...lambda.parameters.map((each) => this.flowOf(each))]);
        // A thunk stays a function, since `streams.ts` looks for its calls.
        const isPlain = lambda.entry === 'escaping' && lambda.parameters.length > 0;
        if (isPlain && definitions.length === 1) this.closures.push([lambda, flow]);
        else this.join(flow, this.open);
      }
      this.visit(lambda.body, result);
    }
  }

  private call(node: Call, to: Flow | undefined): void {
    const target = knownTarget(node);
    if (target) {
      this.pass(node.operands, target.parameters);
      if (to) this.join(this.resultOf(target), to);
      return;
    }
    const callee = new Flow();
    const operands = node.operands.map(() => new Flow());
    this.visit(node.callee, callee);
    node.operands.forEach((operand, at) => this.visit(operand, operands[at]));
    this.sign(callee, [to ?? new Flow(), ...operands]);
    this.calls.push([node, callee]);
  }

  /** `to` is where the value goes, unless it is only tested or dropped. */
  visit(node: Expression, to?: Flow): void {
    switch (node.kind) {
      case 'reference':
        if (to) this.join(this.flowOf(node.variable), to);
        return;
      case 'call':
        return this.call(node, to);
      case 'if':
        this.visit(node.test);
        this.visit(node.consequent, to);
        return this.visit(node.alternative, to);
      case 'block':
        for (const statement of node.statements) {
          if (statement.kind === 'functions') this.functions(statement);
          else if (statement.kind !== 'let') this.visit(statement);
          else this.visit(statement.value, this.flowOf(statement.variable));
        }
        return this.visit(node.result, to);
      case 'labels':
        for (const { label, parameters } of node.handlers) this.labels.set(label, parameters);
        for (const { body } of [node, ...node.handlers]) this.visit(body, to);
        return;
      case 'jump':
        return this.pass(node.operands, this.labels.get(node.label)!);
      case 'try':
        throw new Error('a language with closures has no try');
      case 'assign':
        this.visit(node.value, this.flowOf(node.variable));
        break;
      case 'operation':
        for (const operand of node.operands) this.visit(operand, this.open);
        if (node.type === NEVER) return;
    }
    if (to) this.join(to, this.open);
  }
}

/** The function that a family's calls go to. It takes the closure first, and `families.ts` gives it its body. */
function applierFor(call: Call): Variable {
  const name = calleeOf(call)?.name ?? 'closure';
  const applier = new Variable(`call-${name}`);
  const parameters = [name, ...call.operands.map(() => 'operand')].map(
    (each) => new Variable(each),
  );
  applier.global = true;
  applier.definition = build.lambda(applier.name, parameters, build.constant(false));
  return applier;
}

/** Needs separate entries, and runs last before selection. */
export function findClosureFamilies(module: Module): void {
  const analysis = new FlowAnalysis();
  const { open, closures, calls } = analysis;
  analysis.visit(module.main.body, open);
  for (const variable of module.exports.values()) analysis.join(analysis.flowOf(variable), open);

  const families = new Map<Flow, { members: Lambda[]; applier?: Variable }>();
  for (const [lambda, flow] of closures) {
    const root = rootOf(flow);
    if (root === open) continue;
    if (!families.has(root)) families.set(root, { members: [] });
    families.get(root)!.members.push(lambda);
  }
  for (const [call, flow] of calls) {
    const family = families.get(rootOf(flow));
    if (!family || family.members.length > MOST_MEMBERS) continue;
    if (!family.applier) {
      module.appliers.push((family.applier = applierFor(call)));
      for (const member of family.members) member.applier = family.applier;
    }
    call.operands = [call.callee, ...call.operands];
    call.callee = build.reference(family.applier);
  }
}
