/** Writes the index of a runtime, which `plugin/runtime-parts.ts` reads and describes. */

const isName = (node, field) => (field === 'property' || field === 'key') && !node.computed;

/** Every identifier in a node. Some may be locals, which only makes the index cautious. */
function namesIn(node, names = new Set()) {
  if (node.type === 'Identifier') names.add(node.name);
  for (const field in node) {
    const child = node[field];
    if (typeof child === 'object' && child !== null && !isName(node, field)) namesIn(child, names);
  }
  return names;
}

function indexOf({ body }) {
  const exportList = body.at(-1);
  const statements = body.slice(0, -1);
  const homes = new Map();
  const always = [];
  statements.forEach((node, at) => {
    const declared = (node.declarations ?? [node]).flatMap(({ id }) =>
      id ? [...namesIn(id)] : [],
    );
    for (const name of declared) homes.set(name, at);
    if (declared.length === 0) always.push(at);
  });
  const usesOf = (node) => [...namesIn(node)].flatMap((name) => homes.get(name) ?? []);
  return {
    statements: statements.map((node) => [node.end, ...usesOf(node)]),
    always,
    exports: Object.fromEntries(
      exportList.specifiers.map(({ exported, local }) => [
        exported.name,
        [local.name, homes.get(local.name)],
      ]),
    ),
  };
}

export const runtimeIndex = {
  name: 'runtime-index',
  generateBundle(_, bundle) {
    for (const { fileName, code } of Object.values(bundle)) {
      this.emitFile({
        type: 'asset',
        fileName: fileName.replace(/\.js$/, '.index.json'),
        source: JSON.stringify(indexOf(this.parse(code))),
      });
    }
  },
};
