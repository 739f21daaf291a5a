/** The REPL's history, as the first release wrote it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sample } from '../release/support.js';
import { folderWith } from '../support.js';
import { openTerminal } from './terminal.js';

test.for(['scheme', 'lamblisp', 'slang', 'boron'])(
  '%s recalls and keeps every line',
  async (language) => {
    const [name, history] = [`.cellc_history_${language}`, sample(`history/${language}.txt`)];
    const folder = folderWith({ [name]: history });
    const { screen, press, type, shows } = await openTerminal(folder, 'repl', '--lang', language);
    const lastLine = async () => (await screen()).split('\n').at(-1);
    for (const line of history.trimEnd().split('\n').reverse()) {
      await press('Up');
      await expect.poll(lastLine, { timeout: 30_000 }).toContain(line);
    }
    await press('C-e', 'C-u');
    await type('12345');
    await press('Enter');
    await shows(/\n(== )?12345\n/);
    await press('C-d');
    await shows(/status 0$/);
    expect(readFileSync(join(folder, name), 'utf8')).toContain(history);
  },
);
