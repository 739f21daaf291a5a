/** `npm run test:long`: many generated programs, in every mode and against each peer that is installed. */
import { parseArgs } from 'node:util';
import { catchesError, compare, endsNormally, programOf, shrunk } from './comparison.js';
import { LANGUAGES } from './languages.js';
import { bundleModesOf, modesOf } from './modes.js';
import { isInstalled, peerOutputs } from './peers.js';

const BATCH = 100;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: 'string', default: '11500' },
    seed: { type: 'string', default: '1' },
    // One program in this many is also linked into real bundles.
    'bundle-every': { type: 'string', default: '500' },
    // A language's run stops after this many.
    failures: { type: 'string', default: '5' },
    // A pattern for the modes to leave out.
    without: { type: 'string', default: '^$' },
  },
});

const isWanted = ([name]) => !new RegExp(values.without).test(name);

async function check(language) {
  const { name, peer } = language;
  const hasPeer = isInstalled(peer);
  if (!hasPeer) {
    console.log(`${name}: ${peer.name} is NOT INSTALLED, so nothing is compared with it`);
  }
  const counts = {};
  const count = (what) => (counts[what] = (counts[what] ?? 0) + 1);

  const alone = (source) => async () => (await peerOutputs(language, [source]))[0];

  function modesFor({ source, isPortable }, seed, fromPeer) {
    const modes = {
      ...modesOf(language, source),
      ...(seed % values['bundle-every'] === 0 && bundleModesOf(language, source)),
      ...(hasPeer && isPortable && { [peer.name]: fromPeer }),
    };
    return Object.fromEntries(Object.entries(modes).filter(isWanted));
  }

  async function checkOne(seed, program, peerOutput) {
    const modes = modesFor(program, seed, () => peerOutput);
    const { output, names } = await compare(language, modes);
    // Boron sometimes prints memory that it never wrote.
    if (names?.includes(peer.name) && (await alone(program.source)()) !== peerOutput) {
      return checkOne(seed, program, undefined);
    }
    count('programs');
    if (names) {
      count('FAILED');
      console.log(
        await shrunk(language, seed, names, (each) => modesFor(each, seed, alone(each.source))),
      );
      return;
    }
    if (endsNormally(output)) count('ran to their end');
    if (catchesError(output)) count('caught an error on the way');
    for (const mode of Object.keys(modes)) {
      const crashed = mode === peer.name && peerOutput === undefined;
      count(crashed ? `${mode} crashed, or disagreed with itself` : `agreed: ${mode}`);
    }
  }

  const end = Number(values.seed) + Number(values.count);
  const goesOn = () => (counts.FAILED ?? 0) < Number(values.failures);
  for (let first = Number(values.seed); first < end && goesOn(); first += BATCH) {
    const length = Math.min(BATCH, end - first);
    const programs = Array.from({ length }, (_, at) => programOf(language, first + at));
    const portable = programs.filter(({ isPortable }) => hasPeer && isPortable);
    const outputs = await peerOutputs(
      language,
      portable.map(({ source }) => source),
    );
    for (const [at, program] of programs.entries()) {
      if (goesOn()) await checkOne(first + at, program, outputs[portable.indexOf(program)]);
    }
    if (counts.programs % 1000 === 0) console.log(`${name}: ${counts.programs} programs so far`);
  }
  console.log(`${name}, from seed ${values.seed}:`);
  for (const [what, number] of Object.entries(counts)) {
    console.log(String(number).padStart(8), what);
  }
  if (counts.FAILED) process.exitCode = 1;
}

const known = LANGUAGES.map(({ name }) => name);
for (const name of positionals.length > 0 ? positionals : known) {
  if (!known.includes(name)) throw new Error(`${name} is not one of ${known.join(', ')}`);
  await check(LANGUAGES[known.indexOf(name)]);
}
