/** Variants of a program that mean the same, but have it compiled behind guards. */
import { analyzeSource } from '../../../dist/compiler.js';

/** The evaluator takes over for this, and then the setting is put back. */
const TAKEOVER = '() = set_verbose_loading (set_verbose_loading (1));';
const HARMLESS = 'eval (";");';

function statementsOf(source) {
  const { program } = analyzeSource(source, { filename: 'program.sl', stopAfter: 'names' });
  return program?.main.body ?? [];
}

/** Puts `text` before one of the statements. Which one depends only on the source. */
function inserting(text, source, statements) {
  const { start = 0 } = statements[source.length % (statements.length || 1)]?.span ?? {};
  return `${source.slice(0, start)}${text} ${source.slice(start)}`;
}

function inFunction(text, source) {
  const bodies = statementsOf(source).flatMap((each) => each.definition?.body[0].statements ?? []);
  return inserting(text, source, bodies);
}

export const GUARDED_VARIANTS = {
  'with an eval in a function': (source) => inFunction(HARMLESS, source),
  'taken over in a function': (source) => inFunction(TAKEOVER, source),
  'taken over at the top level': (source) => inserting(TAKEOVER, source, statementsOf(source)),
};
