import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { syntaxText } from '../compiler/scheme/datum.ts';
import { PRIMITIVES } from '../compiler/scheme/primitives/index.ts';
import { readLibraryText } from '../compiler/scheme/reading.ts';
import { root } from './support.js';

const LIBRARY = join(root, 'runtime/scheme/library');
const PAGE = join(root, 'docs/scheme-libraries.md');

const INTRODUCTION = `# Scheme libraries

What each library exports. A primitive, which compiles to inline code, is shown with its arguments;
the other names are syntax, or procedures written in Scheme. [Scheme](scheme.md) lists where any of
them departs from its report.

This page is made from the declarations: \`npm test -- reference --update\` writes it.
`;

function usageOf(name, { takes, optional = [], rest, variadic }) {
  const names = (parameters) => parameters.map((parameter) => parameter.name);
  const required = variadic ? names(takes).slice(0, variadic.least ?? 1) : names(takes);
  const further = variadic ? takes[0] : rest;
  const parts = [
    name,
    ...required,
    ...names(optional).map((each) => `[${each}]`),
    ...(further ? [`${further.name} ...`] : []),
  ];
  return `(${parts.join(' ')})`;
}

function sectionOf(path) {
  const [, name, exports] = readLibraryText(readFileSync(join(LIBRARY, path), 'utf8'))[0].items;
  const entries = exports.items.slice(1).map((spec) => {
    const [inside, outside] = (spec.items?.slice(1) ?? [spec, spec]).map(syntaxText);
    return PRIMITIVES.has(inside) ? usageOf(outside, PRIMITIVES.get(inside).declaration) : outside;
  });
  return `## \`${syntaxText(name)}\`\n\n${entries.map((entry) => `\`${entry}\``).join(' ')}\n`;
}

test('the page of libraries is up to date', async () => {
  const paths = ['scheme', 'srfi', 'cellc'].flatMap((folder) =>
    readdirSync(join(LIBRARY, folder))
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((name) => join(folder, name)),
  );
  const text = [INTRODUCTION, ...paths.map(sectionOf)].join('\n');
  const options = { ...(await resolveConfig(PAGE)), filepath: PAGE, proseWrap: 'always' };
  await expect(await format(text, options)).toMatchFileSnapshot(PAGE);
});
