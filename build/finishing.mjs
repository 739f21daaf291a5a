/** Rollup plugins for the last steps of cellc's own build. */
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/**
 * V8 treats a top-level `const` as a constant in the functions that use it, and reloads and checks
 * a function or class declaration at every use. So declarations become `const`s, functions first.
 * A resume function stays declared, since a traceback finds it by its text.
 */
export function foldableFunctions() {
  return {
    name: 'foldable-functions',
    renderChunk(code) {
      const [header, functions, rest] = [[], [], []];
      let end = 0;
      for (const node of this.parse(code).body) {
        const [before, text] = [code.slice(end, node.start), code.slice(node.start, node.end)];
        const isFunction =
          node.type === 'FunctionDeclaration' && !/^\w+ [\w$]+\$\d+\(fuel\b/.test(text);
        const asConstant = `${before}const ${node.id?.name} = ${text.replace(/^((?:async )?(?:function\*?|class)) [\w$]+/, '$1 ')};`;
        if (isFunction) functions.push(asConstant);
        else if (node.type === 'ImportDeclaration' || node.directive) header.push(before + text);
        else rest.push(node.type === 'ClassDeclaration' ? asConstant : before + text);
        end = node.end;
      }
      return `${[...header, ...functions, ...rest].join('')}\n`;
    },
  };
}

/** Puts the licence of each package that is bundled in a comment at the top. */
export function licenses() {
  return {
    name: 'licenses',
    renderChunk(code, { moduleIds }) {
      const packages = new Set(
        moduleIds.flatMap(
          (id) => /^[^\0]*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? [],
        ),
      );
      const texts = [...packages].sort().map((directory) => {
        const file = readdirSync(directory).find((name) => /^licen[cs]e/i.test(name));
        return `${directory.split(/[\\/]/).pop()}\n\n${readFileSync(join(directory, file), 'utf8')}`;
      });
      // The launcher reads the command as Latin-1, which is quicker to decode and to keep.
      const ascii =
        texts.length > 0 ? `/*! This file includes:\n\n${texts.join('\n')}*/\n${code}` : code;
      return ascii.replace(
        /[^\0-\x7f]/g,
        (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
      );
    },
  };
}

/** Commander asks for `child_process` as it loads, which takes 3 ms, for a feature that we do not use. */
export function lazyChildProcess() {
  const eager = "require('node:child_process')";
  const lazy =
    "new Proxy({}, { get: (_, name) => process.getBuiltinModule('node:child_process')[name] })";
  return {
    name: 'lazy-child-process',
    transform: (code, id) => (id.includes('commander') ? code.replace(eager, lazy) : null),
  };
}

/** Makes the launcher executable, and has it write the code cache while it runs an example. */
export function codeCache() {
  return {
    name: 'code-cache',
    writeBundle({ file }) {
      chmodSync(file, 0o755);
      for (const name of readdirSync('dist')) {
        if (name.endsWith('.cache')) rmSync(join('dist', name));
      }
      const env = { ...process.env, CELLC_WRITE_CACHE: '1' };
      for (const example of ['examples/queens.scm', 'examples/spectrum.sl', 'examples/recipe.b']) {
        execFileSync(process.execPath, [file, 'run', example], { env });
      }
    },
  };
}

/** What a module adds to the runtime's `state` is of no use to those who import its types. */
export function withoutAugmentations() {
  return {
    name: 'without-augmentations',
    renderChunk: (code) => code.replace(/^declare module '\.[^]*?^}\n/gm, ''),
  };
}
