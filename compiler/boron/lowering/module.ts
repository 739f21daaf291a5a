/** An analysed program to a module of IR, in one pass over its routines. */
import * as build from '../../ir/builders.ts';
import type * as ir from '../../ir/nodes.ts';
import type { Span } from '../../source/file.ts';
import type { AnalyzedProgram } from '../analysis/fixpoint.ts';
import type { Program } from '../analysis/program.ts';
import { isWatched } from '../analysis/sealing.ts';
import { allBuiltins } from '../builtins.ts';
import { exportedFunction } from './exports.ts';
import { lowerExpression } from './expressions.ts';
import { Frame } from './frame.ts';
import { op, runtime } from './operations.ts';
import { Output } from './output.ts';
import { lowerRoutine } from './routines.ts';
import { builtinCode, slotOf } from './slots.ts';
import { nothing } from './values.ts';

export interface LoweredModule {
  readonly module: ir.Module;
  /** The JavaScript modules that it imports, and where each is asked for. */
  readonly javaScriptImports: Map<string, Span>;
}

const listed = (names: Iterable<string>): ir.Expression => build.constant([...names].join(' '));

function newScript({ loose, traits, fields, sources }: Program): ir.Expression {
  const pairs = loose.linked.members.map((builtin) =>
    op('array', [build.constant(builtin.name), builtinCode(builtin)]),
  );
  // A word that is loaded prints as the program spells it.
  const spellings = traits.hasOwn('imports')
    ? [...sources.atoms.values()].map(({ name }) => name)
    : sources.respelled;
  return runtime('scriptOf', [
    traits.isOpen ? runtime('allBuiltins', []) : op('array', pairs),
    listed(fields.names.members.filter((key) => allBuiltins().has(key))),
    listed(spellings),
  ]);
}

/** Gives the declarations of the globals that only the top level uses. */
function declareGlobals(output: Output): ir.Statement[] {
  const { variables } = output.program;
  const locals: ir.Statement[] = [];
  for (const variable of variables.globals.values()) {
    if (variables.isExposed(variable)) {
      // Making its slot is what locks it.
      if (variables.isFixed(variable)) slotOf(output, variable);
      continue;
    }
    const own = output.variables.get(variable);
    if (!own || (!own.assigned && !variable.isRead && !variable.isChecked)) continue;
    own.assigned = true;
    if (own.global) output.module.variables.push(own);
    else locals.push(build.bind(own, nothing()));
  }
  return locals;
}

/** For a script that is running, the top level gives its value. */
export function lowerProgram({ program, routines, exports }: AnalyzedProgram): LoweredModule {
  const { running, traits, variables } = program;
  const [main, ...others] = routines;
  const output = new Output(program, routines);
  const { module, script, javaScriptImports } = output;
  const frame = new Frame(output, main, lowerExpression);
  const body = frame.lower(main.body, running ? 'boxed' : 'effect');
  for (const each of exports) module.exports.set(each.name, exportedFunction(frame, each));
  for (const routine of others) {
    const variable = output.functionOf(routine);
    module.functions.push({ variable, lambda: lowerRoutine(output, routine) });
  }

  const start = declareGlobals(output);
  module.constants = output.makeConstants();
  if (running) module.constants.unshift(build.bind(script, op('runningScript', [])));
  else if (output.usesScript || traits.has('names')) {
    module.constants.unshift(build.bind(script, newScript(program)));
    start.push(runtime('enterScript', [build.reference(script)]));
  }
  if (routines.some(({ findings }) => findings.sealed)) {
    const watched = [...variables.globals.values()].filter(isWatched).map(({ name }) => name);
    start.push(runtime('watchScript', [build.reference(script), listed(watched)]));
  }
  const whole = running ? build.block(start, body) : build.block([...start, body], nothing());
  module.main = build.lambda('main', [], whole);
  module.dependencies = [...javaScriptImports.keys()];
  return { module, javaScriptImports };
}
