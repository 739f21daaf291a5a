/** One instance as a JavaScript function, in the shared IR. */
import * as build from '../../ir/builders.ts';
import {
  Label,
  UNKNOWN,
  Variable,
  type Expression,
  type Lambda,
  type Statement,
} from '../../ir/nodes.ts';
import { forEachUse, isAtomic } from '../../ir/traversal.ts';
import * as ir from '../ir/builders.ts';
import { Register, Slot } from '../ir/nodes.ts';
import type * as Typed from '../ir/nodes.ts';
import { forEachStatement } from '../ir/traversal.ts';
import * as types from '../types/type.ts';
import { selectGrowth } from './arrays.ts';
import { selectCursor, type CursorCode } from './cursors.ts';
import { ExpressionSelector } from './expressions.ts';
import { fuse } from './forwarding.ts';
import { hasGather, isView } from './fusion.ts';
import { resultItem } from './intrinsics.ts';
import { boxedContents, itemOf, NOTHING, widened, type Item } from './items.ts';
import type { ModuleBuilder } from './module.ts';
import { Site } from './site.ts';

/** Each return recycles each array that the function owns, unless that comes to more than this. */
const MOST_RECYCLINGS = 1000;

type StatementOf<Kind> = Extract<Typed.Statement, { kind: Kind }>;

const sequence = (statements: Statement[], result: Expression = NOTHING): Expression => ({
  kind: 'block',
  type: UNKNOWN,
  statements,
  result,
});

const recycling = (owner: Variable): Expression =>
  build.javascript('recycle($0)', [build.reference(owner)]);

/** Whether the value is a loop that fills an array, and may take the memory of one of its own operands. */
function takesSpare(value: Typed.Expression): boolean {
  if (!ir.isOperation(value, 'fused') || value.operation.consumer !== 'elementwise') return false;
  return !value.operands.some(isView) && !hasGather(value.operation.formula);
}

/** `a = [a, x]`. */
function isGrowth(slot: Slot, value: Typed.Expression): value is Typed.Application {
  if (!ir.isOperation(value, 'array') || value.operands.length < 2) return false;
  const [first] = value.operands;
  return first.kind === 'read' && first.slot === slot;
}

class FunctionSelector {
  private readonly expressions: ExpressionSelector;
  private readonly labels = new Map<Typed.Label, Label>();
  private readonly cursors = new Map<Typed.Cursor, CursorCode>();
  private readonly exit = new Label('return');
  /** For each owner, the variable that has its own array, if it has one: the slot's, or for a part owner another. */
  private readonly owned = new Map<Slot, Variable>();
  private readonly recycledOnReturn: Slot[];
  /** Inside a `try`, a handler could see a slot if computing its new value failed half way. */
  private mayRecover = false;

  constructor(
    private readonly instance: Typed.Instance,
    private readonly module: ModuleBuilder,
  ) {
    this.expressions = new ExpressionSelector(module, instance.routine);
    const { owners, partOwners } = module.ownership.survey(instance);
    for (const slot of owners) this.owned.set(slot, this.expressions.variableOf(slot));
    for (const slot of partOwners) {
      this.owned.set(slot, this.expressions.variableOf(new Register(`own-${slot.name}`)));
    }
    let returns = 0;
    forEachStatement(instance.body, ({ kind }) => void (kind === 'return' && returns++));
    const recycles =
      this.owned.size * returns <= MOST_RECYCLINGS &&
      instance.routine.definition.name !== undefined;
    this.recycledOnReturn = recycles ? [...this.owned.keys()] : [];
  }

  private receive(operand: Slot | Typed.Temporary, type: types.Type): Variable {
    if (operand instanceof Slot) return this.expressions.variableOf(operand);
    const variable = new Variable(operand.name);
    this.expressions.temporaries.set(operand, itemOf(type, variable));
    return variable;
  }

  lambda(): Lambda {
    const { instance, expressions } = this;
    const { definition, code } = instance.routine;
    const parameters = code.operands.map((operand, at) =>
      this.receive(operand, instance.operands[at].type),
    );
    if (code.count) parameters.push(this.receive(code.count, types.INT));
    if (code.qualifiers) parameters.push(this.receive(code.qualifiers, types.STRUCT_OR_NULL));
    let body = this.block(instance.body);
    if (code.place) {
      const variable = new Variable('thrown');
      const place = code.place.map((part) => expressions.select(part).code);
      const rethrow = build.javascript('leavePlace(...$all)', [
        build.reference(variable),
        ...place,
      ]);
      body = build.attempt(body, { variable, body: rethrow });
    }
    const received = new Set(parameters);
    const declarations = [...expressions.variables.values()]
      .filter((variable) => !received.has(variable))
      .map((variable) => build.bind(variable, NOTHING));
    const result = new Variable('result');
    const handler = { label: this.exit, parameters: [result], body: build.reference(result) };
    return build.lambda(
      definition.name ?? 'top-level',
      parameters,
      sequence(declarations, build.labels([handler], body)),
    );
  }

  private block(nodes: Typed.Statement[]): Expression {
    const statements: Statement[] = [];
    for (const node of nodes) this.statement(node, statements);
    return sequence(statements);
  }

  private held(item: Item, name: string, statements: Statement[]): Item {
    if (isAtomic(item.code)) return { type: item.type, code: item.code };
    const variable = new Variable(name);
    statements.push(build.bind(variable, item.code));
    return itemOf(item.type, variable);
  }

