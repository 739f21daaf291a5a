/** The programs on offer. The first of each language is its default. */
import events from '../examples/events.sl?raw';
import controller from '../examples/incubator/controller.scm?raw';
import simulation from '../examples/incubator/simulation.scm?raw';
import queens from '../examples/queens.scm?raw';
import recipe from '../examples/recipe.b?raw';
import spectrum from '../examples/spectrum.sl?raw';
import blink from './examples/blink.scm?raw';
import calculator from './examples/calculator.b?raw';
import contexts from './examples/contexts.b?raw';
import dictionaries from './examples/dictionaries.scm?raw';
import generators from './examples/generators.scm?raw';
import macros from './examples/macros.scm?raw';
import mandelbrot from './examples/mandelbrot.scm?raw';
import numbers from './examples/numbers.scm?raw';
import picking from './examples/picking.sl?raw';
import primes from './examples/primes.b?raw';
import residuals from './examples/residuals.sl?raw';
import surface from './examples/surface.sl?raw';
import traceback from './examples/traceback.scm?raw';
import type { LanguageName, Program } from './program.ts';

export interface Entry extends Program {
  id: string;
  title: string;
}

function example(language: LanguageName, title: string, files: Record<string, string>): Entry {
  const sources = Object.entries(files).map(([name, text]) => ({ name, text }));
  return { id: `${language}/${sources[0].name}`, title, language, sources };
}

export const EXAMPLES: Entry[] = [
  example('scheme', 'Eight queens', { 'queens.scm': queens }),
  example('scheme', 'Generators from call/cc', { 'generators.scm': generators }),
  example('scheme', 'A comprehension macro', { 'macros.scm': macros }),
  example('scheme', 'Exact numbers', { 'numbers.scm': numbers }),
  example('scheme', 'The Mandelbrot set', { 'mandelbrot.scm': mandelbrot }),
  example('scheme', 'An error and its traceback', { 'traceback.scm': traceback }),
  example('scheme', 'Blank page', { 'main.scm': '' }),

  example('lamblisp', 'Lights and switches', { 'blink.scm': blink }),
  example('lamblisp', 'An incubator', {
    'simulation.scm': simulation,
    'controller.scm': controller,
  }),
  example('lamblisp', 'Dictionaries and macros', { 'dictionaries.scm': dictionaries }),
  example('lamblisp', 'Blank page', { 'main.scm': '' }),

  example('slang', 'A FITS event list', { 'events.sl': events }),
  example('slang', 'A model and its residuals', { 'residuals.sl': residuals }),
  example('slang', 'Picking points', { 'picking.sl': picking }),
  example('slang', 'Contours and a surface', { 'surface.sl': surface }),
  example('slang', 'Arrays and qualifiers', { 'spectrum.sl': spectrum }),
  example('slang', 'Blank page', { 'main.sl': '' }),

  example('boron', 'A language for recipes', { 'recipe.b': recipe }),
  example('boron', 'A calculator from parse', { 'calculator.b': calculator }),
  example('boron', 'Contexts', { 'contexts.b': contexts }),
  example('boron', 'A sieve of primes', { 'primes.b': primes }),
  example('boron', 'Blank page', { 'main.b': '' }),
];
