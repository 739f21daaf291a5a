/** Chooses the JavaScript for each primitive from its operands' types, and boxes and unboxes. */
import type { Flonum } from '../../../runtime/scheme/numbers/flonum.ts';
import { UNSPECIFIED } from '../../../runtime/scheme/values.ts';
import * as build from '../../ir/builders.ts';
import {
  NEVER,
  UNKNOWN,
  type Call,
  type Expression,
  type If,
  type Label,
  type Lambda,
  type Module,
  type Operation,
  type Reference,
  type Statement,
  type Type,
  type Variable,
} from '../../ir/nodes.ts';
import { contains, isRemovable, knownTarget } from '../../ir/traversal.ts';
import { counted } from '../../source/diagnostics.ts';
import { templateText } from '../primitives/declaration.ts';
import { SchemePrimitive } from '../primitives/index.ts';
import * as T from '../types.ts';
import { ConstantPool } from './constants.ts';
import { makesComplexNumbers, selectInexact, usesFlonums } from './inexact.ts';
import { boxing, typeOf, unboxing } from './representations.ts';
import { Templates } from './templates.ts';

export interface SelectionOptions {
  optimize: boolean;
  /** The module is a whole program, and no other compiled code runs beside it. */
  closed: boolean;
  /** Keep general arithmetic out of line, for engines that interpret and have little memory. */
  compact: boolean;
  features: string[];
  /** Receives the constants, when the code is to run in this process. */
  literals?: unknown[] | undefined;
}

/** `who` is a template for the procedure's name. */
export function wrongCount(who: string, expected: string): string {
  return `wrongCount(${who}, '${expected}', arguments.length - 1)`;
}

type Wanted = 'boxed' | 'unboxed' | 'test';

export class Selector {
  /** Whether to try flonums first where types leave the question open. */
  speculates: boolean;
  /** Complex numbers are more than a rare result of a root. */
  readonly expectsComplex: boolean;
  /** Code in a function or a loop. */
  hot = false;
  private readonly constants: ConstantPool;
  private readonly labels = new Map<Label, Variable[]>();
  private readonly templates: Templates;

  constructor(
    module: Module,
    private readonly options: SelectionOptions,
  ) {
    const { body } = module.main;
    this.constants = new ConstantPool(module, options);
    this.speculates = options.optimize && !options.compact && usesFlonums(body);
    this.expectsComplex = this.speculates && makesComplexNumbers(body);
    const callsLibrary = contains(
      body,
      (node) => node.kind === 'reference' && node.variable.imported !== undefined,
    );
    const fixedOutput = options.closed && !callsLibrary && module.exports.size === 0;
    this.templates = new Templates(fixedOutput, options.features);
  }

  /** With `unboxed`, the node's type is inexact and its value is wanted bare. */
  select(node: Expression, unboxed = false): Expression {
    switch (node.kind) {
      case 'constant':
        if (unboxed && typeOf(node) === T.FLONUM) {
          return build.constant((node.value as Flonum).flonum);
        }
        return this.constants.expressionFor(node.value);
      case 'reference':
        return convert(checkedReference(node), node.type, node.variable.unboxed, unboxed);
      case 'assign': {
        const assignment = build.assign(
          node.variable,
          this.select(node.value, node.variable.unboxed),
        );
        return build.block([assignment], this.constants.expressionFor(UNSPECIFIED));
      }
      case 'operation':
        return this.operation(node, unboxed);
      case 'call':
        return this.call(node, unboxed);
      case 'if':
        return this.conditional(node, unboxed ? 'unboxed' : 'boxed');
      case 'block':
        return build.block(
          this.statements(node.statements),
          this.select(node.result, unboxed && node.type !== NEVER),
        );
      case 'labels': {
        for (const { label, parameters } of node.handlers) this.labels.set(label, parameters);
        const handlers = node.handlers.map((old) => ({
          ...old,
          body: this.select(old.body, unboxed),
        }));
        return build.labels(handlers, this.select(node.body, unboxed));
      }
      case 'jump':
        return build.jump(node.label, this.passed(node.operands, this.labels.get(node.label)!));
      case 'try':
        throw new Error('Scheme has no try');
    }
  }

  private passed(operands: Expression[], parameters: Variable[]): Expression[] {
    return operands.map((operand, index) => this.select(operand, parameters[index].unboxed));
  }

  private statements(statements: Statement[]): Statement[] {
    return statements.map((node) => {
      if (node.kind === 'let') {
        return build.bind(node.variable, this.select(node.value, node.variable.unboxed));
      }
      if (node.kind !== 'functions') return this.select(node);
      for (const { callable } of node.definitions) this.lambda(callable as Lambda);
      return node;
    });
  }

