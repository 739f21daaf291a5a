/** Runs a program in several modes, and shrinks one on which they disagree. */
import fc from 'fast-check';

/** Every generated program prints this last, and a line that starts with `!` for an error it catches. */
export const endsNormally = (output) => output.endsWith('end\n');
export const catchesError = (output) => /^!/m.test(output);

export const programOf = ({ programs }, seed) => fc.sample(programs, { seed, numRuns: 1 })[0];

function describe(outputs) {
  const lines = Object.values(outputs).map((output) => output.split('\n'));
  const length = Math.max(...lines.map((each) => each.length));
  const at = [...Array(length).keys()].find((line) => lines[0][line] !== lines[1][line]);
  const shown = Object.keys(outputs).map((mode, side) => `  ${mode}: ${lines[side][at]}`);
  return [`Line ${at + 1} of the output differs.`, ...shown].join('\n');
}

/**
 * Gives the `output` of the first mode. If another differs, or one meets a fault, it also gives the
 * `report`, and the `names` of the modes that it takes to see that.
 */
export async function compare(language, modes) {
  let first;
  for (const [name, run] of Object.entries(modes)) {
    let output;
    try {
      output = await run();
      if (output === undefined) continue;
      output = language.normalize(output);
    } catch (error) {
      return { names: [name], report: `${name}: ${error.stack}` };
    }
    first ??= { name, output };
    const kept = (name === language.peer.name && language.peer.comparablePart) || String;
    if (kept(output) === kept(first.output)) continue;
    const report = describe({ [first.name]: kept(first.output), [name]: kept(output) });
    return { output: first.output, names: [first.name, name], report };
  }
  return { output: first?.output };
}

/** The text of the smallest program like that of `seed` on which these modes disagree in the same way. */
export async function shrunk(language, seed, names, modesFor) {
  const property = fc.asyncProperty(language.programs, async (program) => {
    const modes = Object.entries(modesFor(program)).filter(([name]) => names.includes(name));
    const result = await compare(language, Object.fromEntries(modes));
    if (String(result.names) === String(names)) throw new Error(result.report);
  });
  const { counterexample, errorInstance } = await fc.check(property, { seed, numRuns: 1 });
  if (!counterexample) return `${language.name}, seed ${seed}: ${names} failed only once`;
  return `${language.name}, seed ${seed}:\n${counterexample[0].source}\n${errorInstance.message}\n`;
}
