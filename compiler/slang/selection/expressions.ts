/** Chooses the JavaScript for each typed expression of one instance. */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Origin } from '../../ir/nodes.ts';
import type { Span } from '../../source/file.ts';
import type * as Typed from '../ir/nodes.ts';
import type { OperationOf } from '../ir/operations.ts';
import * as types from '../types/type.ts';
import {
  listOfIndices,
  selectArray,
  selectIndex,
  selectIntegerRange,
  selectNewArray,
  selectRange,
  selectSlice,
  selectStore,
} from './arrays.ts';
import { makeCallable } from './callables.ts';
import { selectFused } from './element-loops.ts';
import { selectIntrinsic } from './intrinsics.ts';
import {
  boxed,
  boxedContents,
  fromValue,
  itemOf,
  literal,
  NOTHING,
  runtimeName,
  truthValue,
  widened,
  type Item,
} from './items.ts';
import type { ModuleBuilder } from './module.ts';
import { selectAreDoubles, selectBinary, selectNotNull, selectUnary } from './operators.ts';
import { selectScalar } from './scalars.ts';
import { selectService } from './services.ts';
import { Site } from './site.ts';
import {
  selectField,
  selectQualifier,
  selectSetField,
  selectTypedef,
  structLiteral,
} from './structs.ts';

/** A variable of a function, which only statements assign. */
export function changing(name: string): Variable {
  return Object.assign(new Variable(name), { assigned: true, steady: true });
}

function checked(site: Site, name: string, code: Expression): Item {
  if (site.type === types.NEVER) return site.result('uninitialized($0)', build.constant(name));
  return site.result('$0 === undefined ? uninitialized($1) : $0', code, build.constant(name));
}

function selectCall(site: Site, instance: Typed.Instance, operands: Item[]): Item {
  const codes = operands.map((operand, at) =>
    widened(operand, instance.operands[at]?.type ?? types.ANY),
  );
  return {
    type: site.type,
    code: build.call(site.module.functionOf(instance), codes, site.origin),
  };
}

function selectFunction(
  { module }: Site,
  { instance, runsOnce }: OperationOf<'function'>,
): Expression {
  const code = module.functionOf(instance!);
  return runsOnce
    ? module.hoist(instance!.routine, 'load', () => build.pureJavascript('loadOnce($0)', [code]))
    : code;
}

export class ExpressionSelector {
  /** The function's own variables, for its slots and registers. */
  readonly variables = new Map<Typed.Slot | Typed.Register, Variable>();
  readonly temporaries = new Map<Typed.Temporary, Item>();
  /** The code that is being selected may run more than once. */
  mayRunAgain: boolean;

  constructor(
    readonly module: ModuleBuilder,
    private readonly routine: Typed.Routine,
  ) {
    this.mayRunAgain = routine.definition !== module.options.main;
  }

  variableOf(own: Typed.Slot | Typed.Register): Variable {
    if (!this.variables.has(own)) this.variables.set(own, changing(own.name));
    return this.variables.get(own)!;
  }

  originOf(span: Span): Origin | undefined {
    const { isGlue, definition } = this.routine;
    return isGlue ? undefined : { span, procedure: definition.name ?? '<top-level>' };
  }

  private constant({ type, value }: Typed.Constant): Item {
    if (type === types.CHAR && (value === 0 || value === 1)) {
      return truthValue(build.constant(value === 1));
    }
    if (typeof value !== 'bigint') return literal(type, value);
    const make = (): Expression => build.pureJavascript('big($0)', [build.constant(String(value))]);
    return { type, code: this.module.hoist(value, 'long', make) };
  }

  private choice({ type, operands }: Typed.Choice): Item {
    const [{ test }, a, b] = operands.map((operand) => this.select(operand));
    const code = build.conditional(test!, widened(a, type), widened(b, type));
    return {
      type,
      code,
      ...(a.test && b.test && { test: build.conditional(test!, a.test, b.test) }),
    };
  }

  private holding({ type, operands }: Typed.Application, temporaries: Typed.Temporary[]): Item {
    const statements = temporaries.map((temporary, at) => {
      const variable = new Variable(temporary.name);
      const item = this.select(operands[at]);
      this.module.ownership.bind(temporary, operands[at]);
      this.temporaries.set(temporary, itemOf(item.type, variable));
      return build.bind(variable, item.code);
    });
    return { type, code: build.block(statements, this.select(operands.at(-1)!).code) };
  }

  /** The operations on what lies outside the expression: variables, and what the linker supplies. */
  private place(
    site: Site,
    { operation }: Typed.Application,
    [operand]: Item[],
  ): Expression | undefined {
    const { module } = this;
    const { linker } = module;
    switch (operation.op) {
      case 'register':
        return build.reference(this.variableOf(operation.register));
      case 'set-register':
        return build.assign(this.variableOf(operation.register), operand.code);
      case 'contents':
        return boxedContents(this.variableOf(operation.slot), operation.form!);
      case 'global-contents': {
        // Even one that is set before any use of it may not be set yet.
        const variable = module.variable(operation.cell, operation.global.name);
        const isUnset = build.pureJavascript('$0 === undefined', [build.reference(variable)]);
        return build.conditional(isUnset, NOTHING, boxedContents(variable, operation.cell!.type));
      }
      case 'global': {
        const { global, cell } = operation;
        const code = build.reference(module.variable(cell, global.name));
        const isSet = site.type !== types.NEVER && !types.mayBe(cell!.type, types.UNSET);
        return isSet ? code : checked(site, global.name, code).code;
      }
      case 'set-global': {
        const { global, cell } = operation;
        return build.assign(
          module.variable(cell, global.name),
          operand ? widened(operand, cell!.type) : NOTHING,
        );
      }
      case 'function':
        return selectFunction(site, operation);
      case 'callable': {
        const { binding, instances } = operation;
        return instances
          ? makeCallable(module, binding, instances)
          : linker.callableOf!(binding, module);
      }
      case 'box':
        return linker.boxOf(operation.global, module);
      case 'box-contents':
        return fromValue(site.type, site.js('$0.value', linker.boxOf(operation.global, module)))
          .code;
      case 'modules':
        return build.arrayOf(linker.modulesOf(operation.binding, module));
      case 'library-export':
        return module.libraryExport(operation.library, operation.name);
      case 'late-text':
        return linker.lateText(operation.name, operation.scope, module);
      case 'scope':
        return linker.scopeOf!(operation.scope, module);
    }
  }

