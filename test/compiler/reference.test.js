import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { chartOf } from '../../bench/chart.mjs';
import { syntaxText } from '../../compiler/scheme/syntax/datum.ts';
import { PRIMITIVES } from '../../compiler/scheme/primitives/index.ts';
import { readLibraryText } from '../../compiler/scheme/syntax/reader.ts';
import { parseSignature } from '../../compiler/slang/intrinsics/declaration.ts';
import { FAMILIES } from '../../compiler/slang/intrinsics/index.ts';
import { DECLARATIONS } from '../../runtime/boron/declarations.ts';
import { TYPE_NAMES } from '../../runtime/boron/kinds.ts';
import { root } from '../support.js';

const LIBRARY = join(root, 'libraries/scheme');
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

async function expectPage(path, parts) {
  const options = { ...(await resolveConfig(path)), filepath: path, proseWrap: 'always' };
  await expect(await format(parts.join('\n'), options)).toMatchFileSnapshot(path);
}

test('the page of libraries is up to date', async () => {
  const paths = ['scheme', 'srfi', 'cellc'].flatMap((folder) =>
    readdirSync(join(LIBRARY, folder))
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((name) => join(folder, name)),
  );
  const lambLisp = ['lamblisp.sld', 'lamblisp/simulator.sld'];
  await expectPage(PAGE, [INTRODUCTION, ...[...paths, ...lambLisp].map(sectionOf)]);
});

const SLANG_INTRODUCTION = `# S-Lang intrinsics

Every name that is defined before a script starts. Functions are shown with the kinds of their
arguments: \`[…]\` is optional, and \`string*\` may be an array of strings. [S-Lang](slang.md) lists where
any of them differs from slsh's.

This page is made from the declarations: \`npm test -- reference --update\` writes it.
`;

const FAMILY_TITLES = {
  LANGUAGE: 'The language',
  ELEMENTWISE: 'Operators, and functions of one number',
  LIBRARY: 'Arrays, mathematics and containers',
  TEXT: 'Text',
  SYSTEM: 'Files, processes and time',
  SYSTEM_CONSTANTS: 'System constants',
  SLSH: "From slsh's library",
  REFLECTION: 'Names and loading',
  DEBUGGING: 'Debugging',
};

function intrinsicUsage([name, declaration]) {
  if (declaration.unary) return `${name} (x)`;
  if (declaration.operator) return `${name} (x, y)`;
  if (typeof declaration !== 'string' || declaration.startsWith('variable ')) return name;
  const { parameters, rest } = parseSignature(declaration);
  const kindOf = ({ kind, maps }) => kind.replace('nullable', 'string') + (maps ? '*' : '');
  const kinds = parameters.map((each) => (each.isOptional ? `[${kindOf(each)}]` : kindOf(each)));
  return `${name} (${[...kinds, ...(rest ? [`${kindOf(rest)} ...`] : [])].join(', ')})`;
}

test('the page of intrinsics is up to date', async () => {
  const listed = (entries) => entries.map((entry) => `\`${intrinsicUsage(entry)}\``).join(' ');
  const sections = Object.entries(FAMILIES).map(([family, declarations]) => {
    const entries = Object.entries(declarations).filter(([, each]) => !each.unsupported);
    return `## ${FAMILY_TITLES[family]}\n\n${listed(entries)}\n`;
  });
  const missing = Object.values(FAMILIES)
    .flatMap(Object.entries)
    .filter(([, each]) => each.unsupported);
  const reasons = [...new Set(missing.map(([, each]) => each.unsupported))].map(
    (reason) =>
      `- ${listed(missing.filter(([, each]) => each.unsupported === reason))}: ${reason}.`,
  );
  const last = `## Not implemented\n\nA call throws \`NotImplementedError\`.\n\n${reasons.join('\n')}\n`;
  await expectPage(join(root, 'docs/slang-intrinsics.md'), [SLANG_INTRODUCTION, ...sections, last]);
});

const BORON_INTRODUCTION = `# Boron's functions

Every word that is defined before a script starts. A parameter with a quote is not evaluated.
[Boron](boron.md) lists where any of them differs from 2.0.8.

This page is made from the declarations: \`npm test -- reference --update\` writes it.

The values are \`none\`, \`true\`, \`false\`, \`yes\`, \`no\`, \`environs\` and \`args\`.
`;

test("the page of Boron's functions is up to date", async () => {
  const listed = (items) => items.map((item) => `\`${item.trim()}\``).join(' ');
  const usages = DECLARATIONS.map(([name, , parameters]) => `${name} ${parameters}`);
  await expectPage(join(root, 'docs/boron-functions.md'), [
    BORON_INTRODUCTION,
    `## Datatypes\n\nEach has a test and a conversion, such as \`int?\` and \`to-int\`.\n\n${listed(TYPE_NAMES.filter(Boolean))}\n`,
    `## Functions\n\n${listed(usages)}\n`,
  ]);
});

test('the chart of speed is up to date', async () => {
  const page = readFileSync(join(root, 'docs/performance.md'), 'utf8');
  await expect(chartOf(page)).toMatchFileSnapshot(join(root, 'docs/speed.svg'));
});
