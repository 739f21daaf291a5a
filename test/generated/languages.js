/** What the harness needs to know of each language. */
import { fileURLToPath } from 'node:url';
import * as boronForEs5 from '../../dist/runtime/boron-es5.js';
import * as boronForNode from '../../dist/runtime/boron-node.js';
import * as schemeForEs5 from '../../dist/runtime/es5.js';
import * as schemeForNode from '../../dist/runtime/node.js';
import * as slangForEs5 from '../../dist/runtime/slang-es5.js';
import * as slangForNode from '../../dist/runtime/slang-node.js';
import { openEvaluator, runSource } from '../../dist/slang-evaluator.js';
import { JAVASCRIPT_FAULT } from '../in-process.js';
import { boronProgram } from './boron/generator.js';
import { programsOf } from './choice-tree.js';
import { eachAlone } from './peers.js';
import { schemeProgram } from './scheme/generator.js';
import { slangProgram } from './slang/generator.js';
import { GUARDED_VARIANTS } from './slang/guarding.js';

/** A module's top level throws its error, where a program's would end the process. */
function throwing(runtime) {
  const start = runtime.initializeModule ?? runtime.initializeLibrary;
  return { ...runtime, runProgram: start, runOnTrampoline: start, runScript: start };
}

const AS_IT_IS = { '': (_, run) => run() };

const withFuel =
  (fuel) =>
  ({ limits }, run) => {
    const usual = limits.fuel;
    limits.fuel = fuel;
    try {
      run();
    } finally {
      limits.fuel = usual;
    }
  };

const GUILE_DRIVER = fileURLToPath(new URL('scheme/guile.scm', import.meta.url));

export const LANGUAGES = [
  {
    name: 'scheme',
    extension: '.scm',
    programs: programsOf(schemeProgram),
    runtimes: { node: throwing(schemeForNode), es5: throwing(schemeForEs5) },
    // With a little fuel, some callers have run on the stack and others are resumed.
    settings: { ...AS_IT_IS, ', fuel 0': withFuel(0), ', fuel 60': withFuel(60) },
    peer: {
      name: 'guile',
      command: ['guile', '--r7rs', '--no-auto-compile', GUILE_DRIVER],
      // It makes -0.0 of `(- 0 0.0)`.
      comparablePart: (output) => output.replaceAll('-0e+0', '0e+0'),
    },
    /** Which of two mistakes is found first may differ, and so may where a number gets an exponent. */
    normalize(output) {
      if (JAVASCRIPT_FAULT.test(output)) throw new Error(`JavaScript shows through:\n${output}`);
      return output
        .replace(/^!.*/gm, '!')
        .replace(/\d+(\.\d*)?e[-+]?\d+|\d+\.\d*/g, (digits) => Number(digits).toExponential());
    },
  },
  {
    name: 'slang',
    extension: '.sl',
    programs: programsOf(slangProgram),
    runtimes: {
      node: { ...throwing(slangForNode), openEvaluator, runSource },
      es5: throwing(slangForEs5),
    },
    settings: AS_IT_IS,
    variants: GUARDED_VARIANTS,
    peer: { name: 'slsh', command: eachAlone('slsh') },
    // The manual has every NaN print as `-nan`.
    normalize: (output) => output.replaceAll('-nan', 'nan'),
  },
  {
    name: 'boron',
    extension: '.b',
    programs: programsOf(boronProgram),
    runtimes: { node: throwing(boronForNode), es5: throwing(boronForEs5) },
    settings: AS_IT_IS,
    evaluate: (runtime, source) =>
      runtime.initializeModule(() => {
        runtime.enterScript(runtime.scriptOf(runtime.allBuiltins()));
        runtime.doAnything(runtime.stringOf(source));
      }),
    peer: {
      name: 'boron',
      command: eachAlone('boron -s -p'),
      // Its traces show the insides of functions, and all the lines of a context.
      comparablePart: (output) => output.replace(/^ -> .*\n(( {4}|\]).*\n)*/gm, ''),
    },
    /** The manual has these: the sign of a NaN, the least int, and where an uncaught error goes. */
    normalize: (output) =>
      output
        .replaceAll('-nan', 'nan')
        .replaceAll('-9223372036854775808', '-8')
        .replace(/(Script|Datatype|Access|Internal) Error: [^]*<failed>$/, '<failed>'),
  },
];
