/** What the release wrote opens whole. Links, saved edits and history are in `test/engines/release-*`. */
import { expect, test } from 'vitest';
import { cellc } from '../support.js';
import { recorded, sample, samplePath } from './support.js';

test.for(recorded('traces/traces.json'))(
  'cellc trace reads $map',
  async ({ map, stacks, traced }) => {
    const result = await cellc(['trace', map], { cwd: samplePath('traces'), input: stacks });
    expect(result).toEqual({ status: 0, out: traced, err: '' });
  },
);

test('Boron reads what it serialized, compressed and saved', async () => {
  const options = { cwd: samplePath('serialized'), env: { ...process.env, TZ: 'UTC' } };
  expect(await cellc(['run', 'opening.b'], options)).toEqual({
    status: 0,
    out: sample('serialized/opening.out'),
    err: '',
  });
});
