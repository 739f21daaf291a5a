/** Checked functions of the host's, as S-Lang calls them. */
import * as runtime from '../../runtime/slang/index.ts';
import type { CheckedFunction, Kind, Refuse } from '../environment/signatures.ts';

const refuse: Refuse = (problem, message) =>
  runtime.raise(
    problem === 'count' ? runtime.ARGUMENT_COUNT : runtime.TYPE_MISMATCH,
    runtime.byteStringOfText(message),
  );

/** S-Lang's truth values are integers. */
function converted(value: runtime.Value, kind: Kind | undefined): unknown {
  const isTruth = kind === 'boolean' && runtime.isInteger(runtime.typeOf(value));
  return isTruth ? runtime.isTrue(value) : runtime.toJavaScript(value);
}

function optionsIn({ options }: CheckedFunction, qualifiers: runtime.Struct): [string, unknown][] {
  return runtime.fieldNames(qualifiers).map((field) => {
    const name = runtime.textOfByteString(field);
    const [kind, value] = [options?.get(name), runtime.getField(qualifiers, field)];
    // A qualifier with no value is NULL.
    return [name, kind === 'boolean' && value === null ? true : converted(value, kind)];
  });
}

export function checkedEntry(checked: CheckedFunction): runtime.StackEntry {
  if (checked.takesUnevaluated) {
    throw new TypeError(
      `${checked.name}: S-Lang evaluates every argument; take a function instead`,
    );
  }
  return (count, qualifiers) => {
    const operands = runtime
      .popMany(count)
      .map((value, at) => converted(value, checked.kindAt(at)));
    const named = qualifiers ? optionsIn(checked, qualifiers) : [];
    const result = runtime.inJavaScript(() => checked.invoke(operands, named, refuse));
    if (result !== undefined) runtime.push(runtime.fromJavaScript(result));
  };
}
