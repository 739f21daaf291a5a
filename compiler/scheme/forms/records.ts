/** Each record type gets a constructor of its own in the output, so that its objects share a shape. */
import { camelCase } from '../../emit/names.ts';
import * as build from '../../ir/builders.ts';
import { NEVER, Variable, type Expression } from '../../ir/nodes.ts';
import { UNSPECIFIED } from '../../../runtime/scheme/values.ts';
import type { Body } from '../body.ts';
import { templateText, type Declaration } from '../primitives/declaration.ts';
import { SchemePrimitive } from '../primitives/index.ts';
import { nameOf, type Identifier, type List, type Syntax } from '../syntax.ts';
import * as T from '../types.ts';
import { Shape, type Forms } from './shapes.ts';

const SHAPE =
  '(define-record-type name (constructor field ...) predicate (field accessor modifier) ...)';

const RECORD = { name: 'record', type: T.RECORD };

type Operator = Omit<Declaration, 'takes'> & Partial<Declaration>;

const word = (name: string): string => camelCase(name).replaceAll('$', '_');
const isFalse = (syntax: Syntax): boolean => syntax.kind === 'literal' && syntax.value === false;

/** The underscore keeps a field apart from `car`, `flonum`, `print` and the like. */
function propertyNames(fields: Identifier[]): string[] {
  const taken = new Set<string>();
  return fields.map(({ key }, index) => {
    const plain = `${word(nameOf(key))}_`;
    const property = taken.has(plain) ? plain + index : plain;
    taken.add(property);
    return property;
  });
}

function defineRecordType(body: Body, form: List): void {
  const { expander } = body;
  const shape = new Shape(expander, form, SHAPE);
  const [type, maker, tester, ...specs] = shape.operands(3);
  const typeName = shape.identifier(type);
  const shown = nameOf(typeName.key).replace(/^<(.+)>$/, '$1');
  const fields = specs.map((spec) =>
    spec.kind === 'identifier'
      ? [spec]
      : shape.items(spec, 1, 3).map((name) => shape.identifier(name)),
  );
  const names = fields.map(([name]) => name);
  const indexOf = (name: Identifier): number => names.findIndex(({ key }) => key === name.key);
  const repeated = names.find((name, index) => indexOf(name) !== index);
  if (repeated)
    expander.refuse('duplicate-name', `the field ${nameOf(repeated.key)} appears twice`, repeated);

  const properties = propertyNames(names);
  const className = `${word(shown).replace(/^[a-z]/, (letter) => letter.toUpperCase())}Record`;
  const stores = properties.map((property) => `this.${property} = ${property};`).join(' ');
  const fieldTexts = names.map(({ key }) => templateText(nameOf(key)));
  const operate = (name: string, declaration: Operator, operands: Expression[]): Expression =>
    build.operation(new SchemePrimitive(name, { takes: [], ...declaration }), operands);
  const code = `defineRecord(function ${className}(${properties}) { ${stores} }, ${templateText(shown)}, [${fieldTexts}])`;
  const constructor = body.hidden(className.replace(/Record$/, ''), () =>
    operate(shown, { gives: T.OTHER, code, timeless: true }, []),
  );
  const own = (): Expression => build.reference(constructor);
  body.define(typeName, () =>
    operate(shown, { gives: T.OTHER, code: 'recordTypeDescriptor($0)', timeless: true }, [own()]),
  );

  const descriptor = body.scope.bindings.get(typeName.key);
  if (descriptor?.kind === 'variable') expander.recordTypes.add(descriptor.variable);

  // These procedures have no origin: an error in one is shown where it is called.
  const defineProcedure = (
    name: Identifier,
    parameters: string[],
    declaration: Operator,
    operandsOf: (values: Expression[]) => Expression[],
  ): void =>
    body.define(name, () => {
      const variables = parameters.map((parameter) => new Variable(parameter));
      const action = operate(
        nameOf(name.key),
        declaration,
        operandsOf(build.references(variables)),
      );
      return build.closure(build.lambda(nameOf(name.key), variables, action));
    });

  if (!isFalse(maker)) {
    const [name, ...given] =
      maker.kind === 'identifier'
        ? [maker, ...names]
        : shape.items(maker, 1).map((each) => shape.identifier(each));
    shape.distinct(given);
    const stranger = given.find((each) => indexOf(each) < 0);
    if (stranger)
      expander.refuse('bad-form', `${nameOf(stranger.key)} is not a field of ${shown}`, stranger);
    const making = {
      gives: T.RECORD,
      code: `new $0(${build.placeholders(names.length, 1)})`,
      timeless: true,
    };
    defineProcedure(
      name,
      given.map(({ key }) => nameOf(key)),
      making,
      (values) => [
        own(),
        ...names.map(
          (_, index) =>
            values[given.findIndex((each) => indexOf(each) === index)] ??
            build.constant(UNSPECIFIED),
        ),
      ],
    );
  }
  const withType = (values: Expression[]): Expression[] => [values[0], own(), ...values.slice(1)];
  if (!isFalse(tester)) {
    const testing = {
      gives: T.BOOLEAN,
      code: '$0 instanceof $1',
      timeless: true,
      tests: { sometimes: T.RECORD, always: NEVER },
    };
    defineProcedure(shape.identifier(tester), ['value'], testing, withType);
  }
  fields.forEach(([, accessor, modifier], index) => {
    const checked = (access: string): string =>
      `$0.constructor === $1 ? ${access} : notRecord($who, $1, $0)`;
    const field = `$0.${properties[index]}`;
    if (accessor)
      defineProcedure(
        accessor,
        [shown],
        { takes: [RECORD], gives: T.ANY, code: checked(field) },
        withType,
      );
    if (modifier)
      defineProcedure(
        modifier,
        [shown, 'value'],
        { takes: [RECORD], gives: T.UNSPECIFIED, code: checked(`${field} = $2`) },
        withType,
      );
  });
}

export const recordForms: Forms = { 'define-record-type': { define: defineRecordType } };
