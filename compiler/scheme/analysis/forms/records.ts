import { UNSPECIFIED, type Value } from '../../../../runtime/scheme/values.ts';
import * as build from '../../../ir/builders.ts';
import { Variable, type Expression, type Primitive } from '../../../ir/nodes.ts';
import { RecordPrimitives } from '../../primitives/records.ts';
import { bindEachOther, type Identifier, type List, type Syntax } from '../../syntax/objects.ts';
import { ownBinding } from '../bindings.ts';
import type { Body } from '../body.ts';
import { Shape, type Forms } from './shapes.ts';

const SHAPE =
  '(define-record-type name (constructor field ...) predicate (field accessor modifier) ...)';

const isFalse = (syntax: Syntax): boolean => syntax.kind === 'literal' && syntax.value === false;

/** Adds the definitions of one record type to a body. */
class RecordDefiner {
  private readonly name: string;
  private readonly primitives: RecordPrimitives;
  private readonly type: Variable;

  constructor(
    private readonly body: Body,
    typeName: Identifier,
    private readonly fields: Identifier[],
  ) {
    const { expander, environment } = body;
    this.name = typeName.name.replace(/^<(.+)>$/, '$1');
    const primitives = new RecordPrimitives(
      this.name,
      fields.map(({ name }) => name),
    );
    this.primitives = primitives;
    this.type = body.hidden(primitives.className, () =>
      build.operation(primitives.definition(), []),
    );
    const descriptor = (): Expression =>
      build.operation(primitives.descriptor(), [build.reference(this.type)]);
    body.define(typeName, descriptor, 'type');
    const binding = ownBinding(typeName);
    if (binding?.kind === 'variable') expander.definitions.recordTypes.add(binding.variable);
    for (const field of fields) expander.references?.define(field, field, 'field', environment);
  }

  /** These procedures have no origin, so an error in one is shown where it is called. */
  private procedure(
    name: Identifier,
    parameters: string[],
    primitive: Primitive,
    constants: unknown[] = [],
  ): void {
    const value = (): Expression => {
      const variables = parameters.map((parameter) => new Variable(parameter));
      const operands = [
        ...build.references([...variables, this.type]),
        ...constants.map(build.constant),
      ];
      return build.closure(
        build.lambda(name.name, variables, build.operation(primitive, operands)),
      );
    };
    this.body.define(name, value, 'function');
  }

  maker(name: Identifier, given: Identifier[]): void {
    const { faults, references } = this.body.expander;
    for (const each of given) {
      const field = this.fields.find((field) => bindEachOther(field, each));
      if (field) references?.refer(each, field);
      else faults.error('bad-form', `${each.name} is not a field of ${this.name}`, each);
    }
    const fills: Value[] = [];
    const sources = this.fields.map((field) => {
      const at = given.findIndex((each) => bindEachOther(field, each));
      return at >= 0 ? at : given.length + fills.push(UNSPECIFIED);
    });
    const primitive = this.primitives.maker(name.name, sources, given.length);
    this.procedure(
      name,
      given.map((each) => each.name),
      primitive,
      fills,
    );
  }

  predicate(name: Identifier): void {
    this.procedure(name, ['value'], this.primitives.predicate(name.name));
  }

  accessor(name: Identifier, field: number): void {
    this.procedure(name, [this.name], this.primitives.accessor(name.name, field));
  }

  modifier(name: Identifier, field: number): void {
    this.procedure(name, [this.name, 'value'], this.primitives.modifier(name.name, field));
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
