import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { execute, folderWith, node, root } from '../support.js';

const script = join(root, 'fixtures/embedding/collection.mjs');

function findings({ status, out, err }) {
  expect({ status, err }).toEqual({ status: 0, err: '' });
  return JSON.parse(out);
}

describe.each(['scheme', 'slang', 'boron'])('with real collections, in %s', (language) => {
  test('a deleter runs when its cell is lost, or released, or at exit', async () => {
    expect(findings(await node(['--expose-gc', script, 'deleters', language]))).toEqual({
      collected: ['bad', 'lost'],
      errors: 'in a finalizer: error: cannot free\n',
      released: ['held'],
      atExit: ['kept'],
    });
  });

  test('100,000 files that are never closed fit in 512 descriptors', async () => {
    const path = join(folderWith(), 'file');
    const command = [process.execPath, '--expose-gc', script, 'descriptors', language, path];
    const found = findings(
      await execute('sh', ['-c', 'ulimit -n 512; exec "$@"', 'sh', ...command]),
    );
    expect(found).toEqual({ opened: 100_000, left: 0 });
  });

  test('10,000 environments leave nothing behind', async () => {
    const { bytesEach } = findings(await node(['--expose-gc', script, 'environments', language]));
    // An environment takes some thousands. The engine's own optimised code makes up what is allowed.
    expect(bytesEach).toBeLessThan(100);
  });
});

test('without FinalizationRegistry and WeakRef, deleters wait for the end', async () => {
  const bare =
    'data:text/javascript,delete globalThis.FinalizationRegistry; delete globalThis.WeakRef';
  const found = findings(
    await node(['--expose-gc', '--import', bare, script, 'disposal', 'scheme']),
  );
  expect(found).toEqual({ collected: 0, disposed: 3 });
});
