/** Each record type gets a constructor of its own in the output, so that its objects share a shape. */
import { UNSPECIFIED } from '../../../runtime/scheme/values.ts';
import { camelCase } from '../../emit/names.ts';
import * as build from '../../ir/builders.ts';
import { NEVER, Variable, type Expression } from '../../ir/nodes.ts';
import type { Body } from '../body.ts';
import { templateText, type Declaration } from '../primitives/declaration.ts';
import { PROCEDURE } from '../lamblisp/operators.ts';
import { SchemePrimitive } from '../primitives/index.ts';
import { nameOf, type Identifier, type List, type Syntax } from '../syntax.ts';
import * as T from '../types.ts';
import { Shape, type Forms } from './shapes.ts';

const SHAPE =
  '(define-record-type name (constructor field ...) predicate (field accessor modifier) ...)';

const RECORD = { name: 'record', type: T.RECORD };

const word = (name: string): string => camelCase(name).replaceAll('$', '_');
const isFalse = (syntax: Syntax): boolean => syntax.kind === 'literal' && syntax.value === false;

function operate(name: string, declaration: Declaration, operands: Expression[]): Expression {
  return build.operation(new SchemePrimitive(name, declaration), operands);
}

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

/** Adds the definitions of one record type to a body. */
class RecordDefiner {
  private readonly name: string;
  private readonly properties: string[];
  /** It holds the JavaScript constructor. */
  private readonly type: Variable;

  constructor(
    private readonly body: Body,
    typeName: Identifier,
    private readonly fields: Identifier[],
  ) {
    const name = (this.name = nameOf(typeName.key).replace(/^<(.+)>$/, '$1'));
    const properties = (this.properties = propertyNames(fields));
    const className = word(name).replace(/^[a-z]/, (letter) => letter.toUpperCase());
    const stores = properties.map((property) => `this.${property} = ${property};`).join(' ');
    const constructor = `function ${className}Record(${properties}) { ${stores} }`;
    const fieldTexts = fields.map(({ key }) => templateText(nameOf(key)));
    const making = (code: string): Declaration => ({
      takes: [],
      gives: T.OTHER,
      code,
      timeless: true,
    });
    const definition = making(
      `defineRecord(${constructor}, ${templateText(name)}, [${fieldTexts}])`,
    );

    this.type = body.hidden(className, () => operate(name, definition, []));
    body.define(typeName, () =>
      operate(name, making('recordTypeDescriptor($0)'), [build.reference(this.type)]),
    );
    const descriptor = body.scope.bindings.get(typeName.key);
    if (descriptor?.kind === 'variable') body.expander.recordTypes.add(descriptor.variable);
  }

  /**
   * The code's operands are the parameters, and then the type. These procedures have no origin, so
   * an error in one is shown where it is called.
   */
  private procedure(
    name: Identifier,
    parameters: string[],
    declaration: Declaration,
    constants: unknown[] = [],
  ): void {
    this.body.define(
      name,
      () => {
        const variables = parameters.map((parameter) => new Variable(parameter));
        const operands = [
          ...build.references([...variables, this.type]),
          ...constants.map(build.constant),
        ];
        const action = operate(nameOf(name.key), declaration, operands);
        return build.closure(build.lambda(nameOf(name.key), variables, action));
      },
      PROCEDURE,
    );
  }

  maker(name: Identifier, given: Identifier[]): void {
    const stranger = given.find((each) => !this.fields.some(({ key }) => key === each.key));
    if (stranger) {
      this.body.expander.refuse(
        'bad-form',
        `${nameOf(stranger.key)} is not a field of ${this.name}`,
        stranger,
      );
    }
    const values = this.fields.map(({ key }) => {
      const at = given.findIndex((each) => each.key === key);
      return `$${at < 0 ? given.length + 1 : at}`;
    });
    const declaration = {
      takes: [],
      gives: T.RECORD,
      code: `new $${given.length}(${values})`,
      timeless: true,
    };
    this.procedure(
      name,
      given.map(({ key }) => nameOf(key)),
      declaration,
      [UNSPECIFIED],
    );
  }

  predicate(name: Identifier): void {
    const tests = { sometimes: T.RECORD, always: NEVER };
    this.procedure(name, ['value'], {
      takes: [],
      gives: T.BOOLEAN,
      code: '$0 instanceof $1',
      timeless: true,
      tests,
      testsRecord: true,
    });
  }

  accessor(name: Identifier, index: number): void {
    const uncheckedCode = `$0.${this.properties[index]}`;
    this.procedure(name, [this.name], {
      takes: [RECORD],
      gives: T.ANY,
      code: `$0.constructor === $1 ? ${uncheckedCode} : notRecord($who, $1, $0)`,
      uncheckedCode,
      repeatable: true,
    });
  }

  modifier(name: Identifier, index: number): void {
    const uncheckedCode = `$0.${this.properties[index]} = $1`;
    this.procedure(name, [this.name, 'value'], {
      takes: [RECORD],
      gives: T.UNSPECIFIED,
      code: `$0.constructor === $2 ? ${uncheckedCode} : notRecord($who, $2, $0)`,
      uncheckedCode,
    });
  }
}

function defineRecordType(body: Body, form: List): void {
  const shape = new Shape(body.expander, form, SHAPE);
  const namesIn = (syntax: Syntax, most?: number): Identifier[] =>
    syntax.kind === 'identifier'
      ? [syntax]
      : shape.items(syntax, 1, most).map((name) => shape.identifier(name));
  const [type, maker, predicate, ...rest] = shape.operands(3);
  const specs = rest.map((spec) => namesIn(spec, 3));
  const fields = specs.map(([name]) => name);
  shape.distinct(fields);

  const definer = new RecordDefiner(body, shape.identifier(type), fields);
  if (!isFalse(maker)) {
    const [name, ...given] = namesIn(maker);
    shape.distinct(given);
    definer.maker(name, maker.kind === 'identifier' ? fields : given);
  }
  if (!isFalse(predicate)) definer.predicate(shape.identifier(predicate));
  specs.forEach(([, accessor, modifier], index) => {
    if (accessor) definer.accessor(accessor, index);
    if (modifier) definer.modifier(modifier, index);
  });
}

export const recordForms: Forms = { 'define-record-type': { define: defineRecordType } };