  private operation(site: Site, node: Typed.Application, operands: Item[]): Item {
    const { operation, type } = node;
    const [first, second] = operands;
    switch (operation.op) {
      case 'service':
        return selectService(site, operation.service, operands);
      case 'scalar':
        return selectScalar(operation.scalar, operands, site.origin);
      case 'fused':
        return selectFused(site, operation, operands, this.mayRunAgain);
      case 'binary':
        return selectBinary(site, operation.operator, first, second);
      case 'unary':
        return selectUnary(site, operation.form, first);
      case 'not-null':
        return selectNotNull(site, operation, first);
      case 'increment':
        return site.result(`increment($0, ${operation.operator}1)`, boxed(first));
      case 'matches':
        return truthValue(site.js('matchesCase(EQUAL, $0, $1)', boxed(first), boxed(second)));
      case 'truth':
        return truthValue(operation.isNegated ? build.not(site.testOf(first)) : site.testOf(first));
      case 'to-integer':
        return { type, code: site.integerOf(first) };
      case 'to-string':
        return { type, code: site.stringOf(first) };
      case 'text':
        return { type, code: site.textOf(first) };
      case 'forget':
      case 'address':
        return { type, code: boxed(first) };
      case 'assume':
        return fromValue(type, first.code);
      case 'dereference':
        return site.result(
          types.isWithin(type, types.ARRAYS) ? 'copyArray($0)' : 'dereference($0)',
          boxed(first),
        );
      case 'array':
        return selectArray(site, operation.isShared ?? false, operands);
      case 'list':
        return site.result('new List($0)', build.arrayOf(operands.map(boxed)));
      case 'make-array':
        return site.result('makeArray([$0, $1])', boxed(first), boxed(second));
      case 'new-array':
        return selectNewArray(site, operation.element, operands);
      case 'range':
        return selectRange(site, operation.isCounted, operands);
      case 'integer-range':
        return selectIntegerRange(site, operands);
      case 'indices':
        return { type, code: listOfIndices(operands) };
      case 'index':
        return selectIndex(site, operation.isListed, operands);
      case 'slice':
        return selectSlice(site, operation.isView ?? false, operands);
      case 'store':
        return { type, code: selectStore(site, operation.isListed, operands) };
      case 'are-arrays': {
        const name = types.RUNTIME_TYPES.get(operation.element);
        const tests = operands.map(
          (_, at) => `$${at} instanceof NdArray && $${at}.element === ${name}`,
        );
        return truthValue(
          build.pureJavascript(
            tests.join(' && '),
            operands.map(({ code }) => code),
          ),
        );
      }
      case 'are-doubles':
        return selectAreDoubles(operation.hasArray, operands);
      case 'spread':
        return { ...site.result('spread($0)', first.code), view: 'spread' };
      case 'struct':
        return { type, code: structLiteral(operation.names, operands.map(boxed)) };
      case 'typedef':
        return selectTypedef(site, operation);
      case 'field':
        return selectField(site, operation, first);
      case 'set-field':
        return { type, code: selectSetField(site, operation, operands) };
      case 'qualifier':
        return selectQualifier(site, operands);
      case 'intrinsic':
        return selectIntrinsic(site, operation, operands);
      case 'call':
        return selectCall(site, operation.instance!, operands);
      case 'abort':
        return {
          type,
          code: build.block(
            operands.slice(0, -1).map(({ code }) => code),
            operands.at(-1)!.code,
          ),
        };
      default:
        return { type, code: this.place(site, node, operands)! };
    }
  }

  select(node: Typed.Expression): Item {
    const { module } = this;
    switch (node.kind) {
      case 'constant':
        return this.constant(node);
      case 'data-type':
        return { type: node.type, code: runtimeName(node.name), isDataType: true };
      case 'temporary':
        return { ...this.temporaries.get(node.temporary)!, isNew: module.ownership.isNew(node) };
      case 'read': {
        const item = itemOf(node.type, this.variableOf(node.slot));
        if (!node.isChecked) return item;
        return checked(
          new Site(module, this.originOf(node.span), node.type),
          node.slot.name,
          item.code,
        );
      }
      case 'choice':
        return this.choice(node);
      case 'operation': {
        if (node.operation.op === 'holding') return this.holding(node, node.operation.temporaries);
        const site = new Site(module, this.originOf(node.span), node.type);
        const item = this.operation(
          site,
          node,
          node.operands.map((operand) => this.select(operand)),
        );
        return module.ownership.isNew(node) ? { ...item, isNew: true } : item;
      }
    }
  }
}
