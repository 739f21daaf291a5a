/**
 * Rollup needs some 200 bytes of memory for each byte of code. So of a huge program it sees only a stub,
 * which passes on the imports, and the code takes the stub's place in the linked text:
 *
 *   import {add, Pair} from "…";       (function (add, Pair) {
 *   cellcLargeModule(add, Pair);       …
 *                                      })(add$1, Pair);
 *
 * An engine does better with a module's constants than with a function's, so smaller programs do not.
 */
import { parse, type ImportDeclaration } from 'acorn';
import type { GeneratedText } from '../compiler/emit/generator.ts';

/** In characters of generated code. */
const LARGEST_LINKED = 4_000_000;
const STAND_IN = 'cellcLargeModule';

/** Where the code went. Lines count from 1. */
export interface Splice {
  code: string;
  text: GeneratedText;
  /** The line that had the stub's call. */
  line: number;
  /** How far that moved the lines after it, and the lines of `text`. */
  added: number;
  offset: number;
}

export class LargeModule {
  /** The code is these, a body, and perhaps a line of exports. */
  private readonly imports: string;
  private readonly names: string[];
  private readonly body: string;
  private readonly exports: [local: string, exported: string][];

  private constructor(private readonly text: GeneratedText) {
    const { code } = text;
    this.imports = /^(?:import .*\n)*/.exec(code)![0];
    const { body } = parse(this.imports, { ecmaVersion: 'latest', sourceType: 'module' });
    this.names = (body as ImportDeclaration[]).flatMap(({ specifiers }) =>
      specifiers.map(({ local }) => local.name),
    );
    const lastLine = code.slice(code.lastIndexOf('\n', code.length - 2) + 1);
    const [exporting = '', list] = /^export \{(.*)\};\n$/.exec(lastLine) ?? [];
    this.body = code.slice(this.imports.length, code.length - exporting.length);
    this.exports = (list?.split(', ') ?? []).map((specifier) => {
      const [local, exported = local] = specifier.split(' as ');
      return [local, exported];
    });
  }

  static of(text: GeneratedText, largest = LARGEST_LINKED): LargeModule | undefined {
    return text.code.length > largest && text.isEnclosable ? new LargeModule(text) : undefined;
  }

  get stub(): string {
    const { imports, names, exports } = this;
    const call = `${STAND_IN}(${names.join(', ')});\n`;
    if (exports.length === 0) return imports + call;
    const locals = exports.map((_, at) => `cellcExport${at}`);
    const specifiers = exports.map(([, exported], at) => `${locals[at]} as ${exported}`);
    return `${imports}const [${locals.join(', ')}] = ${call}export {${specifiers.join(', ')}};\n`;
  }

  spliceInto(linked: string): Splice {
    const { text, imports, names, exports } = this;
    const at = linked.lastIndexOf(`${STAND_IN}(`);
    const [before, after] = [linked.slice(0, at), linked.slice(at + STAND_IN.length)];
    const body = `${this.body}return [${exports.map(([local]) => local).join(', ')}];\n`;
    const line = countLines(before) + 1;
    return {
      code: `${before}(function (${names.join(', ')}) {\n${body}})${after}`,
      text,
      line,
      added: countLines(body) + 1,
      offset: line - countLines(imports),
    };
  }
}

function countLines(text: string): number {
  let count = 0;
  for (let at = -1; (at = text.indexOf('\n', at + 1)) >= 0;) count++;
  return count;
}
