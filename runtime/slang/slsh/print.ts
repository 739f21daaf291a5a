import { checkAllocation } from '#limits';
import { joinPrinted } from '../../core/sizes.ts';
import { state } from '../../core/state.ts';
import { NdArray, valuesOf } from '../arrays/arrays.ts';
import { BString } from '../values/binary-strings.ts';
import { asString } from '../values/conversion.ts';
import { show } from '../values/display.ts';
import { OPEN_ERROR, raise, WRITE_ERROR } from '../control/errors.ts';
import { List } from '../values/lists.ts';
import { writeOutput } from '../output.ts';
import { Reference } from '../values/references.ts';
import { fieldNames, isStruct, type Qualifiers, type Struct } from '../values/structs.ts';
import { isTerminal } from '../system/descriptors.ts';
import { environmentValue } from '../system/index.ts';
import { openCommand, writeWholeFile } from '../system/standard-io.ts';
import { asStream } from '../system/streams.ts';
import { terminalSize } from '../system/terminal.ts';
import { printable } from '../text/editing.ts';
import type { Value } from '../values/values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    pager?: string;
    pagerLines?: number | undefined;
  }
}

function quoted(value: Value): string {
  if (typeof value === 'string') return printable(value);
  return value instanceof BString ? '"' + show(value) + '"' : show(value);
}

function fieldsText(struct: Struct, separator: string): string {
  const field = (name: string): string => name + '=' + quoted(struct[`$${name}`]!);
  return '{' + joinPrinted(fieldNames(struct), field, separator) + '}';
}

function arrayText(array: NdArray): string {
  const items = valuesOf(array);
  const text = (item: Value): string => (isStruct(item) ? fieldsText(item, ', ') : quoted(item));
  const { dims } = array;
  if (dims.length === 1) return joinPrinted(items, (item) => text(item) + '\n', '');
  const [rows, columns] = dims.slice(-2);
  const after = (count: number): string =>
    count % columns ? '' : dims.length > 2 && count % (rows * columns) === 0 ? '\n\n' : '\n';
  return joinPrinted(items, (item, at) => text(item) + ' ' + after(at + 1), '');
}

function textOf(value: Value): string {
  if (value instanceof NdArray) return arrayText(value);
  if (value instanceof List) {
    return '{\n' + joinPrinted(value.items, (item) => quoted(item) + '\n', '') + '}\n';
  }
  return (isStruct(value) ? fieldsText(value, ',\n ') : quoted(value)) + '\n';
}

function pagerFor(text: string, qualifiers: Qualifiers): string | undefined {
  const asked = qualifiers?.$pager;
  if (qualifiers?.$nopager !== undefined) return undefined;
  if (
    asked === undefined &&
    !(isTerminal(1) && text.split('\n').length > (state.pagerLines ?? terminalSize()[0] - 1))
  ) {
    return undefined;
  }
  return asked === undefined || asked === null
    ? (state.pager ?? environmentValue('PAGER') ?? 'more')
    : asString(asked);
}

/** The target is a reference, a file's name or an open file. */
export function printValue(qualifiers: Qualifiers, value: Value, target?: Value): void {
  const text = textOf(value);
  if (target instanceof Reference) {
    checkAllocation(text.length);
    return target.set(text);
  }
  if (typeof target === 'string') return writeWholeFile(target, text);
  if (target !== undefined) {
    return asStream(target).write(text) ? undefined : raise(WRITE_ERROR, 'print: write failed');
  }
  const pager = pagerFor(text, qualifiers);
  if (pager === undefined) return writeOutput(text);
  const pipe = openCommand(pager, 'w') ?? raise(OPEN_ERROR, 'Unable to open the pager ' + pager);
  pipe.write(text);
  pipe.close();
}

export const setPager = (command: string): unknown => (state.pager = command);
export const setPagerLines = (lines: Value): unknown =>
  (state.pagerLines = typeof lines === 'number' ? lines : undefined);
