/** What `--lang lamblisp` adds to the end of a program: the step that each cycle takes. */
import type { Expander } from '../expander.ts';
import { readLibraryText } from '../../syntax/reader.ts';
import type { Environment } from '../bindings.ts';
import { identifier, mapIdentifiers, type Syntax } from '../../syntax/objects.ts';
import { Scope } from '../../syntax/scopes.ts';
import { LAMBLISP } from './names.ts';

/** The names of the program that the step reads. Every other name is the library's. */
const PROGRAM_NAMES = ['loop', 'loop-deadline-ms'];

const step = (loop: string, deadline: string): string => `
  (%set-step!
   (lambda ()
     (%set-deadline! ${deadline})
     (let ((step ${loop}))
       (and (procedure? step) (begin (step) #t)))))`;

/** Where the program can define names as it runs, they are looked up anew in each cycle. */
const LOOKED_UP = step(
  `(let ((entry (dict-ref? (top-level-frames #f) 'loop))) (and entry (cdr entry)))`,
  `(dict-ref (top-level-frames #f) 'loop-deadline-ms)`,
);

/** The program's definitions must have been scanned. With `isOpen`, it may define names as it runs. */
export function controlStep(expander: Expander, topLevel: Environment, isOpen: boolean): Syntax {
  const library = expander.world.libraries.get(expander, LAMBLISP)!.topLevel;
  const hasLoop = topLevel.lookUp('loop')?.kind === 'variable';
  const text = isOpen ? LOOKED_UP : step(hasLoop ? 'loop' : '#f', 'loop-deadline-ms');
  const scopes = new Scope(true).addedTo(library.scopes);
  return mapIdentifiers(readLibraryText(text)[0], ({ name }) =>
    PROGRAM_NAMES.includes(name) ? topLevel.identifier(name) : identifier(name, scopes),
  );
}
