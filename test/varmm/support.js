/** Running Varmm scripts, and making FITS files without Varmm. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { cellc, folderWith, root } from '../support.js';

/** A file of `fixtures/varmm`. */
export const sample = (name) => readFileSync(join(root, 'fixtures/varmm', name));

const PRELUDE = `require ("varmm");
  define attempt (code) { variable e; try (e) { (@code) (); } catch AnyError: { message (e.descr + ": " + e.message); } }`;

/** Runs a script beside the files, and gives its output and its folder. */
export async function runVarmm(source, files = {}) {
  const cwd = folderWith({ ...files, 'main.sl': `${PRELUDE}\n${source}` });
  const { status, out, err } = await cellc(['run', 'main.sl'], { cwd });
  expect({ status, err }).toEqual({ status: 0, err: '' });
  return { out, cwd };
}

/** What each statement prints, or the error that it raises, all from one process. */
export async function outcomes(statements, files) {
  const source = statements.map(
    (statement, at) => `define case${at} () { ${statement}; } attempt (&case${at}); message ("~");`,
  );
  const { out } = await runVarmm(source.join('\n'), files);
  return out
    .split(/^~\n/m)
    .slice(0, -1)
    .map((text) => text.trimEnd());
}

/** Each case is a statement and its outcome: all of it, or a pattern. */
export async function expectOutcomes(cases, files) {
  const statements = cases.map(([statement]) => statement);
  const found = await outcomes(statements, files);
  const matcher = (outcome) =>
    outcome instanceof RegExp ? expect.stringMatching(outcome) : outcome;
  expect(statements.map((statement, at) => [statement, found[at]])).toEqual(
    cases.map(([statement, outcome]) => [statement, matcher(outcome)]),
  );
}

const toRecords = (bytes, filler) =>
  Buffer.concat([bytes, Buffer.alloc((2880 - (bytes.length % 2880)) % 2880, filler)]);

/** A header and its data. A value is written as it is, so a string needs its quotes. */
export function block(keywords, data = []) {
  const cards = Object.entries(keywords).map(([name, value]) => `${name.padEnd(8)}= ${value}`);
  const header = [...cards, 'END'].map((card) => card.padEnd(80)).join('');
  return Buffer.concat([toRecords(Buffer.from(header), ' '), toRecords(Buffer.from(data), 0)]);
}

export const EMPTY_PRIMARY = block({ SIMPLE: 'T', BITPIX: 8, NAXIS: 0 });

/** A file with one table of one column, `a`, and one row unless the keywords say otherwise. */
export function oneColumn(format, data, keywords = {}) {
  const layout = { BITPIX: 8, NAXIS: 2, NAXIS1: data.length, NAXIS2: 1, PCOUNT: 0, GCOUNT: 1 };
  const column = { TFIELDS: 1, TTYPE1: "'a'", TFORM1: `'${format}'` };
  const table = block({ XTENSION: "'BINTABLE'", ...layout, ...column, ...keywords }, data);
  return Buffer.concat([EMPTY_PRIMARY, table]);
}
