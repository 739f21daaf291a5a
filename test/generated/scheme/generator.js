/**
 * Scheme programs that end, and that have one meaning given left-to-right evaluation.
 *
 * They end because a procedure calls only earlier ones, every loop counts, and re-entering a
 * continuation spends from a budget. Exact numbers stay small because they are multiplied only by
 * constants and inputs, or reduced at once.
 *
 * A portable program is one for Guile too. It has no complex numbers, since Guile has no exact ones,
 * and no mistakes of type, since Guile lets some pass.
 */
import { withPrelude } from '../prelude.js';
import { CONTINUATION_FORMS, ESCAPE_FORMS } from './continuation-forms.js';
import { CONTROL_FORMS } from './control-forms.js';
import { patterns } from './patterns.js';
import { VALUE_FORMS } from './value-forms.js';

const INTEGERS = `1 0 -1 2 3 -7 10 255 65536 46341 2147483647 -2147483648 2147483648 4294967296
  1099511627775 9007199254740991 -9007199254740991 9007199254740992 100000000000000000000`;
const FLONUMS =
  '1.0 0.0 -0.0 -1.5 0.5 2.5 3.0 0.1 1e10 9007199254740992.0 1e308 +inf.0 -inf.0 +nan.0';
const words = (text) => text.split(/\s+/);

const LITERALS = {
  integer: words(INTEGERS),
  flonum: words(FLONUMS),
  real: words(`${INTEGERS} ${FLONUMS} 1/2 -7/3`),
  number: words(`0 1 -1 5 2147483647 9007199254740991 ${FLONUMS} 1/2 1+2i -i 0.5-1.5i`),
  boolean: ['#t', '#f'],
  list: ["'()", "'(1 2 3)", "'(0.5 -2)", "'(1/2 2147483647 -0.0)"],
  vector: ['shared', '(vector 1 2 3)', '(make-vector 3 2147483647)'],
  function: ['-', 'abs', '(lambda (n) (+ n 1))'],
  any: ["'a", '"text"', '#\\x', "'()", '#f', '7', '1.5', "'#(1)"],
};
const KINDS = Object.keys(LITERALS);
const NARROWER = {
  real: ['integer', 'flonum'],
  number: ['integer', 'flonum', 'real'],
  any: KINDS.filter((kind) => kind !== 'any' && kind !== 'function'),
};

/** Names that JavaScript, the runtime, the emitter or the standard library has a use for. */
const AWKWARD_NAMES = words(`t fuel state value done next-x arguments Math NaN add Pair save push
  defer new class x x1 x-1 x$ x$1 runtime top-level Flonum this undefined cadr assq list-tail`);

const IMPORTS = `(import (scheme base) (scheme case-lambda) (scheme complex) (scheme inexact) (scheme lazy)
        (scheme write) (srfi 1) (srfi 151))`;

const PRELUDE = {
  hide: `(define cell (list #f))
(define (hide x) (set-car! cell x) (car cell))`,
  note: '(define (note x) (write (or (procedure? x) x)) (display " ") x)',
  'first-noted': '(define (first-noted x . rest) (for-each note rest) x)',
  finite: '(define (finite x) (if (finite? x) x 0.5))',
  twice: '(define (twice f x) (f (f x)))',
  deep: '(define (deep n thunk) (if (= n 0) (thunk) (hide (deep (- n 1) thunk))))',
  'fold-over': `(define (fold-over f seed items)
  (if (null? items) seed (fold-over f (f (car items) seed) (cdr items))))`,
  'make-point|point\\?':
    '(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))',
  shared: '(define shared (vector 4 5 6))',
  measures: '(define measures (vector 1.0 -0.0 2.5))',
  'make-sample': `(define-record-type sample (make-sample size series) sample?
  (size sample-size set-sample-size!) (series sample-series))`,
  setting: '(define setting (make-parameter 5))',
  'saved|again!': `(define budget 0)
(define saved #f)
(define (again!) (when (and saved (> budget 0)) (set! budget (- budget 1)) (saved #f)))`,
  report: `(define (report e)
  (newline)
  (display "!")
  (display (if (error-object? e) (error-object-message e) e))
  (newline))`,
};

const STANDARD_REDEFINITIONS = [
  '(set! min max)',
  '(set! * +)',
  '(set! length (lambda (items) 7))',
  '(define (remainder a b) (modulo a b))',
  '(define odd? even?)',
];

