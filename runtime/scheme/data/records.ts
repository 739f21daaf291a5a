import type { Layout } from '../../core/cell.ts';
import { wrongType } from '../control/errors.ts';
import type { Value } from '../values.ts';

/** The constructor that the compiler writes for a record type. It takes every field, in order. */
export interface RecordConstructor {
  prototype: object;
  typeName?: string;
  /** The value to print for a field, if some are kept without boxes. */
  shown?: (item: Value, at: number) => Value;
}

export function isRecord(value: Value): boolean {
  return (value.constructor as RecordConstructor).typeName !== undefined;
}

/** The compiler ends the name of each field's property with an underscore, and perhaps a number. */
export function fieldKeys(record: object): string[] {
  return Object.keys(record).filter((key) => /_\d*$/.test(key));
}

function printRecord(record: Record<string, Value>, name: string, fields: string[]): Layout {
  const items = fieldKeys(record).map((key) => record[key]);
  const { shown } = record.constructor as RecordConstructor;
  return {
    open: '#<' + name + (fields.length > 0 ? ' ' : ''),
    items: shown ? items.map(shown) : items,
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
      return printRecord(this, name, fields);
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
