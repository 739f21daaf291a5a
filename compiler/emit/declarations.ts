/** A module's TypeScript declarations. */
import { isReserved } from './names.ts';

export interface ParameterDescription {
  name: string;
  type: string;
}

export interface SignatureDescription {
  parameters: ParameterDescription[];
  rest: string | undefined;
  result: string;
}

/** A function has signatures, and anything else a type. */
export interface ExportDescription {
  name: string;
  comment: string | undefined;
  signatures?: SignatureDescription[];
  type?: string;
}

function documentation(comment: string | undefined): string {
  const lines = comment?.replaceAll('*/', '*\\/').split(/[\n\u2028\u2029]/);
  if (!lines) return '';
  return lines.length === 1
    ? `/** ${lines[0]} */\n`
    : `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}

function parameterList({ parameters, rest }: SignatureDescription): string {
  const taken = new Set<string>();
  const unique = (wanted: string): string => {
    let name = wanted;
    while (taken.has(name) || isReserved(name)) name += '_';
    taken.add(name);
    return name;
  };
  const named = parameters.map(({ name, type }) => `${unique(name)}: ${type}`);
  return [...named, ...(rest ? [`...${unique(rest)}: unknown[]`] : [])].join(', ');
}

function declarationOf({ name, comment, signatures, type }: ExportDescription): string {
  // A reserved word can name an export, but not a declaration.
  const [prefix, local] = isReserved(name) ? ['declare', `${name}$`] : ['export declare', name];
  const forms = signatures?.map(
    (each) => `function ${local}(${parameterList(each)}): ${each.result}`,
  ) ?? [`const ${local}: ${type}`];
  const text = forms.map((form) => `${documentation(comment)}${prefix} ${form};\n`).join('');
  return local === name ? text : `${text}export { ${local} as ${name} };\n`;
}

export function emitDeclarations(exports: ExportDescription[]): string {
  return exports.length === 0 ? 'export {};\n' : exports.map(declarationOf).join('\n');
}