const MISTAKES = patterns(
  '((lambda (a b) a) <same>)',
  '(<any> <same>)',
  '(vector-ref <vector> <number>)',
  '(let () (define (early) late) (define first (if <boolean> <same> (early))) (define late <same>) first)',
);

const VECTOR_CHANGES = patterns(
  '(vector-set! <vector> 0|1|2 <integer>)',
  '(vector-copy! <vector> 0|1 <vector> 0 2)',
  '(vector-fill! <vector> <integer> 1|2)',
);

class Generator {
  /** Variables and procedures in scope, innermost last. */
  scope = [];
  count = 0;
  taken = new Set();

  constructor(choices) {
    const { below, chance, pick, word, part, several } = choices;
    Object.assign(this, { below, chance, pick, word, part, several });
    this.isPortable = !chance(0.12);
    this.reenters = chance(0.45);
    this.makesMistakes = !this.isPortable && this.reenters && chance(0.6);
    const jumps = this.reenters ? CONTINUATION_FORMS : chance(0.4) ? ESCAPE_FORMS : [];
    this.controlForms = [...CONTROL_FORMS, ...jumps, ...(this.makesMistakes ? MISTAKES : [])];
  }

  restricted(kind) {
    return this.isPortable && kind === 'number' ? 'real' : kind;
  }

  kind() {
    return this.restricted(this.pick([...KINDS, 'integer', 'integer', 'flonum']));
  }

  name() {
    const [isAwkward, awkward] = [this.chance(0.2), this.pick(AWKWARD_NAMES)];
    if (!isAwkward || this.taken.has(awkward)) return `v${this.count++}`;
    this.taken.add(awkward);
    return awkward;
  }

  variable(kind = this.kind()) {
    return { name: this.name(), kind: this.restricted(kind), assignable: this.chance(0.4) };
  }

  within(entries, make) {
    const outer = this.scope;
    const isHidden = ({ name }) => entries.some((entry) => entry.name === name);
    this.scope = [...outer.filter((entry) => !isHidden(entry)), ...entries];
    const text = make();
    this.scope = outer;
    return text;
  }

  /** For code that may be called from anywhere, and so must call nothing that could lead back to it. */
  withoutCalls(make) {
    const { scope } = this;
    this.scope = scope.filter(({ kind }) => kind && kind !== 'function');
    const text = make();
    this.scope = scope;
    return text;
  }

  /** One of the entries that pass the test, more often a recent one. */
  find(test) {
    const entries = this.scope.filter(test).reverse();
    return this.pick(this.chance(0.4) ? entries : entries.slice(0, 3));
  }

  fits(given, wanted) {
    return given === wanted || NARROWER[wanted]?.includes(given);
  }

  literal(kind) {
    return this.pick(LITERALS[kind]);
  }

  leaf(kind, test = () => true) {
    const found = this.find((entry) => this.fits(entry.kind, kind) && test(entry));
    const [isName, isHidden, literal] = [this.chance(0.75), this.chance(0.3), this.literal(kind)];
    if (found && isName) return found.name;
    return isHidden ? `(hide ${literal})` : literal;
  }

  factor(kind) {
    return this.part('factor', () => this.leaf(this.restricted(kind), ({ isInput }) => isInput));
  }

  expression(wanted, depth) {
    return this.part(wanted, () => {
      let kind = this.restricted(wanted);
      if (this.chance(this.makesMistakes ? 0.01 : 0)) kind = 'any';
      if (!this.chance(depth > 0 ? 0.9 : 0)) return this.leaf(kind);
      if (NARROWER[kind] && this.chance(0.4)) kind = this.restricted(this.pick(NARROWER[kind]));
      const form = this.pick(this.chance(0.5) ? this.controlForms : VALUE_FORMS[kind]);
      const part = (partKind = kind, entries = []) =>
        this.within(entries, () => this.expression(partKind, depth - 1 - this.below(2)));
      return form(part, this, kind) ?? part();
    });
  }

  /** An effect on a variable or a vector. */
  statement(part, entries = []) {
    const target = this.within(entries, () => this.find(({ assignable }) => assignable));
    if (target && !this.chance(0.2)) return `(set! ${target.name} ${part(target.kind, entries)})`;
    return this.pick(VECTOR_CHANGES)((kind) => part(kind, entries), this);
  }

