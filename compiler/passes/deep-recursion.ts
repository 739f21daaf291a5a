/**
 * A function whose only calls that may unwind are of itself does not unwind when its fuel is spent. It goes on in a
 * **deep form**: a loop that keeps the waiting calls in an array of its own.
 *
 *   (define (sum n) (if (= n 0) 0 (+ n (sum (- n 1)))))
 *
 *   for (; n !== 0; n--) stack[top++] = n;
 *   for (value = 0; top > 0; ) value = stack[--top] + value;
 *
 * That is the function's resumed form, with its resume functions as labels. It still unwinds after an error, for the
 * traceback's sake, so each call keeps a resume function that is empty and only has a position.
 */
import * as build from '../ir/builders.ts';
import { Copier } from '../ir/copying.ts';
import {
  Label,
  Variable,
  type Expression,
  type Handler,
  type Lambda,
  type Module,
  type Operation,
  type Reference,
  type Statement,
} from '../ir/nodes.ts';
import { calleeOf, replaceTails, sizeOf, tailsOf, walkOwn } from '../ir/traversal.ts';
import { branching } from './base-cases.ts';
import { pushedBy, Splitter } from './splitting.ts';

/** In nodes. */
const LARGEST_FUNCTION = 300;

const variableOf = (node: Expression): Variable => (node as Reference).variable;

/** A tree recursion is left out, since it is seldom deep. */
export function recursesOnlyOnItself(self: Variable, lambda: Lambda): boolean {
  if (!self.global || lambda.entry !== 'known' || !lambda.checksFuel) return false;
  if (sizeOf(lambda.body, LARGEST_FUNCTION) > LARGEST_FUNCTION) return false;
  const tails = tailsOf(lambda.body);
  let waits = false;
  let callsOthers = false;
  walkOwn(lambda.body, (node) => {
    if (node.kind !== 'call' || !node.unwinds) return;
    callsOthers ||= calleeOf(node) !== self;
    waits ||= !tails.has(node);
  });
  return waits && !callsOthers && branching(lambda.body, self) === 1;
}

class LoopBuilder {
  readonly stack = new Variable('stack');
  readonly top = Object.assign(new Variable('top'), { assigned: true });
  readonly limit = new Variable('limit');
  /** The resume functions that frames are pushed for. */
  readonly sites: Variable[] = [];
  /** How many slots a frame takes. */
  readonly size: number;
  /** Each function that the resumed code calls, and the label that it becomes. */
  private readonly labels = new Map<Variable, Label>();
  private readonly returning = new Label('returning');

  constructor(
    private readonly self: Variable,
    private readonly functions: Map<Variable, Lambda>,
  ) {
    const reached = new Set([self]);
    let slots = 0;
    for (const variable of reached) {
      walkOwn(functions.get(variable)!.body, (node) => {
        const [pushed, callee] = [pushedBy(node), calleeOf(node)!];
        if (pushed) {
          const site = variableOf(pushed[0]);
          if (!this.sites.includes(site)) this.sites.push(site);
          slots = Math.max(slots, pushed.length - 1);
          reached.add(site);
        } else if (functions.has(callee)) {
          if (!this.labels.has(callee)) this.labels.set(callee, new Label(callee.name));
          reached.add(callee);
        }
      });
    }
    this.size = Math.max(1, this.tagSlots + slots);
  }

  private get tagSlots(): number {
    return this.sites.length > 1 ? 1 : 0;
  }

  private slot(index: number, value?: Expression): Expression {
    const place = index === 0 ? '$0[$1]' : `$0[$1 + ${index}]`;
    const operands = build.references([this.stack, this.top]);
    return value
      ? build.javascript(`${place} = $2`, [...operands, value])
      : build.javascript(place, operands);
  }

  private moveTop(sign: '+' | '-'): Expression {
    const moved = build.javascript(`$0 ${sign} ${this.size}`, [build.reference(this.top)]);
    return build.assign(this.top, moved);
  }

  /** Every slot is filled, so that the array has no holes. */
  private push([site, ...saved]: Expression[]): Statement[] {
    const tag = this.tagSlots ? [build.constant(this.sites.indexOf(variableOf(site)))] : [];
    const values = [...tag, ...saved];
    while (values.length < this.size) values.push(build.constant(0));
    const origin = this.functions.get(variableOf(site))!.origin;
    return [
      build.javascript('$0 >= $1 && tooDeep()', build.references([this.top, this.limit]), origin),
      ...values.map((value, index) => this.slot(index, value)),
      this.moveTop('+'),
    ];
  }

