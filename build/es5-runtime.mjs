/** The plugin that makes the runtime for ES5 engines. */
import { readFileSync } from 'node:fs';
import { transform } from '@swc/core';

const SETTINGS = JSON.parse(readFileSync(new URL('../plugin/es5.json', import.meta.url), 'utf8'));

/** swc's own helper needs property descriptors in `Object.create`, which MicroQuickJS lacks. */
const INHERITS = `function _inherits(derived, base) {
    derived.prototype = Object.create(base.prototype);
    derived.prototype.constructor = derived;
}`;

/** Replaces each node with what `textFor` gives. Nodes are in order. */
function replaced(code, nodes, textFor) {
  return nodes.reduceRight(
    (text, node) => text.slice(0, node.start) + textFor(node) + text.slice(node.end),
    code,
  );
}

const functionsIn = (program) => program.body.filter(({ type }) => type === 'FunctionDeclaration');

/**
 * Small engines keep only the innermost frames of a stack: ten in Duktape, 128 bytes in
 * MicroQuickJS. The runtime's own would fill that. So each function that can fail makes its error
 * anew on the way out, and the last to do so is the one that the program called. The directive
 * stops Duktape from entering it by a tail call, which would drop the program's frame.
 */
function withShallowErrors(code, program) {
  const functions = functionsIn(program).filter(({ params }) => !/fuel$/.test(params[0]?.name));
  const failing = new Set(['signal']);
  const calls = ({ body }) => code.slice(body.start, body.end).match(/[\w$]+(?=\()/g) ?? [];
  for (let before = 0; before < failing.size;) {
    before = failing.size;
    for (const node of functions) {
      if (calls(node).some((name) => failing.has(name))) failing.add(node.id.name);
    }
  }
  const bodies = functions.filter(({ id }) => failing.has(id.name)).map(({ body }) => body);
  const rethrow = 'catch (deep) { throw restamped(deep, new Error(deep && deep.message)); }';
  return replaced(
    code,
    bodies,
    ({ start, end }) => `{ 'use duk notail'; try ${code.slice(start, end)} ${rethrow} }`,
  );
}

export function es5Runtime({ hasShallowErrors }) {
  return {
    name: 'es5-runtime',
    async renderChunk(modern) {
      const source = hasShallowErrors ? withShallowErrors(modern, this.parse(modern)) : modern;
      const { code } = await transform(source, SETTINGS);
      const helper = functionsIn(this.parse(code)).filter(({ id }) => id.name === '_inherits');
      return replaced(code, helper, () => INHERITS);
    },
  };
}
