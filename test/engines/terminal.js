import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { cli, execute } from '../support.js';

/** The REPL in a terminal of tmux's, with a server of its own. */
export async function openTerminal(folder, ...words) {
  const tmux = (...rest) => execute('tmux', ['-S', join(folder, 'socket'), ...rest]);
  const command = `HOME=${folder} ${process.execPath} ${cli} ${words.join(' ')}; echo status $?; sleep 60`;
  await tmux('new-session', '-d', '-x', '100', '-y', '60', `trap : INT; ${command}`);
  const close = () => tmux('kill-server');
  onTestFinished(close);
  const screen = async () => (await tmux('capture-pane', '-p')).out.trimEnd();
  const shows = (pattern) => expect.poll(screen, { timeout: 30_000 }).toMatch(pattern);
  await shows(/>$/);
  return {
    screen,
    shows,
    press: (...keys) => tmux('send-keys', ...keys),
    // A semicolon at the end would be tmux's own.
    type: (text) => tmux('send-keys', '-l', '--', text.replace(/;$/, '\\;')),
  };
}
