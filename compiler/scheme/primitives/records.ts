/** Each record type gets a constructor of its own in the output, so that its objects share a shape. */
import { NEVER } from '../../ir/nodes.ts';
import * as T from '../types.ts';
import { templateText, type Declaration, type RecordField } from './declaration.ts';
import { SchemePrimitive } from './index.ts';
import { javaScriptName } from './javascript-names.ts';

const RECORD = { name: 'record', type: T.RECORD };

const word = (name: string): string => javaScriptName(name).replaceAll('$', '_');

/** The underscore keeps a field apart from `car`, `flonum`, `print` and the like. */
function propertyNames(fields: string[]): string[] {
  const taken = new Set<string>();
  return fields.map((field, index) => {
    const plain = `${word(field)}_`;
    const property = taken.has(plain) ? plain + index : plain;
    taken.add(property);
    return property;
  });
}

const making = (
  name: string,
  gives: number,
  code: string,
  fields: Declaration['fields'] = {},
): SchemePrimitive => new SchemePrimitive(name, { takes: [], gives, code, fields, timeless: true });

/** The operations of one record type. A procedure's operands are its arguments, and then what `definition` gave. */
export class RecordPrimitives {
  readonly className: string;
  private readonly properties: string[];
  private readonly fields: RecordField[];

  constructor(
    private readonly name: string,
    fields: string[],
  ) {
    this.fields = fields.map((field) => ({ name: field }));
    this.className = word(name).replace(/^[a-z]/, (letter) => letter.toUpperCase());
    this.properties = propertyNames(fields);
  }

  definition(): SchemePrimitive {
    const { name, properties } = this;
    const stores = properties.map((property) => `this.${property} = ${property};`).join(' ');
    const constructor = `function ${this.className}Record(${properties}) { ${stores} }`;
    const fields = this.fields.map((field) => templateText(field.name));
    return making(
      name,
      T.OTHER,
      `defineRecord(${constructor}, ${templateText(name)}, [${fields}])`,
      { defined: this.fields },
    );
  }

  descriptor(): SchemePrimitive {
    return making(this.name, T.OTHER, 'recordTypeDescriptor($0)');
  }

  /** `sources` has the operand for each field. The type is the operand after the `count` arguments. */
  maker(name: string, sources: number[], count: number): SchemePrimitive {
    const stored: (RecordField | undefined)[] = [];
    sources.forEach((at, field) => (stored[at] = this.fields[field]));
    const values = sources.map((at) => `$${at}`);
    return making(name, T.RECORD, `new $${count}(${values})`, { stored: Array.from(stored) });
  }

  predicate(name: string): SchemePrimitive {
    return new SchemePrimitive(name, {
      takes: [],
      gives: T.BOOLEAN,
      code: '$0 instanceof $1',
      timeless: true,
      tests: { sometimes: T.RECORD, always: NEVER },
      testsRecord: true,
    });
  }

  accessor(name: string, field: number): SchemePrimitive {
    const uncheckedCode = `$0.${this.properties[field]}`;
    return new SchemePrimitive(name, {
      takes: [RECORD],
      gives: T.ANY,
      code: `$0.constructor === $1 ? ${uncheckedCode} : notRecord($who, $1, $0)`,
      uncheckedCode,
      fields: { loaded: this.fields[field] },
      repeatable: true,
    });
  }

  modifier(name: string, field: number): SchemePrimitive {
    const uncheckedCode = `$0.${this.properties[field]} = $1`;
    return new SchemePrimitive(name, {
      takes: [RECORD],
      gives: T.UNSPECIFIED,
      code: `$0.constructor === $2 ? ${uncheckedCode} : notRecord($who, $2, $0)`,
      fields: { stored: [undefined, this.fields[field]] },
      uncheckedCode,
    });
  }
}
