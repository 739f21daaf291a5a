/** Checked functions of the host's, as Boron calls them. */
import * as runtime from '../../runtime/boron/index.ts';
import { inJavaScript } from '../../runtime/boron/javascript-values.ts';
import { asBlock } from '../../runtime/boron/natives/arguments.ts';
import { reducedItems } from '../../runtime/boron/natives/control.ts';
import type { Value } from '../../runtime/boron/values.ts';
import type { CheckedFunction, Kind, Refuse } from '../environment/signatures.ts';
import { cellOf } from './notation.ts';

const refuse: Refuse = (_problem, message) => runtime.typeError(message);

function converted(value: Value, kind: Kind | undefined): unknown {
  if (kind === 'quoted') return cellOf(value);
  if (kind !== 'delayed') return runtime.toJavaScript(value);
  const code = runtime.isBlock(value) ? value : runtime.blockOf([value]);
  return runtime.toJavaScript(runtime.nativeOf('', () => runtime.run(code)));
}

/** A function takes a fixed number of arguments, so the rest come in a block. */
function restIn(block: Value, position: number, kind: Kind): Value[] {
  const isWritten = kind === 'quoted' || kind === 'delayed';
  return (isWritten ? runtime.itemsOf : reducedItems)(asBlock(block, position));
}

/** A boolean option is a flag, and any other takes one argument. */
export function checkedNative(checked: CheckedFunction): runtime.Func {
  const { parameters, rest } = checked;
  const options = [...(checked.options ?? [])];
  const written = [
    ...parameters.map((kind) => (kind === 'quoted' || kind === 'delayed' ? "'value" : 'value')),
    ...(rest ? ['rest'] : []),
    ...options.map(([name, kind]) => (kind === 'boolean' ? `/${name}` : `/${name} value`)),
  ];
  return runtime.nativeOf(written.join(' '), (...values: Value[]) => {
    const given = values.splice(0, parameters.length);
    const all = rest ? given.concat(restIn(values.shift(), given.length + 1, rest)) : given;
    const named = options.flatMap(([name, kind]): [string, unknown][] => {
      const isChosen = values.shift();
      const value = kind === 'boolean' || converted(values.shift(), kind);
      return isChosen ? [[name, value]] : [];
    });
    const operands = all.map((value, at) => converted(value, checked.kindAt(at)));
    return runtime.fromJavaScript(inJavaScript(() => checked.invoke(operands, named, refuse)));
  });
}
