/** Making values. A block that is written in place is reduced there, with no evaluator. */
import * as kinds from '../../../runtime/boron/kinds.ts';
import { toText } from '../../../runtime/boron/printing.ts';
import { isText } from '../../../runtime/boron/types/strings.ts';
import { isWord } from '../../../runtime/boron/types/words.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { exportOfType, makesWords } from '../builtins.ts';
import { isSetWord, keyOf, type Node } from '../source.ts';
import * as types from '../types.ts';
import { isWithin } from '../types.ts';
import { blockCode } from './blocks.ts';
import type { Argument, Call } from './calls.ts';
import { callNative, type Form } from './natives.ts';
import { placeOf } from './resolution.ts';
import { lowerBlock, lowerReduction } from './sequences.ts';
import type { Unit } from './unit.ts';
import {
  after,
  boxedValue,
  constantValue,
  rawValue,
  reading,
  realOf,
  runtime,
  type Lowered,
} from './values.ts';
import { without } from './words.ts';

export const lowerTypeTest: Form = ({ args: [argument] }, { tests }) => {
  const value = argument.value(false);
  const type = types.typeOfKind(tests!);
  if (
    value.type !== 0 &&
    (!(value.type & type) || (types.isExactKind(tests!) && isWithin(value.type, type)))
  ) {
    return after(() => [value.emit('effect')], constantValue((value.type & type) !== 0));
  }
  return boxedValue(types.LOGIC, () =>
    tests === kinds.NONE
      ? reading('$0 === null', [value.emit('boxed')])
      : reading('$0 === $1', [runtime('kindOf', [value.emit('boxed')]), build.constant(tests)]),
  );
};

/** `make` or `to-…` of a type that is known. */
function made({ unit, origin }: Call, kind: number, argument: Argument, method: string): Lowered {
  const { program } = unit;
  const holdsCells =
    kind >= kinds.WORD && kind !== kinds.VECTOR && (kind <= kinds.OPTION || kind >= kinds.BLOCK);
  const value = argument.value(holdsCells || kind === kinds.COORD || kind === kinds.VEC3);
  if (holdsCells) program.lose(value);
  if (makesWords(kind) && value.type & types.TEXT) program.add('names');
  if (kind === kinds.SET_WORD) program.add('sets');
  if (kind === kinds.DOUBLE) {
    return rawValue(() =>
      isWithin(value.type, types.NUMBER)
        ? realOf(value)
        : runtime('toReal', [value.emit('boxed')], origin),
    );
  }
  if (kind === kinds.INT) {
    return boxedValue(value.type === types.CHAR ? types.SMALL : types.INT, () =>
      runtime(
        value.type === types.DOUBLE ? 'intOfReal' : 'toInt',
        [value.emit(value.type === types.DOUBLE ? 'raw' : 'boxed')],
        origin,
      ),
    );
  }
  const lacksMethod = kind === kinds.UNSET || kind >= kinds.FUNC;
  const type = lacksMethod
    ? types.UNSET
    : kind === kinds.CONTEXT
      ? types.FOREIGN_CONTEXT
      : types.typeOfKind(kind);
  return boxedValue(type | (kind === kinds.CHAR && value.type & types.TEXT ? types.NONE : 0), () =>
    runtime(method, [build.javascript(exportOfType(kind)), value.emit('boxed')], origin),
  );
}

export const lowerConversion: Form = (call, { converts }) =>
  made(call, converts!, call.args[0], 'convert');

