/** What Scheme's names are called where JavaScript sees them. */
import { camelCase, isReserved } from '../../emit/names.ts';

/** `circle-area` is `circleArea`. */
export const javaScriptName = (name: string): string => camelCase(name);

export const canNameParameter = (name: string): boolean => !isReserved(name);

/** `*` is the whole module. */
export const isExportName = (name: string): boolean =>
  /^(\*|[\p{ID_Start}$_][\p{ID_Continue}$]*)$/u.test(name);

/** The name of the runtime's export for a primitive as a value. */
export function firstClassName(primitive: string): string {
  return `${camelCase(primitive.replace(/!$/, '-in-place'))}$`;
}

/** What the module of a separately compiled library exports a variable as. */
export function linkName(library: string, variable: string): string {
  return `$${camelCase(library)}$${camelCase(variable)}`;
}