  /** Its body sees only what came before its first definition, so that no calls form a cycle. */
  lambdaFor({ takes, gives, outer }) {
    const parameters = takes.map((kind) => this.variable(kind));
    const { scope } = this;
    this.scope = outer;
    const body = this.within(parameters, () => this.expression(gives, 1 + this.below(3)));
    this.scope = scope;
    return `(lambda (${parameters.map(({ name }) => name).join(' ')})\n  ${body})`;
  }

  procedure() {
    const takes = this.several(0, 3, 'kind', () => this.kind());
    const procedure = { name: this.name(), gives: this.kind(), takes, outer: this.scope };
    this.scope = [...this.scope, procedure];
    return `(define ${procedure.name} ${this.lambdaFor(procedure)})`;
  }

  global() {
    const variable = this.variable();
    const text = `(define ${variable.name} ${this.literal(variable.kind)})`;
    this.scope = [...this.scope, variable];
    return text;
  }

  /** What earlier code refers to gets another value. */
  redefinition() {
    // In Guile, that would change the standard library itself.
    if (this.chance(this.isPortable ? 0 : 0.5)) return this.pick(STANDARD_REDEFINITIONS);
    const entry = this.find(() => true);
    if (!entry) return '';
    const value = entry.gives ? this.lambdaFor(entry) : this.literal(entry.kind);
    return `(${this.word('define set!')} ${entry.name} ${value})`;
  }

  /** A procedure of three inputs, and calls of it with or without their types in sight. */
  trial() {
    const name = this.name();
    const inputs = [0, 1, 2].map(() => ({ name: this.name(), kind: this.kind(), isInput: true }));
    const body = this.within(inputs, () => this.expression(this.kind(), 4 + this.below(2)));
    const hidden = this.chance(0.5);
    const callee = this.chance(0.3) ? `(hide ${name})` : name;
    const calls = this.several(1, 3, 'call', () => {
      const operands = inputs.map(({ kind }) =>
        hidden ? `(hide ${this.literal(kind)})` : this.literal(kind),
      );
      return this.shown(`(${callee} ${operands.join(' ')})`);
    });
    const header = [name, ...inputs.map((input) => input.name)].join(' ');
    return [`(define (${header})\n  ${body})`, ...calls].join('\n');
  }

  /** Guile's `load` does not read a form again, so only ours goes back to an earlier one. */
  reenteredDefinition() {
    if (this.isPortable || !this.reenters) return '';
    const variable = this.variable();
    const [first, second] = [0, 1].map(() => this.literal(variable.kind));
    this.scope = [...this.scope, variable];
    return `(set! budget 2)
(define ${variable.name} (if (call/cc (lambda (k) (set! saved k) #t)) ${first} ${second}))
(guard (e (#t (report e))) (note ${this.expression(this.kind(), 2)}))
(again!)`;
  }

  /** Only a program that has `guard` can get past an error, but one without it is optimised more. */
  shown(text) {
    if (this.reenters) return `(attempt (lambda () ${text}))`;
    return `(note ${text}) (newline)`;
  }

  program() {
    const later = [
      () => this.shown(this.expression(this.kind(), 3)),
      () => this.redefinition(),
      () => this.reenteredDefinition(),
    ];
    const forms = [
      ...this.several(1, 3, 'global', () => this.global()),
      ...this.several(0, 2, 'procedure', () => this.procedure()),
      ...this.several(1, 1, 'trial', () => this.trial()),
      ...this.several(0, 2, 'later', () => this.pick(later)()),
      ...this.several(1, 1, 'last', later[0]),
      ...this.scope.filter(({ assignable }) => assignable).map(({ name }) => `(note ${name})`),
      '(display "end\\n")\n',
    ];
    const attempt = `(define (attempt thunk)
  (set! saved #f)
  (set! budget 2)
  (guard (e (#t (report e))) (note (thunk)) (again!))
  (newline))`;
    return `${IMPORTS}\n${withPrelude({ ...PRELUDE, attempt }, forms.filter(Boolean).join('\n'))}`;
  }
}

export function schemeProgram(choices) {
  const generator = new Generator(choices);
  return { source: generator.program(), isPortable: generator.isPortable };
}