/** The specification is bound only if something in it needs its words to be. */
function lowerContext({ unit, origin }: Call, node: Node, prototype: Lowered | undefined): Lowered {
  const { program, pass } = unit;
  const atoms = [
    ...new Map(node.items.filter(isSetWord).map(({ atom }) => [atom.key, atom])).values(),
  ];
  const fields = new Map(atoms.map(({ key }, position) => [key, position]));
  const methods = new Set<string>();
  node.items.forEach((item, at) => {
    const next = keyOf(node.items[at + 1]);
    if (isSetWord(item) && (next === 'func' || next === 'does')) methods.add(item.atom.key);
  });
  for (const key of fields.keys()) {
    program.addField(key);
    if (prototype) program.include(program.addedFields, key);
  }
  const context = new ir.Variable('context');
  const scope = {
    kind: 'context',
    node,
    fields,
    methods,
    isExact: !prototype,
    outer: unit.scope,
  } as const;
  unit.contexts.set(node, context);
  const body = unit.with({ scope }, () => lowerBlock(unit, node, true));
  unit.contexts.delete(node);
  const names = atoms.map(({ name }) => name).join(' ');
  return boxedValue(types.CONTEXT, () => {
    const layout = pass.constant(`layout ${names}`, 'layout', () =>
      runtime('layoutOf', [build.constant(names)]),
    );
    const start = prototype
      ? runtime('derivedContext', [prototype.emit('boxed'), layout], origin)
      : runtime('contextWith', [layout]);
    const binding = program.materialized.has(node)
      ? [
          runtime('bindToContext', [
            blockCode(unit, node, 'specification'),
            build.reference(context),
          ]),
        ]
      : [];
    return build.block(
      [build.bind(context, start), ...binding, body.emit('effect')],
      build.reference(context),
    );
  });
}

const make: Form = (call, native) => {
  const {
    unit,
    node,
    args: [prototype, from],
  } = call;
  const isNamed = isWord(node.items[prototype.index]) && from.index === prototype.index + 1;
  const builtin = isNamed ? placeOf(unit, node, prototype.index).builtin : undefined;
  if (builtin?.kind === 'datatype') {
    if (builtin.id === kinds.CONTEXT && from.block) {
      return lowerContext(call, from.block, undefined);
    }
    if (builtin.id !== kinds.CONTEXT && builtin.id !== kinds.PORT) {
      return made(call, builtin.id, from, 'makeOfType');
    }
    return callNative(call, without(native, 'names', 'sets'));
  }
  const value = prototype.value();
  if (from.block && isWithin(value.type, types.CONTEXT | types.NONE)) {
    return lowerContext(call, from.block, value);
  }
  // With a block, not even a datatype makes new words.
  return from.block ? callNative(call, without(native, 'names', 'sets')) : undefined;
};

/** For a function whose last argument is reduced. `name` is the runtime's variant that takes an array. */
function reducing(name: string, type: (unit: Unit) => ir.Type): Form {
  return ({ unit, args, origin }, native) => {
    const { block } = args.at(-1)!;
    if (!block) return undefined;
    const others = args.slice(0, -1).map((argument) => argument.value(false));
    const reduction = lowerReduction(unit, block, native.name !== 'format');
    if (native.name.startsWith('js-')) unit.noteCall(true);
    return boxedValue(type(unit), () =>
      runtime(name, [...others.map((value) => value.emit('boxed')), reduction.emit()], origin),
    );
  };
}

/** It gives what it is given, without losing sight of it. */
const probe: Form = ({ args: [argument] }) => {
  const value = argument.value();
  return boxedValue(types.union(value), () => runtime('probe', [value.emit('boxed')]));
};

const jsImport: Form = ({ unit: { pass }, node, args: [{ item, index }] }) => {
  if (!isText(item)) return undefined;
  const specifier = toText(item);
  if (!pass.javaScriptImports.has(specifier)) {
    pass.javaScriptImports.set(specifier, node.spanOf(index));
  }
  const module = (): ir.Expression =>
    runtime('unconverted', [build.reference(build.imported('*', specifier, 'module'))]);
  return boxedValue(types.OTHER, () => pass.constant(`import ${specifier}`, 'imported', module));
};

export const DATA_FORMS: Record<string, Form> = {
  make,
  context: (call) => call.args[0].block && lowerContext(call, call.args[0].block, undefined),
  probe,
  reduce: reducing('blockOf', () => types.BLOCK),
  format: reducing('formatValues', () => types.TEXT),
  'js-call': reducing('jsCallWith', ({ program }) => program.anything),
  'js-new': reducing('jsNewWith', () => types.OTHER),
  'js-import': jsImport,
};