  /** A copy of a function of the resumed form, with jumps for its calls and its results. */
  private converted(variable: Variable): Lambda {
    const copy = new Copier().lambda(this.functions.get(variable)!);
    walkOwn(copy.body, (node) => {
      if (node.kind !== 'block') return;
      node.statements = node.statements.flatMap((statement) => {
        const pushed = pushedBy(statement);
        return pushed ? this.push(pushed) : [statement];
      });
    });
    copy.body = replaceTails(copy.body, (tail) => {
      if (tail.kind === 'jump') return tail;
      const label = tail.kind === 'call' && this.labels.get(calleeOf(tail)!);
      return label ? build.jump(label, tail.operands) : build.jump(this.returning, [tail]);
    });
    return copy;
  }

  private handler(variable: Variable): Handler {
    const { parameters, body } = this.converted(variable);
    return { label: this.labels.get(variable)!, parameters, body };
  }

  /** Goes on in the caller whose frame has just been popped. */
  private resume(site: Variable, value: Variable): Expression {
    const label = this.labels.get(site);
    const code = label ? undefined : this.converted(site);
    const parameters =
      code?.parameters ??
      this.functions.get(site)!.parameters.map(({ name }) => new Variable(name));
    const statements: Statement[] = [build.bind(parameters[0], build.reference(value))];
    parameters.slice(1).forEach((parameter, index) => {
      // The array outlasts the loop, and must not keep anything alive.
      const at = this.tagSlots + index;
      statements.push(build.bind(parameter, this.slot(at)), this.slot(at, build.constant(0)));
    });
    return build.block(statements, code?.body ?? build.jump(label!, build.references(parameters)));
  }

  private returnHandler(): Handler {
    const value = new Variable('value');
    const callers = this.sites.map((site) => this.resume(site, value));
    const caller = callers.reduceRight((others, own, tag) =>
      build.conditional(build.javascript(`$0 === ${tag}`, [this.slot(0)]), own, others),
    );
    const body = build.conditional(
      build.javascript('$0 === 0', [build.reference(this.top)]),
      build.block(
        [build.javascript('giveBackStack($0)', [build.reference(this.stack)])],
        build.reference(value),
      ),
      build.block([this.moveTop('-')], caller),
    );
    return { label: this.returning, parameters: [value], body };
  }

  loop(parameters: Variable[]): Expression {
    const entry = this.handler(this.self);
    const others = [...this.labels.keys()].filter((variable) => variable !== this.self);
    const inner = [this.returnHandler(), ...others.map((variable) => this.handler(variable))];
    entry.body = build.labels(inner, entry.body);
    return build.labels([entry], build.jump(entry.label, build.references(parameters)));
  }
}

/** Gives the functions that the module must have too. */
export function addDeepForm(self: Variable, lambda: Lambda): Module['functions'] {
  const splitter = new Splitter(lambda, self, false);
  const resumed = build.lambda(
    self.name,
    lambda.parameters,
    splitter.resumed(lambda.body, undefined),
  );
  const builder = new LoopBuilder(self, new Map([[self, resumed], ...splitter.made]));
  const { stack, top, limit, sites, size } = builder;

  const variable = (lambda.deepForm = new Variable(`${self.name}-deeply`));
  variable.global = true;
  const parameters = lambda.parameters.map(({ name }) => new Variable(name));
  const thrown = new Variable('thrown');
  const abandon = build.javascript('abandonCalls(...$all)', [
    ...build.references([thrown, variable]),
    build.arrayOf(build.references(sites)),
    ...build.references([stack, top]),
    build.constant(size),
  ]);
  const body = build.block(
    [
      build.bind(stack, build.javascript('borrowStack()')),
      build.bind(limit, build.javascript(`callsLeft() * ${size}`)),
      build.bind(top, build.constant(0)),
    ],
    build.attempt(builder.loop(parameters), { variable: thrown, body: abandon }),
  );

  const positions = new Set(sites);
  walkOwn(lambda.body, (node) => {
    if (node.kind !== 'call' || !node.onUnwind) return;
    const saving = node.onUnwind as Operation;
    saving.operands = saving.operands.slice(0, 1);
    positions.add(variableOf(saving.operands[0]));
  });
  const empty = [...positions].map((site) => {
    const resume = build.lambda(site.name, [], build.constant(undefined));
    resume.entry = 'resume';
    resume.origin = splitter.made.get(site)!.origin;
    return { variable: site, lambda: resume };
  });
  return [{ variable, lambda: build.lambda(variable.name, parameters, body) }, ...empty];
}
