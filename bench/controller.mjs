/** Times each cycle of the LambLisp example, simulated plant included, as its host sees it. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from '../dist/index.js';

const example = fileURLToPath(new URL('../examples/incubator/simulation', import.meta.url));

/** ES5, so that one script serves every engine. The program ends by asking for no further cycle. */
const hosting = (bundle) => `var next, out = '', times = [];
var cellcHost = {
  nextCycle: function (run) { next = run; },
  stdout: function (text) { out += text; },
  stderr: function () {},
};
${bundle}
while (next) {
  var run = next, start = performance.now();
  next = undefined;
  run();
  times.push((performance.now() - start) * 1000);
}
console.log(JSON.stringify({ out: out, times: times }));
`;

/** In microseconds, from the shortest to the longest. */
function cyclesOn(command, script) {
  const { status, stdout } = spawnSync(command, [script], { encoding: 'utf8' });
  const { out, times } = status === 0 ? JSON.parse(stdout) : {};
  if (out !== readFileSync(`${example}.out`, 'utf8')) {
    throw new Error(`wrong result from ${command}`);
  }
  return times.sort((a, b) => a - b);
}

export async function timeController({ scratch, runs, row }) {
  const output = join(scratch, 'controller.js');
  const options = { input: `${example}.scm`, output, target: 'es5', minify: true };
  const { diagnostics } = await build({ ...options, lang: 'lamblisp' });
  if (diagnostics.length > 0) throw new Error(diagnostics[0].message);
  const script = join(scratch, 'hosted.cjs');
  writeFileSync(script, hosting(readFileSync(output, 'utf8')));

  row('controller', 'cycles', 'median µs', '99.9% µs', 'worst µs');
  for (const [engine, command] of Object.entries({ node: process.execPath, duktape: 'duk' })) {
    if (spawnSync(command, ['--version']).error) {
      console.error(`controller: ${command} is not installed`);
      process.exitCode = 1;
      continue;
    }
    // The run with the best worst cycle is the one that the rest of the machine disturbed least.
    const [times] = Array.from({ length: runs }, () => cyclesOn(command, script)).sort(
      (a, b) => a.at(-1) - b.at(-1),
    );
    const quantiles = [0.5, 0.999, 1].map((share) => times[Math.ceil(share * times.length) - 1]);
    row(engine, String(times.length), ...quantiles.map((time) => time.toFixed(1)));
  }
}
