/** The variables that JavaScript sees of a library. */
import type { Variable } from '../../ir/nodes.ts';
import type { Span } from '../../source/file.ts';
import { javaScriptName } from '../primitives/javascript-names.ts';
import type { Binding } from './bindings.ts';
import type { Expander } from './expander.ts';
import type { Library } from './libraries/table.ts';

export interface ExportedVariable {
  /** Its name in JavaScript. */
  name: string;
  variable: Variable;
  /** Where it is defined. */
  span: Span | undefined;
  /** It is from `js-import`, and needs no conversion. */
  isJavaScript: boolean;
}

function variableOf(expander: Expander, binding: Binding): Variable | undefined {
  if (binding.kind === 'variable') return binding.variable;
  if (binding.kind === 'builtin') return expander.builtins.variableOf(binding);
  return binding.kind === 'cell' ? binding.javaScript?.source : undefined;
}

export function exportedVariables(expander: Expander, library: Library): ExportedVariable[] {
  const { faults, definitions } = expander;
  const owners = new Map<string, string>();
  return [...library.exports].flatMap(([outside, binding]) => {
    const variable = variableOf(expander, binding);
    // A record type's name means nothing to JavaScript, and is often spelled like another export.
    if (!variable || definitions.recordTypes.has(variable)) return [];
    const name = javaScriptName(outside);
    if (owners.has(name)) {
      const message = `${owners.get(name)} and ${outside} would both be ${name} in JavaScript`;
      const hint = `export one under another name: (rename ${outside} other-name)`;
      faults.error('bad-export', message, library.exportSyntax!.get(outside)!, hint);
    }
    owners.set(name, outside);
    const isJavaScript = definitions.javaScriptVariables.has(variable);
    return { name, variable, span: definitions.spans.get(variable), isJavaScript };
  });
}
