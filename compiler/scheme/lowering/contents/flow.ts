/**
 * Finds the vectors whose every use is in sight, by unification, after Steensgaard, "Points-to
 * analysis in almost linear time" (1996). Values that may meet in a variable, a record's field or a
 * vector are in one class. A class is open once any of its values comes from, or goes to, code or
 * data that this analysis does not follow, such as a list or an unknown procedure.
 */
import type {
  Expression,
  If,
  Label,
  Lambda,
  Module,
  Operation,
  Statement,
  Variable,
} from '../../../ir/nodes.ts';
import { boundBy, forEachChild, knownTarget, walk } from '../../../ir/traversal.ts';
import type { Declaration, RecordField } from '../../primitives/declaration.ts';
import { PRIMITIVES, SchemePrimitive } from '../../primitives/index.ts';
import { ANY, VECTOR } from '../../types.ts';

export class ValueClass {
  private parent: ValueClass | undefined = undefined;
  /** The class of the items of its vectors. */
  private itemClass: ValueClass | undefined = undefined;
  private opened = false;

  get root(): ValueClass {
    let root: ValueClass = this.parent ?? this;
    while (root.parent) root = root.parent;
    if (this.parent) this.parent = root;
    return root;
  }

  get isOpen(): boolean {
    return this.root.opened;
  }

  /** Undefined if nothing treats its values as vectors. */
  get knownItems(): ValueClass | undefined {
    return this.root.itemClass?.root;
  }

  get items(): ValueClass {
    const { root } = this;
    root.itemClass ??= new ValueClass();
    if (root.opened) root.itemClass.open();
    return root.itemClass;
  }

  open(): this {
    let next: ValueClass | undefined = this.root;
    for (; next && !next.opened; next = next.knownItems) next.opened = true;
    return this;
  }

  /** Undefined stands for a value that is no vector. */
  join(other: ValueClass | undefined): this {
    let kept: ValueClass | undefined = this.root;
    for (let merged = other?.root; kept && merged && kept !== merged;) {
      if (kept.opened) merged.open();
      else if (merged.opened) kept.open();
      merged.parent = kept;
      kept.itemClass ??= merged.itemClass;
      [kept, merged] = [kept.knownItems, merged.itemClass?.root];
    }
    return this;
  }
}

export const declarationOf = ({ primitive }: Operation): Declaration | undefined =>
  primitive instanceof SchemePrimitive ? primitive.declaration : undefined;

function memoized<Key>(table: Map<Key, ValueClass>, key: Key): ValueClass {
  let found = table.get(key);
  if (!found) table.set(key, (found = new ValueClass()));
  return found;
}

export class VectorFlow {
  /** The class of the vector that each operation makes or uses. */
  readonly subjects = new Map<Operation, ValueClass>();
  private readonly holders = new Map<Variable | Lambda | RecordField, ValueClass>();
  private readonly labels = new Map<Label, Variable[]>();
  private readonly bound = new Set<Variable>();
  /** The variables that have failed `vector?` on the way here. */
  private readonly notVectors = new Set<Variable>();

  /** Only `fields` are followed. */
  constructor(
    private readonly module: Module,
    private readonly fields: Set<RecordField>,
  ) {
    walk(module.main.body, (node) => {
      for (const variable of boundBy(node)) this.bound.add(variable);
    });
    for (const variable of module.exports.values()) this.classOf(variable).open();
    this.visit(module.main.body)?.open();
  }

  classOf(holder: Variable | Lambda | RecordField): ValueClass {
    return memoized(this.holders, holder);
  }

  private variable(variable: Variable): ValueClass {
    const found = this.classOf(variable);
    return this.bound.has(variable) ? found : found.open();
  }

  private either(branches: (ValueClass | undefined)[]): ValueClass | undefined {
    return branches.reduce((all, branch) => all?.join(branch) ?? branch, undefined);
  }

  private pass(operands: Expression[], parameters: Variable[]): undefined {
    operands.forEach((operand, at) => this.variable(parameters[at]).join(this.visit(operand)));
  }

  private unknown(node: Statement): ValueClass {
    forEachChild(node, (child) => this.visit(child)?.open());
    for (const variable of boundBy(node)) this.variable(variable).open();
    return new ValueClass().open();
  }

  private visit(node: Statement): ValueClass | undefined {
    switch (node.kind) {
      case 'constant':
        return Array.isArray(node.value) ? new ValueClass().open() : undefined;
      case 'reference':
        return this.notVectors.has(node.variable) ? undefined : this.variable(node.variable);
      case 'let':
      case 'assign':
        return void this.variable(node.variable).join(this.visit(node.value));
      case 'functions':
        for (const { callable } of node.definitions) this.lambda(callable as Lambda);
        return undefined;
      case 'block':
        for (const statement of node.statements) this.visit(statement);
        return this.visit(node.result);
      case 'if':
        return this.conditional(node);
      case 'labels':
        for (const { label, parameters } of node.handlers) this.labels.set(label, parameters);
        return this.either([node, ...node.handlers].map(({ body }) => this.visit(body)));
      case 'jump':
        return this.pass(node.operands, this.labels.get(node.label)!);
      case 'call': {
        const target = knownTarget(node);
        if (!target) return this.unknown(node);
        this.pass(node.operands, target.parameters);
        return this.classOf(target);
      }
      case 'operation':
        return this.operation(node);
      case 'try':
        return this.unknown(node);
    }
  }

  private lambda(lambda: Lambda): void {
    const result = this.classOf(lambda).join(this.visit(lambda.body));
    if (lambda.entry === 'known') return;
    result.open();
    for (const parameter of lambda.parameters) this.variable(parameter).open();
  }

  /** The error in `(unless (vector? v) (error "not a vector" v))` lets no vector out. */
  private conditional({ test, consequent, alternative }: If): ValueClass | undefined {
    this.visit(test);
    const first = this.visit(consequent);
    const tested =
      test.kind === 'operation' && test.primitive === PRIMITIVES.get('vector?') && test.operands[0];
    const variable = tested && tested.kind === 'reference' && tested.variable;
    const isExcluded =
      variable &&
      !variable.assigned &&
      !(variable.global && this.module.reentrant) &&
      !this.notVectors.has(variable);
    if (isExcluded) this.notVectors.add(variable);
    const second = this.visit(alternative);
    if (isExcluded) this.notVectors.delete(variable);
    return this.either([first, second]);
  }

  /** An operand that has no role may be kept anywhere, if only by the error that it causes. */
  private operation(node: Operation): ValueClass | undefined {
    const { vectors, fields, tests } = declarationOf(node) ?? {};
    const subject = vectors && memoized(this.subjects, node);
    node.operands.forEach((operand, at) => {
      const value = this.visit(operand);
      const role = vectors?.roles[at] ?? vectors?.rest;
      const field = fields?.stored?.[at];
      if (role === 'vector' || role === 'shown') subject!.join(value);
      else if (role === 'item') subject!.items.join(value);
      else if (field && this.fields.has(field)) this.classOf(field).join(value);
      else if (!tests) value?.open();
    });
    if (fields?.loaded && this.fields.has(fields.loaded)) return this.classOf(fields.loaded);
    if (vectors?.gives === 'list') subject!.items.open();
    if (vectors?.gives === 'vector') return subject;
    if (vectors?.gives === 'item') return subject!.items;
    return mayGiveVector(node) ? new ValueClass().open() : undefined;
  }
}

function mayGiveVector({ primitive, operands }: Operation): boolean {
  return (primitive.resultType(operands.map(() => ANY)) & VECTOR) !== 0;
}
