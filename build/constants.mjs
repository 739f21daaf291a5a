/**
 * V8 treats a top-level `const` as a constant in the functions that use it, and reloads and checks a `var` or a
 * function declaration at every use. This plugin rewrites the top level of a bundle to suit it.
 */

const CLASS = /^var ([\w$]+) = (?=class\b)/gm;
const RESUME_FUNCTION = /^function [\w$]+\$\d+\(fuel\b/;

const namespaceIn = (node) =>
  node.declarations?.[0].init?.callee?.name === '__exportAll' ? node.declarations[0] : undefined;

/** For each name of the top level, the statement that declares it. */
function declarationsIn(body) {
  const namesOf = (node) => (node.declarations ?? [node]).flatMap(({ id }) => id?.name ?? []);
  return new Map(body.flatMap((node) => namesOf(node).map((name) => [name, node])));
}

/**
 * The bundler builds a module's namespace at its start, with a getter for each export, which is slow to load and not
 * ES5. This gives an object literal instead, and the statement after which all that it holds is defined.
 */
function plainNamespace(code, node, declarations) {
  const { id, init } = namespaceIn(node);
  let after = node;
  const fields = init.arguments[0].properties.map(({ key, value: { body } }) => {
    const declaration = declarations.get(body.name);
    if (declaration?.kind === 'let') return `get ${key.name}() { return ${body.name}; }`;
    if (declaration?.start > after.start) after = declaration;
    return `${key.name}: ${code.slice(body.start, body.end)}`;
  });
  return { after, text: `\nconst ${id.name} = { __proto__: null, ${fields.join(', ')} };` };
}

/** A resume function stays declared, since a traceback finds it by its text. */
function functionAsConstant(node, text) {
  if (node.type !== 'FunctionDeclaration' || RESUME_FUNCTION.test(text)) return undefined;
  return `const ${node.id.name} = ${text.replace(/^((?:async )?function\*?) [\w$]+/, '$1 ')};`;
}

function rewritten(code, { body }, withFunctions) {
  const declarations = declarationsIn(body);
  const namespaces = body
    .filter(namespaceIn)
    .map((node) => plainNamespace(code, node, declarations));
  const [header, functions, rest] = [[], [], []];
  let end = 0;
  for (const node of body) {
    const [before, text] = [code.slice(end, node.start), code.slice(node.start, node.end)];
    const constant = withFunctions && functionAsConstant(node, text);
    if (constant) functions.push(before + constant);
    else if (node.type === 'ImportDeclaration' || node.directive) header.push(before + text);
    else rest.push(namespaceIn(node) ? before : before + text);
    rest.push(...namespaces.filter(({ after }) => after === node).map((each) => each.text));
    end = node.end;
  }
  return `${[...header, ...functions, ...rest].join('')}\n`;
}

/** Classes and namespaces become constants. With `withFunctions`, so do functions, which then go first. */
export function topLevelConstants({ withFunctions = false } = {}) {
  return {
    name: 'top-level-constants',
    renderChunk(original) {
      const code = original.replace(CLASS, 'const $1 = ');
      const needsTree = withFunctions || code.includes('__exportAll(');
      return needsTree ? rewritten(code, this.parse(code), withFunctions) : code;
    },
  };
}