  private lambda(lambda: Lambda): void {
    const { hot } = this;
    this.hot = this.options.optimize && !this.options.compact;
    lambda.body = this.select(lambda.body, lambda.unboxedResult);
    this.hot = hot;
    if (lambda.entry !== 'escaping') return;
    const count = lambda.parameters.length;
    const code = `arguments.length !== ${count + 1} && ${wrongCount('$0', counted(count, 'argument'))}`;
    lambda.entryCheck = build.javascript(code, [build.constant(lambda.name)], lambda.origin);
  }

  /** A JavaScript boolean. */
  private test(node: Expression): Expression {
    if (node.kind === 'constant') return build.constant(node.value !== false);
    if (node.kind === 'if') return this.conditional(node, 'test');
    if (node.kind === 'block') {
      return build.block(this.statements(node.statements), this.test(node.result));
    }
    const value = this.select(node);
    return T.isWithin(typeOf(node), T.BOOLEAN)
      ? value
      : build.pureJavascript('$0 !== false', [value]);
  }

  private branch(node: Expression, wanted: Wanted): Expression {
    return wanted === 'test' ? this.test(node) : this.select(node, wanted === 'unboxed');
  }

  /** A branch that cannot be taken has no types, and must not be selected. */
  private conditional({ test, consequent, alternative }: If, wanted: Wanted): Expression {
    const type = typeOf(test);
    if (type & T.FALSE && type & ~T.FALSE) {
      return build.conditional(
        this.test(test),
        this.branch(consequent, wanted),
        this.branch(alternative, wanted),
      );
    }
    if (type === NEVER) return this.test(test);
    const effects = isRemovable(test) ? [] : [this.test(test)];
    return build.block(effects, this.branch(type === T.FALSE ? alternative : consequent, wanted));
  }

  private call(node: Call, unboxed: boolean): Expression {
    const { callee, operands, origin } = node;
    const target = knownTarget(node);
    if (target) {
      const call = build.call(callee, this.passed(operands, target.parameters), origin);
      return convert(call, node.type, target.unboxedResult, unboxed);
    }
    let procedure = this.select(callee);
    const type =
      callee.kind === 'reference' && callee.type === UNKNOWN
        ? callee.variable.type
        : typeOf(callee);
    if (!T.isWithin(type, T.PROCEDURE)) {
      // It is the call that fails, and an operand may leave before then.
      procedure = build.javascript(
        `typeof $0 === 'function' ? $0 : notProcedure.bind(null, $0)`,
        [procedure],
        origin,
      );
    }
    return build.call(
      procedure,
      operands.map((operand) => this.select(operand)),
      origin,
    );
  }

  /** The template for an operation on boxed operands, to be made part of another, where `$who` would not be it. */
  template(node: Operation, hot: boolean): string {
    const { code, name } = this.templates.select(node, hot);
    return code!.replaceAll('$who', () => templateText(name));
  }

  private operation(node: Operation, unboxed: boolean): Expression {
    const { primitive, origin } = node;
    if (!(primitive instanceof SchemePrimitive)) {
      return build.operation(
        primitive,
        node.operands.map((operand) => this.select(operand)),
        origin,
      );
    }
    if (primitive.tests && (node.type === T.TRUE || node.type === T.FALSE)) {
      const effects = node.operands.filter((operand) => !isRemovable(operand));
      return build.block(this.statements(effects), build.constant(node.type === T.TRUE));
    }
    const special = this.options.optimize && selectInexact(this, node, unboxed);
    if (special) return special;

    const chosen = this.templates.select(node, this.hot);
    const operands = node.operands.slice();
    for (let at = 0; at < operands.length; at++) {
      const isUnused = operands[at].kind === 'constant' && !usesOperand(chosen.code!, at);
      const isBare = primitive.stores?.[at]?.unboxed;
      operands[at] = isUnused ? build.constant(0) : this.select(operands[at], isBare);
    }
    const { declaration } = primitive;
    const selected = build.operation(chosen, operands, origin);
    if (declaration.gives === T.UNSPECIFIED) {
      return build.block([selected], this.constants.expressionFor(UNSPECIFIED));
    }
    const isBare = declaration.unboxed ?? primitive.loads?.unboxed ?? false;
    return convert(selected, typeOf(node), isBare, unboxed);
  }
}

const usesOperand = (code: string, at: number): boolean =>
  code.includes(`$${at}`) || code.includes('$all');

function checkedReference({ variable, origin }: Reference): Expression {
  const value = build.reference(variable);
  if (!variable.early) return value;
  return build.javascript(
    '$0 ?? uninitialized($1)',
    [value, build.constant(variable.name)],
    origin,
  );
}

function convert(
  value: Expression,
  type: Type,
  isUnboxed: boolean,
  wantUnboxed: boolean,
): Expression {
  if (isUnboxed === wantUnboxed || type === NEVER) return value;
  return build.pureJavascript(wantUnboxed ? unboxing(type) : boxing(type), [value]);
}

export function selectModule(module: Module, options: SelectionOptions): void {
  module.main.body = new Selector(module, options).select(module.main.body);
}
