/** What a host pays for an environment and for a call. `run.mjs` calls this. */
import { boron, createEnvironment, scheme, slang } from '../dist/embed/node/index.js';

const SOURCES = new Map([
  [scheme, '(define (next n) (+ n 1))'],
  [slang, 'define next (n) { return n + 1; }'],
  [boron, 'next: func [n] [add n 1]'],
]);

const BATCH_MILLISECONDS = 100;
const BATCHES = 5;

/** The best of some batches. */
function microseconds(action) {
  let best = Infinity;
  for (let batch = 0; batch < BATCHES; batch++) {
    const start = performance.now();
    let count = 0;
    for (let size = 1; performance.now() - start < BATCH_MILLISECONDS; size *= 2) {
      for (let left = size; left > 0; left--) action(count++);
    }
    best = Math.min(best, (1000 * (performance.now() - start)) / count);
  }
  return best;
}

export function reportEmbedding(row) {
  row('embedding, µs', 'new', 'fork', 'evaluate', 'call', 'timed call', 'watched');
  for (const [language, source] of SOURCES) {
    const parent = createEnvironment(language);
    parent.evaluate(source);
    const calling = (options) => {
      const env = parent.fork(options);
      return (n) => env.call('next', n);
    };
    const limits = { milliseconds: 1000 };
    const scratch = createEnvironment(language);
    const actions = [
      () => createEnvironment(language).dispose(),
      () => parent.fork().dispose(),
      () => scratch.evaluate(source),
      calling({}),
      calling({ limits, watchdog: false }),
      calling({ limits }),
    ];
    row(language.name, ...actions.map((action) => microseconds(action).toFixed(2)));
  }
}
