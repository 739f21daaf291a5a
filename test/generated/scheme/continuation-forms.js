/** Escapes, errors and re-entry. `again!` goes back to the continuation that was saved last. */
import { patterns, unportable } from './patterns.js';

function capture(part, generator, kind) {
  const exit = { name: generator.name(), leaves: kind };
  return `(call/cc (lambda (${exit.name}) ${part(kind, [exit])}))`;
}

function escape(part, generator) {
  const exit = generator.find(({ leaves }) => leaves);
  return exit && `(if ${part('boolean')} (${exit.name} ${part(exit.leaves)}) ${part()})`;
}

/** A variable is bound again, to another value, while closures and frames hold the first. */
function rebinding(part, generator, kind) {
  const [variable, k] = [generator.variable(kind), generator.name()];
  return `(let ((${variable.name}
      (call/cc (lambda (${k}) (set! saved (lambda (ignored) (${k} ${part()}))) ${part()}))))
    ${generator.statement(part, [variable])}
    ${part(kind, [variable])})`;
}

/** One turn of a loop is entered again, from a later turn or after the loop. */
function reenteredLoop(part, generator, kind) {
  const [counter, carried] = [
    { name: generator.name(), kind: 'integer' },
    generator.variable(kind),
  ];
  const [n, both] = [counter.name, [counter, carried]];
  const turns = `(when (= ${n} ${generator.below(3)}) (call/cc (lambda (k) (set! saved k))))
    ${generator.statement(part, both)}
    (when (= ${n} ${generator.below(4)}) (again!))`;
  if (generator.chance(0.5)) {
    return `(let ((${carried.name} ${part()}))
      (for-each (lambda (${n}) ${turns}) '(0 1 2)) ${carried.name})`;
  }
  return `(do ((${n} 0 (+ ${n} 1)) (${carried.name} ${part()} ${part(kind, both)}))
    ((= ${n} 3) ${carried.name}) ${turns})`;
}

export const CONTINUATION_FORMS = [
  capture,
  capture,
  escape,
  escape,
  escape,
  rebinding,
  rebinding,
  reenteredLoop,
  reenteredLoop,
  ...patterns(
    '(if (call/cc (lambda (k) (set! saved k) #t)) <same> <same>)',
    '(begin (call/cc (lambda (k) (set! saved k))) <same>)',
    '(begin (again!) <same>)',
    '(call-with-values (lambda () (call/cc (lambda (out) (note (out <same> <any>))))) first-noted)',
    `(dynamic-wind (lambda () (note 'in)) (lambda () <same>) (lambda () (note 'out)))`,
    '(guard (e (#t (report e) <same>)) <same>)',
    `(guard (e ((symbol? e) <same>)) (if <boolean> <same> (raise 'raised)))`,
    `(guard (e ((error-object? e) <same>)) (note (if <boolean> <any> (error "made" 1))) <same>)`,
    `(guard (e (#t <same>)) (note <same>) (car|vector-length|abs (hide 'wrong)))`,
    `(with-exception-handler (lambda (e) (note e) <*same>) (lambda () (raise-continuable 'asked)))`,
  ),
  // While a handler runs, Guile passes over the handlers that it installs.
  ...unportable(
    `(with-exception-handler (lambda (e) (if (eq? e 'asked) <same> (raise e)))
       (lambda () (raise-continuable 'asked)))`,
  ),
];

/** Where these are the only continuations, they may become jumps. */
export const ESCAPE_FORMS = [capture, capture, escape, escape, escape];
