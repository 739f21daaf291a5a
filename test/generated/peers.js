/** The original implementations. A batch of programs costs one process of ours to start. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inNewFolder, PATIENCE } from './modes.js';

export const isInstalled = ({ name }) => spawnSync('sh', ['-c', `command -v ${name}`]).status === 0;

/** The command for a peer that starts quickly. What dies of a signal or loops leaves no output. */
export const eachAlone = (command) => [
  'sh',
  '-c',
  `ulimit -t ${PATIENCE / 1000}
   for file; do
     ${command} "$file" > "$file.out"
     case $? in
       0) ;;
       134 | 136 | 137 | 139 | 152) rm "$file.out" ;;
       *) printf '<failed>' >> "$file.out" ;;
     esac
   done`,
  'sh',
];

/** The peer's output for each source, or undefined where the peer crashed. */
export function peerOutputs({ peer, extension }, sources) {
  return inNewFolder((cwd) => {
    const names = sources.map((_, at) => at + extension);
    names.forEach((name, at) => writeFileSync(join(cwd, name), sources[at]));
    const [command, ...options] = peer.command;
    spawnSync(command, [...options, ...names], { cwd, stdio: 'ignore', timeout: 10 * PATIENCE });
    const paths = names.map((name) => join(cwd, `${name}.out`));
    return paths.map((path) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined));
  });
}
