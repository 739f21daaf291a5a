/** The names that each language defines. */
import { expect, test } from 'vitest';
import { compile } from '../../dist/index.js';
import { cellc, folderWith } from '../support.js';
import { missing, recorded } from './support.js';

const scheme = recorded('scheme.json');
const slang = recorded('slang.json');
const boron = recorded('boron.json');

const wordsOf = (text) => text.split(/\s+/).filter(Boolean);

async function printed(name, source) {
  const { status, out, err } = await cellc(['run', name], { cwd: folderWith({ [name]: source }) });
  expect(status, err).toBe(0);
  return out;
}

test.for(Object.keys(scheme.libraries))('%s has its exports', (library) => {
  const names = wordsOf(scheme.libraries[library]).map((name) => `|${name}|`);
  const { diagnostics } = compile(`(import (only ${library} ${names.join(' ')}))`);
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
});

test('a Scheme program with no import has its procedures, and its features', async () => {
  const source = `(list ${scheme.withoutImport})
(for-each (lambda (each) (display each) (newline)) (features))`;
  const features = await printed('a.scm', source);
  expect(missing(wordsOf(scheme.features), wordsOf(features))).toEqual([]);
});

test('S-Lang and each of its libraries have their functions and variables', async () => {
  const listing = (label, namespace) => `list ("${label}", "${namespace}");`;
  const source = `private define list (label, namespace) {
  vmessage ("%s functions %s", label, strjoin (_apropos (namespace, ".", 1 | 2), " "));
  vmessage ("%s variables %s", label, strjoin (_apropos (namespace, ".", 4 | 8), " "));
}
${listing('Global', 'Global')}
${Object.keys(slang.libraries)
  .map((name) => `require ("${name}", "in_${name}"); ${listing(name, `in_${name}`)}`)
  .join('\n')}
${Object.keys(slang.namespaces)
  .map((name) => listing(`${name}->`, name))
  .join('\n')}`;
  const present = (await printed('a.sl', source)).split('\n').flatMap((line) => {
    const [label, kind, ...names] = wordsOf(line);
    return names.map((name) => `${label} ${kind} ${name}`);
  });
  const homes = [
    ['Global', slang.Global],
    ...Object.entries(slang.libraries),
    ...Object.entries(slang.namespaces).map(([name, kinds]) => [`${name}->`, kinds]),
  ];
  const offered = homes.flatMap(([label, kinds]) =>
    Object.entries(kinds).flatMap(([kind, names]) =>
      wordsOf(names).map((name) => `${label} ${kind} ${name}`),
    ),
  );
  expect(missing(offered, present)).toEqual([]);
});

test("Boron's words have values of their types", async () => {
  const offered = Object.entries(boron.words).flatMap(([type, names]) =>
    wordsOf(names).map((name) => `${name} ${type}`),
  );
  const names = Object.values(boron.words).join(' ');
  const out = await printed('a.b', `foreach word [${names}] [print [word type? get word]]`);
  expect(missing(offered, out.split('\n'))).toEqual([]);
});

test("Boron's functions take their options", async () => {
  // A call that has no arguments fails before it does anything. A function with no options ignores any.
  const paths = wordsOf(boron.options);
  const source = `refuses: func [path] [
    result: try [do path]
    all [error? result find to-text result "Invalid option"]
]
foreach path [${paths.map((path) => `"${path}"`).join(' ')}] [
    if all [not refuses path  refuses join path "/no-such-option"] [print path]
]`;
  expect(missing(paths, wordsOf(await printed('a.b', source)))).toEqual([]);
});
