/** Counts work by V8's own count of calls, so that the product needs no hook for it. */
const { writeFileSync } = require('node:fs');
const { Session } = require('node:inspector');

/**
 * For each kind of work: the function that is called once for each piece, and the path of its script.
 * None is `async`, since V8 would count each time that it resumes.
 */
const WORK = {
  compiled: ['compileWith', /dist/],
  emitted: ['emitModule', /dist/],
  linked: ['outputOptions', /dist/],
  minified: ['minifierOptions', /dist/],
  parsedByRollup: ['transform', /plugin-commonjs/],
};

/** Gives a function that tells what has been done since it was last called. */
function startCounting() {
  const session = new Session();
  session.connect();
  session.post('Profiler.enable');
  session.post('Profiler.startPreciseCoverage', { callCount: true });
  return () => {
    let scripts;
    session.post('Profiler.takePreciseCoverage', (_, { result }) => (scripts = result));
    const countOf = ([name, path]) =>
      scripts
        .flatMap(({ url, functions }) => (path.test(url) ? functions : []))
        .filter(({ functionName }) => functionName === name)
        .reduce((sum, { ranges }) => sum + ranges[0].count, 0);
    return Object.fromEntries(Object.entries(WORK).map(([kind, how]) => [kind, countOf(how)]));
  };
}

/** Notes each script that is given to V8, and whether V8 had cached code for it. */
function spyOnScripts() {
  const vm = require('node:vm');
  const scripts = [];
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      const path = options.filename ?? /sourceURL=(\S+)\s*\S+$/.exec(source)[1];
      const fate = options.cachedData && !this.cachedDataRejected ? 'cached' : 'compiled';
      scripts.push(`${path.replace(/^.*[\\/]|\.cjs$/g, '')} ${fate}`);
    }
  };
  return scripts;
}

// Given to `node --require`, it answers each message, or writes to a file at the end.
const { WORK_LOG, COUNTS_CALLS } = process.env;
if (WORK_LOG) {
  const scripts = spyOnScripts();
  const work = COUNTS_CALLS ? startCounting() : () => ({});
  process.on('exit', () => writeFileSync(WORK_LOG, JSON.stringify({ scripts, ...work() })));
} else if (COUNTS_CALLS) {
  // Counting is slow, so it starts with the first message.
  let work;
  process.on('message', () => process.send((work ??= startCounting())()));
}

module.exports = { startCounting };
