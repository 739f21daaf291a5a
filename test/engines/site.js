import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { root } from '../support.js';

export const ISOLATED = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

/** Serves some files, and takes a page to one whose script is `main.js`. `lines` gets what it logs. */
export async function visit(page, files, headers = {}) {
  const all = {
    '': '<!doctype html><div id="chips" style="width: 500px; margin: 40px"></div><script type="module" src="main.js"></script>',
    'runtime.js': readFileSync(join(root, 'dist/public.js'), 'utf8'),
    ...files,
  };
  const server = createServer(({ url }, response) => {
    const type = url === '/' ? 'text/html' : 'text/javascript';
    response.writeHead(200, {
      'content-type': type,
      'content-security-policy': "script-src 'self'",
      ...headers,
    });
    response.end(all[url.slice(1)]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const lines = [];
  page.on('console', (message) => lines.push(message.text()));
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return { page, lines };
}
