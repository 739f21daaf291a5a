import type { Layout } from '../core/cell.ts';
import { wrongType } from './errors.ts';
import type { Value } from './values.ts';

/** The constructor that the compiler writes for a record type. It takes every field, in order. */
export interface RecordConstructor {
  prototype: object;
  typeName?: string;
}

function printRecord(this: Record<string, Value>, name: string, fields: string[]): Layout {
  return {
    open: '#<' + name + (fields.length > 0 ? ' ' : ''),
    items: Object.keys(this).map((key) => this[key]),
    captions: fields.map((field) => field + ': '),
    close: '>',
  };
}

export function defineRecord(
  constructor: RecordConstructor,
  name: string,
  fields: string[],
): RecordConstructor {
  constructor.typeName = name;
  Object.defineProperty(constructor.prototype, 'print', {
    value(this: Record<string, Value>): Layout {
      return printRecord.call(this, name, fields);
    },
  });
  return constructor;
}

/** What a record type's name refers to. The constructor is not a Scheme procedure, so it hides. */
export function recordTypeDescriptor(constructor: RecordConstructor): Value {
  return { print: () => `#<record-type ${constructor.typeName}>` };
}

export function notRecord(who: string, constructor: RecordConstructor, value: Value): never {
  return wrongType(who, `a record of type ${constructor.typeName}`, value);
}
