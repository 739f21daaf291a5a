/** A Boron file to a module: the program is lowered again and again, until nothing more is learned of it. */
import type { ExportDescription } from '../emit/declarations.ts';
import * as build from '../ir/builders.ts';
import * as ir from '../ir/nodes.ts';
import type { ResolvedOptions } from '../options.ts';
import type { Diagnostic } from '../source/diagnostics.ts';
import type { SourceFile, Span } from '../source/file.ts';
import { addExports } from './exports.ts';
import { Pass } from './lowering/pass.ts';
import { javaScriptVariable } from './lowering/places.ts';
import { lowerBlock } from './lowering/sequences.ts';
import { builtinCode, globalSlot } from './lowering/slots.ts';
import { Unit } from './lowering/unit.ts';
import { nothing, runtime } from './lowering/values.ts';
import { Program, type RunningScript } from './program.ts';
import type { Node } from './source.ts';

export interface LoweredProgram {
  module: ir.Module;
  exports: ExportDescription[];
  javaScriptImports: Map<string, Span>;
  warnings: Diagnostic[];
}

/** Each pass takes types one call or assignment further. After these, they are all widened at once. */
const PRECISE_PASSES = 12;

function scriptCode({ program }: Pass): ir.Expression {
  const pairs = [...program.linked].map((builtin) =>
    build.arrayOf([build.constant(builtin.name), builtinCode(builtin)]),
  );
  const builtins = program.has('loads') ? runtime('allBuiltins', []) : build.arrayOf(pairs);
  return runtime('scriptOf', [
    builtins,
    build.constant(program.contested().join(' ')),
    build.constant([...program.respelled].join(' ')),
  ]);
}

function lowerOnce(program: Program, file: Node): [Pass, () => ExportDescription[]] {
  const pass = new Pass(program);
  const { module } = pass;
  const unit = new Unit(pass, 'top level', { kind: 'script' });
  const { running } = program;
  const body = lowerBlock(unit, file).emit(running ? 'boxed' : 'effect');
  const exports = program.options.describesExports ? addExports(pass) : () => [];
  pass.runTasks();
  program.endPass();

  const locals: ir.Statement[] = [];
  for (const variable of program.globals.values()) {
    if (program.isExposed(variable)) {
      // Making its slot is what locks it.
      if (program.isFixed(variable)) globalSlot(pass, variable);
      continue;
    }
    const own = javaScriptVariable(unit, variable);
    if (!own.assigned && !variable.isRead && !variable.isChecked) continue;
    own.assigned = true;
    if (own.global) module.variables.push(own);
    else locals.push(build.bind(own, nothing()));
  }
  pass.makeConstants();
  pass.runTasks();
  if (running) {
    module.constants.unshift(build.bind(pass.script, build.pureJavascript('literals[0]')));
  } else if (pass.usesScript || program.has('loads') || program.has('names')) {
    module.constants.unshift(build.bind(pass.script, scriptCode(pass)));
    locals.push(runtime('enterScript', [build.reference(pass.script)]));
  }
  module.main = build.lambda(
    'main',
    [],
    running ? build.block(locals, body) : build.block([...locals, body], nothing()),
  );
  module.dependencies = [...pass.javaScriptImports.keys()];
  return [pass, exports];
}

/** For a script that is `running`, the top level gives its value, and finds the script in `literals`. */
export function lowerProgram(
  file: SourceFile,
  options: ResolvedOptions,
  files: Set<string>,
  running?: RunningScript,
): LoweredProgram | undefined {
  const program = new Program(options, files, running);
  const node = program.read(file);
  if (options.stopAfter === 'syntax') return undefined;
  for (let count = 1; ; count++) {
    program.hasChanged = false;
    program.isSaturated = count > PRECISE_PASSES || !options.optimize;
    const [{ module, javaScriptImports, warnings }, exports] = lowerOnce(program, node);
    if (!program.hasChanged) {
      return { module, exports: exports(), javaScriptImports, warnings: [...warnings.values()] };
    }
  }
}
