/** Each code is still given for its fault, at its place, in the same JSON. The wording may change. */
import { beforeAll, expect, test } from 'vitest';
import { cellc } from '../support.js';
import { recorded, samplePath } from './support.js';

const { files, diagnostics } = recorded('diagnostics.json');
let checked;

beforeAll(async () => {
  const args = ['check', '--json', '--limit', 'nesting=20', ...files];
  checked = await cellc(args, { cwd: samplePath('diagnostics') });
}, 120_000);

test('check --json prints an array, and fails', () => {
  expect(checked.status).toBe(1);
  expect(JSON.parse(checked.out)).toBeInstanceOf(Array);
});

test.for(diagnostics)('$code in $file', ({ message, hint, endLine, endColumn, ...exact }) => {
  const loose = Object.entries({ message, hint, endLine, endColumn })
    .filter(([, value]) => value !== undefined)
    .map(([field, value]) => [field, expect.any(value.constructor)]);
  expect(JSON.parse(checked.out)).toContainEqual(
    expect.objectContaining({ ...exact, ...Object.fromEntries(loose) }),
  );
});