  /** A new array for an owner, which recycles its old one as early as is safe, so that the new one can take its memory. */
  private replacement(slot: Slot, own: Variable, value: Typed.Expression): Expression {
    const { expressions, module, mayRecover } = this;
    const old = build.reference(own);
    if (!mayRecover && isGrowth(slot, value)) {
      const site = new Site(module, expressions.originOf(value.span), value.type);
      return selectGrowth(
        site,
        value.operands.map((item) => expressions.select(item)),
        old,
      );
    }
    const { code } = expressions.select(value);
    if (!mayRecover && takesSpare(value) && code.kind === 'call') {
      code.operands.push(old);
      return code;
    }
    let isRead = false;
    forEachUse(code, (used) => (isRead ||= used === expressions.variableOf(slot)));
    return mayRecover || isRead
      ? build.javascript('replacing($0, $1)', [old, code])
      : build.block([recycling(own)], code);
  }

  private write({ slot, value, form }: Typed.Write): Statement {
    const { expressions, module } = this;
    const variable = expressions.variableOf(slot);
    const own = this.owned.get(slot);
    const isNew = own && value && module.ownership.isNew(value);
    const assignment = build.assign(
      variable,
      isNew
        ? this.replacement(slot, own, value)
        : value
          ? widened(expressions.select(value), form)
          : NOTHING,
    );
    if (!own || own === variable) return assignment;
    return sequence([assignment, build.assign(own, isNew ? build.reference(variable) : NOTHING)]);
  }

  private receiveResults(
    { temporaries, types: results, value }: StatementOf<'receive'>,
    statements: Statement[],
  ): void {
    const all = this.held(this.expressions.select(value), 'results', statements).code;
    temporaries.forEach((temporary, at) => {
      const code = build.pureJavascript(`$0[${at}]`, [all]);
      const item = ir.isOperation(value, 'intrinsic')
        ? resultItem(value.operation.signature.results[at], code)
        : { type: results[at], code };
      this.expressions.temporaries.set(temporary, item);
    });
  }

  private returning({ values }: StatementOf<'return'>, statements: Statement[]): void {
    const { expressions, instance, recycledOnReturn } = this;
    const codes = values.map((value, at) =>
      widened(expressions.select(value), instance.results[at].type),
    );
    let code = codes.length > 1 ? build.arrayOf(codes) : (codes[0] ?? NOTHING);
    const dead = recycledOnReturn.filter(
      (slot) => !values.some((value) => value.kind === 'read' && value.slot === slot),
    );
    if (dead.length > 0) {
      code = this.held({ type: types.ANY, code }, 'result', statements).code;
      for (const slot of dead) statements.push(recycling(this.owned.get(slot)!));
    }
    statements.push(build.jump(this.exit, [code]));
  }

  private loop({ body }: Typed.Repeat): Statement {
    const { expressions } = this;
    const { mayRunAgain } = expressions;
    const label = new Label('loop');
    expressions.mayRunAgain = true;
    const turn = sequence([this.block(body), build.jump(label, [])]);
    expressions.mayRunAgain = mayRunAgain;
    return build.labels([{ label, parameters: [], body: turn }], build.jump(label, []));
  }

  private attempt({ body, thrown, rescue }: Typed.Try): Statement {
    const { mayRecover } = this;
    this.mayRecover = true;
    const tried = this.block(body);
    this.mayRecover = mayRecover;
    const variable = this.receive(thrown, types.OTHER);
    return build.attempt(tried, { variable, body: this.block(rescue) });
  }

  private statement(node: Typed.Statement, statements: Statement[]): unknown {
    const { expressions, module } = this;
    switch (node.kind) {
      case 'effect':
        return statements.push(expressions.select(node.value).code);
      case 'let': {
        const { temporary, value } = node;
        module.ownership.bind(temporary, value);
        return expressions.temporaries.set(
          temporary,
          this.held(expressions.select(value), temporary.name, statements),
        );
      }
      case 'receive':
        return this.receiveResults(node, statements);
      case 'write':
        return statements.push(this.write(node));
      case 'convert': {
        const variable = expressions.variableOf(node.slot);
        return statements.push(build.assign(variable, boxedContents(variable, node.from)));
      }
      case 'if': {
        const { test } = expressions.select(node.test);
        return statements.push(
          build.conditional(test!, this.block(node.then), this.block(node.otherwise)),
        );
      }
      case 'group':
        return node.body.forEach((inner) => this.statement(inner, statements));
      case 'labelled': {
        const label = new Label(node.label.name);
        this.labels.set(node.label, label);
        return statements.push(
          build.labels([{ label, parameters: [], body: NOTHING }], this.block(node.body)),
        );
      }
      case 'jump':
        return statements.push(build.jump(this.labels.get(node.label)!, []));
      case 'repeat':
        return statements.push(this.loop(node));
      case 'try':
        return statements.push(this.attempt(node));
      case 'protect':
        return statements.push(
          build.attempt(this.block(node.body), undefined, expressions.select(node.cleanup).code),
        );
      case 'return':
        return this.returning(node, statements);
      case 'open': {
        const site = new Site(module, expressions.originOf(node.span), node.item!);
        const cursor = selectCursor(
          site,
          node.cursor,
          node.operands.map((operand) => expressions.select(operand)),
        );
        this.cursors.set(node.cursor, cursor);
        return statements.push(...cursor.open);
      }
      case 'fetch': {
        const { before, isExhausted, item } = this.cursors.get(node.cursor)!.fetch();
        statements.push(
          ...before,
          build.conditional(isExhausted, this.block(node.exhausted), NOTHING),
        );
        return expressions.temporaries.set(node.item, item);
      }
      case 'step':
        return statements.push(...this.cursors.get(node.cursor)!.step());
    }
  }
}

export function selectInstance(instance: Typed.Instance, module: ModuleBuilder): Lambda {
  fuse(instance.body);
  return new FunctionSelector(instance, module).lambda();
}
