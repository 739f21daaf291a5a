/**
 * An ES module is bound to its imports once and for all, and cannot be loaded in the middle of a script. Its linkable
 * form is a function, which is handed a way to find the modules that it imports, and gives its exports.
 */
export type Linkable = (link: (specifier: string) => object) => object;

export interface LinkableText {
  /** An expression for the `Linkable`. */
  link: string;
  /** The specifiers that it will ask for. */
  specifiers: string[];
  /** The import declarations that `keeps` chose. The function must be put where it can see them. */
  kept: string;
}

const HEADER = /^((?:\s*\/\*[^]*?\*\/)*\s*)((?:import .*;\n+)*)/;
const IMPORT = /^import (?:(?:\* as )?([\w$]+),? )?(?:\{(.*)\} )?(?:from )?"(.*)";$/gm;
const EXPORTS = '\nexport {';

/**
 * `code` is one of cellc's own modules, as the bundler writes it: licences, an import to a line, the body, and one
 * list of exports. So this needs no parser, and is quick enough to do as the module is loaded.
 */
export function linkableText(
  code: string,
  keeps: (specifier: string) => boolean = () => false,
): LinkableText {
  const [header, licenses, imports] = HEADER.exec(code)!;
  const specifiers: string[] = [];
  let [bindings, kept] = ['', ''];
  for (const [line, whole, names, specifier] of imports.matchAll(IMPORT)) {
    if (keeps(specifier)) {
      kept += `${line}\n`;
      continue;
    }
    specifiers.push(specifier);
    const linked = `$$link("${specifier}")`;
    if (whole) bindings += `const ${whole} = ${linked};\n`;
    if (names) bindings += `const {${names.replaceAll(' as ', ': ')}} = ${linked};\n`;
  }
  const end = code.lastIndexOf(EXPORTS);
  const fields = code
    .slice(end + EXPORTS.length, code.lastIndexOf('}'))
    .replace(/([\w$]+) as ([\w$]+)/g, '$2: $1');
  const body = `${licenses}${bindings}${code.slice(header.length, end)}`;
  // The parentheses make V8 compile the function at once, and so read it only once.
  const link = `(function ($$link) {\n'use strict';\n${body}\nreturn {${fields}};\n})`;
  return { link, specifiers, kept };
}
