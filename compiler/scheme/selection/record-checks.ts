/**
 * Once a variable has passed a record's predicate or one of its accessors, the others need no check:
 * `(if (node? tree) (node-key tree) …)` reads `tree.key_`. V8 would drop the checks itself, but it
 * decides what to inline by the size of the code as it is written.
 */
import type { Expression, Module, Operation, Statement, Variable } from '../../ir/nodes.ts';
import { forEachChild, walkOwn } from '../../ir/traversal.ts';
import { SchemePrimitive } from '../primitives/index.ts';

/** The variable holds a record of the type. */
type Fact = [variable: Variable, type: Variable];

/** Only the latest are kept, so that a huge function takes linear time. */
const MOST_FACTS = 16;

const joined = (known: Fact[], more: Fact[]): Fact[] =>
  more.length === 0 ? known : [...known, ...more].slice(-MOST_FACTS);

const declarationOf = ({ primitive }: Operation): SchemePrimitive['declaration'] | undefined =>
  primitive instanceof SchemePrimitive ? primitive.declaration : undefined;

class CheckRemover {
  /** A continuation may define these again, with other values. */
  readonly redefinable = new Set<Variable>();

  private readonly unchecked = new Map<SchemePrimitive, SchemePrimitive>();

  private uncheckedFormOf(primitive: SchemePrimitive): SchemePrimitive {
    const { name, declaration } = primitive;
    if (!this.unchecked.has(primitive)) {
      this.unchecked.set(
        primitive,
        new SchemePrimitive(name, { ...declaration, code: declaration.uncheckedCode! }),
      );
    }
    return this.unchecked.get(primitive)!;
  }

  private factOf({ operands }: Operation): Fact[] {
    const [value, type] = [operands[0], operands.at(-1)!];
    if (value.kind !== 'reference' || type.kind !== 'reference') return [];
    const { variable } = value;
    const mayChange = variable.assigned || variable.imported || this.redefinable.has(variable);
    return mayChange ? [] : [[variable, type.variable]];
  }

  private factsIfTrue(test: Expression): Fact[] {
    if (test.kind === 'operation') return declarationOf(test)?.testsRecord ? this.factOf(test) : [];
    if (test.kind !== 'if') return [];
    const { alternative } = test;
    const isAnd = alternative.kind === 'constant' && alternative.value === false;
    return isAnd ? joined(this.factsIfTrue(test.test), this.factsIfTrue(test.consequent)) : [];
  }

  private access(node: Operation, known: Fact[]): Fact[] {
    const declaration = declarationOf(node);
    const facts = declaration?.uncheckedCode ? this.factOf(node) : [];
    if (facts.length === 0) return known;
    const [[variable, type]] = facts;
    if (!known.some((fact) => fact[0] === variable && fact[1] === type)) {
      return joined(known, facts);
    }
    node.primitive = this.uncheckedFormOf(node.primitive as SchemePrimitive);
    return known;
  }

  /** Gives what is known once the node has been evaluated. */
  visit(node: Statement, known: Fact[]): Fact[] {
    switch (node.kind) {
      case 'reference':
      case 'constant':
        return known;
      case 'block':
      case 'let':
        forEachChild(node, (child) => (known = this.visit(child, known)));
        return known;
      case 'if': {
        const tested = this.visit(node.test, known);
        this.visit(node.consequent, joined(tested, this.factsIfTrue(node.test)));
        this.visit(node.alternative, tested);
        return tested;
      }
      case 'operation':
      case 'call': {
        // No operand relies on another, since selection may write them in any order that looks the same.
        let after = known;
        forEachChild(node, (child) => {
          const facts = this.visit(child, known);
          if (facts !== known) {
            after = joined(
              after,
              facts.filter((fact) => !known.includes(fact)),
            );
          }
        });
        return node.kind === 'operation' ? this.access(node, after) : after;
      }
      default:
        forEachChild(node, (child) => this.visit(child, node.kind === 'functions' ? [] : known));
        return known;
    }
  }
}

export function removeRepeatedRecordChecks({ main, reentrant }: Module): void {
  const remover = new CheckRemover();
  if (reentrant) {
    walkOwn(main.body, (node) => node.kind === 'let' && remover.redefinable.add(node.variable));
  }
  remover.visit(main.body, []);
}
