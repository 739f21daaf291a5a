/** What is known of the whole program, in a record for each concern. */
import type { Signature } from '../../../runtime/boron/signatures.ts';
import type { Report } from '../../analysis.ts';
import type { ResolvedOptions } from '../../options.ts';
import type { Site, SourceBlock } from '../syntax/blocks.ts';
import { FactSet, Inference } from './facts.ts';
import { Fields } from './fields.ts';
import { Inclusions } from './inclusions.ts';
import { LooseWords } from './loose-words.ts';
import type { Routine, SourceFunction } from './routines.ts';
import { Scopes } from './scopes.ts';
import { Sources } from './sources.ts';
import { Timeline } from './timeline.ts';
import { Traits } from './traits.ts';
import { Variables, type Variable } from './variables.ts';

/** A script that has run already, and that more text is compiled for. */
export interface RunningScript {
  /** Whether it has a variable in place of this built-in word. */
  hides(key: string): boolean;
  /** Of the function that a variable holds now, and so is likely to when the text runs. */
  signatureOf(key: string): Signature | undefined;
  /** The host has given it types, whose arithmetic may have any result. */
  hasOperators: boolean;
}

/** Guesses from names. A wrong one costs speed or size, and nothing else. */
interface Hints {
  /** The words that are assigned a double somewhere. */
  readonly doubles: FactSet<string>;
  /** The words that `parse` takes for rules: on text, and on blocks. */
  readonly rules: FactSet<string>;
  readonly blockRules: FactSet<string>;
}

/** What the latest analysis of the top level found. */
export interface TopLevel {
  readonly timeline: Timeline;
  /** The functions that it assigns to words, outside any block. */
  readonly definitions: Map<Variable, { source: SourceFunction; site: Site }>;
}

export interface Program {
  readonly options: ResolvedOptions;
  readonly running: RunningScript | undefined;
  readonly inference: Inference;
  readonly sources: Sources;
  readonly inclusions: Inclusions;
  readonly traits: Traits;
  readonly loose: LooseWords;
  readonly variables: Variables;
  readonly fields: Fields;
  readonly scopes: Scopes;
  readonly hints: Hints;
  /** By their bodies. */
  readonly functions: Map<SourceBlock, SourceFunction>;
  /** The code of the blocks that are values, and of those that are rules for `parse`. */
  readonly blockCode: Record<'block' | 'rules' | 'block rules', Map<SourceBlock, Routine>>;
  topLevel: TopLevel;
}

export const newTopLevel = (): TopLevel => ({ timeline: new Timeline(), definitions: new Map() });

export function newProgram(
  options: ResolvedOptions,
  report: Report,
  running: RunningScript | undefined,
  isCautious: boolean,
): Program {
  const inference = new Inference();
  const sources = new Sources(options.limits.nesting, (key) => running?.hides(key) ?? false);
  const traits = new Traits(inference);
  const loose = new LooseWords(inference, traits);
  if (running) traits.add('loads');
  return {
    options,
    running,
    inference,
    sources,
    inclusions: new Inclusions(inference, sources, options, report, isCautious),
    traits,
    loose,
    variables: new Variables(inference, traits, loose, (key) => running?.signatureOf(key)),
    fields: new Fields(inference, traits, loose),
    scopes: new Scopes(),
    hints: {
      doubles: new FactSet(inference),
      rules: new FactSet(inference),
      blockRules: new FactSet(inference),
    },
    functions: new Map(),
    blockCode: { block: new Map(), rules: new Map(), 'block rules': new Map() },
    topLevel: newTopLevel(),
  };
}
