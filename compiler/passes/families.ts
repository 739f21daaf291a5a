/**
 * Defunctionalisation, after Reynolds, "Definitional interpreters for higher-order programming languages" (1972), of
 * the families that `closure-flow.ts` finds. A closure is a record of a tag and its free variables, and the family's
 * **applier** chooses a body by the tag:
 *
 *   { tag: 1, a: k, b: n }        function callK(k, v) { if (k.tag === 0) return v; return callK(k.a, v + k.b); }
 *
 * A record is smaller than a function and its context, and the applier's tail calls can become a loop.
 */
import * as build from '../ir/builders.ts';
import { Copier } from '../ir/copying.ts';
import type { Expression, Lambda, Module, Operation, Variable } from '../ir/nodes.ts';
import { sizeOf } from '../ir/traversal.ts';

/** With more to hold, the last field is an array. */
const FIELDS = ['a', 'b', 'c', 'd', 'e', 'f'];
/** In nodes. A larger body stays a function, which the applier calls. */
const LARGEST_MERGED = 200;

interface Member {
  self: Variable;
  lambda: Lambda;
  free: Variable[];
  /** Its code waits until the other members are known, since all their records have the same fields. */
  record: Operation;
}

function fieldOf(closure: Variable, at: number, count: number): Expression {
  const last = FIELDS.length - 1;
  const isPacked = count > FIELDS.length && at >= last;
  const code = isPacked ? `$0.${FIELDS[last]}[${at - last}]` : `$0.${FIELDS[at]}`;
  return build.pureJavascript(code, [build.reference(closure)]);
}

function recordCode(tag: number | undefined, count: number, fields: number): string {
  const operands = Array.from({ length: count }, (_, at) => `$${at}`);
  if (count > FIELDS.length) operands.push(`[${operands.splice(FIELDS.length - 1)}]`);
  const parts = FIELDS.slice(0, fields).map((field, at) => `${field}: ${operands[at] ?? 0}`);
  return `({ ${tag === undefined ? parts : [`tag: ${tag}`, ...parts]} })`;
}

export class Families {
  private readonly members: Map<Variable, Member[]>;

  constructor(private readonly module: Module) {
    this.members = new Map(module.appliers.map((applier) => [applier, []]));
  }

  /** Takes a closure, and gives the expression that makes its record. */
  add(self: Variable, lambda: Lambda, free: Variable[]): Expression {
    const record = build.pureJavascript('', build.references(free));
    this.members.get(lambda.applier!)!.push({ self, lambda, free, record });
    return record;
  }

  /** The member's body, for the applier's parameters. */
  private bodyOf({ self, lambda, free }: Member, given: Variable[]): Expression {
    const closure = self.global ? build.copyOf(self) : self;
    const fields = free.map((each, at) => build.bind(each, fieldOf(closure, at, free.length)));
    const parameters = [closure, ...lambda.parameters];
    const body = build.block(fields, lambda.body);
    const own = new Copier().lambda(build.lambda(lambda.name, parameters, body, lambda.origin));
    if (sizeOf(own.body, LARGEST_MERGED) <= LARGEST_MERGED) {
      const bindings = own.parameters.map((each, at) =>
        build.bind(each, build.reference(given[at])),
      );
      return build.block(bindings, own.body);
    }
    const variable = build.copyOf(self);
    variable.global = true;
    variable.definition = own;
    this.module.functions.push({ variable, lambda: own });
    return build.call(build.reference(variable), build.references(given));
  }

  /** Adds the appliers to the module. */
  finish(): void {
    // A body may make any family's record, so all have their code before a body is copied.
    for (const members of this.members.values()) {
      const fields = Math.max(0, ...members.map(({ free }) => free.length));
      members.forEach(({ record, free }, tag) => {
        const code = recordCode(members.length > 1 ? tag : undefined, free.length, fields);
        record.primitive = build.pureJavascript(code).primitive;
      });
    }
    for (const [variable, members] of this.members) {
      const lambda = variable.definition as Lambda;
      const choose = (from: number, to: number): Expression => {
        if (to - from === 1) return this.bodyOf(members[from], lambda.parameters);
        const middle = (from + to) >> 1;
        const test = build.pureJavascript(`$0.tag < ${middle}`, [
          build.reference(lambda.parameters[0]),
        ]);
        return build.conditional(test, choose(from, middle), choose(middle, to));
      };
      // Selection may have found that none of them is ever made.
      if (members.length > 0) lambda.body = choose(0, members.length);
      this.module.functions.push({ variable, lambda });
    }
  }
}
