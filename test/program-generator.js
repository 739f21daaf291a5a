/**
 * Random programs that end, and that have one meaning given left-to-right evaluation.
 *
 * They end because a procedure calls only earlier ones, every loop counts down, and re-entering a
 * continuation spends from a budget. Exact numbers stay small because they are multiplied only by
 * constants and inputs.
 */
import { CONTROL_FORMS, CONTINUATION_FORMS, VALUE_FORMS } from './program-forms.js';

const INTEGERS = `0 1 -1 2 3 -7 10 255 65536 2147483647 -2147483648 2147483648 4294967296
  1099511627775 9007199254740991 -9007199254740991 9007199254740992 100000000000000000000`;
const FLONUMS = '0.0 -0.0 1.0 -1.5 0.5 2.5 3.0 1e10 1e308 +inf.0 -inf.0 +nan.0';
const words = (text) => text.split(/\s+/);

const LITERALS = {
  integer: words(INTEGERS),
  flonum: words(FLONUMS),
  real: words(`${INTEGERS} ${FLONUMS} 1/2 -7/3`),
  number: words(`0 1 -1 5 2147483647 9007199254740991 ${FLONUMS} 1/2 1+2i -i 0.5-1.5i`),
  boolean: ['#t', '#f'],
  list: ["'()", "'(1 2 3)", "'(0.5 -2)", "'(1/2 2147483647 -0.0)"],
  any: ["'a", '"text"', '#\\x', "'()", '#f', '7', '1.5', "'#(1)"],
};
const KINDS = Object.keys(LITERALS);
const NARROWER = {
  real: ['integer', 'flonum'],
  number: ['integer', 'flonum', 'real'],
  any: KINDS.filter((kind) => kind !== 'any'),
};

/** Names that JavaScript, the runtime or the emitter has a use for. */
const AWKWARD_NAMES = words(`t fuel state value done next-x arguments Math NaN add Pair save push
  defer new class x x1 x-1 x$ x$1 runtime top-level Flonum this undefined`);

const PRELUDE = `(define cell (vector #f))
(define (hide x) (vector-set! cell 0 x) (vector-ref cell 0))
(define (note x) (write x) (display " ") x)
(define (twice f x) (f (f x)))
(define (fold-over f seed items)
  (if (null? items) seed (fold-over f (f (car items) seed) (cdr items))))
(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))`;

const CONTINUATION_PRELUDE = `(define budget 0)
(define saved #f)
(define (again!) (when (and saved (> budget 0)) (set! budget (- budget 1)) (saved #f)))
(define (report e)
  (display "{")
  (display (if (error-object? e) (error-object-message e) e))
  (display "}"))`;

class Generator {
  /** Variables and procedures in scope, innermost last. */
  scope = [];
  count = 0;
  taken = new Set();

  constructor(seed, portable) {
    this.state = Math.imul(seed, 0x9e3779b1) >>> 0;
    this.portable = portable;
    this.usesContinuations = this.chance(0.5);
    this.makesMistakes = !portable && this.usesContinuations && this.chance(0.5);
    this.controlForms = [...CONTROL_FORMS, ...(this.usesContinuations ? CONTINUATION_FORMS : [])];
  }

  below(limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  chance(probability) {
    return this.below(1000) < probability * 1000;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  /** Other implementations differ on inexact and complex corners. */
  restricted(kind) {
    return this.portable && ['flonum', 'real', 'number'].includes(kind) ? 'integer' : kind;
  }

  kind() {
    return this.restricted(this.pick([...KINDS, 'integer', 'flonum', 'number']));
  }

  name() {
    const awkward = this.pick(AWKWARD_NAMES);
    if (this.taken.has(awkward) || this.chance(0.7)) return `v${this.count++}`;
    this.taken.add(awkward);
    return awkward;
  }

  variable(kind = this.kind()) {
    return { name: this.name(), kind: this.restricted(kind), assignable: this.chance(0.4) };
  }

  within(entries, make) {
    const outer = this.scope;
    this.scope = [...outer, ...entries];
    const text = make();
    this.scope = outer;
    return text;
  }

  /** One of the entries that pass the test, more often a recent one. */
  find(test) {
    const entries = this.scope.filter(test);
    return this.pick(this.chance(0.6) ? entries.slice(-3) : entries);
  }

  fits(given, wanted) {
    return given === wanted || NARROWER[wanted]?.includes(given);
  }

  literal(kind) {
    return this.portable && kind === 'list' ? "'(1 2 3)" : this.pick(LITERALS[kind]);
  }

  leaf(kind, test = () => true) {
    const found = this.find((entry) => this.fits(entry.kind, kind) && test(entry));
    if (found && this.chance(0.75)) return found.name;
    return this.chance(0.3) ? `(hide ${this.literal(kind)})` : this.literal(kind);
  }

  factor(kind) {
    return this.leaf(this.restricted(kind), ({ isInput }) => isInput);
  }

  expression(wanted, depth) {
    let kind = this.restricted(wanted);
    if (this.makesMistakes && this.chance(0.01)) kind = 'any';
    if (depth <= 0 || this.chance(0.12)) return this.leaf(kind);
    if (NARROWER[kind] && this.chance(0.4)) kind = this.restricted(this.pick(NARROWER[kind]));
    const forms = this.chance(0.5) ? VALUE_FORMS[kind] : this.controlForms;
    const part = (partKind = kind, entries = []) =>
      this.within(entries, () => this.expression(partKind, depth - 1 - this.below(2)));
    return this.pick(forms)(part, this, kind) ?? part();
  }

  definition() {
    const parameters = Array.from({ length: this.below(4) }, () => this.variable());
    const [name, gives] = [this.name(), this.kind()];
    const define = (depth) =>
      `(define (${[name, ...parameters.map((each) => each.name)].join(' ')})
  ${this.within(parameters, () => this.expression(gives, depth))})`;
    const text = this.chance(0.1) ? `${define(1)}\n${define(3)}` : define(1 + this.below(4));
    this.scope.push({ name, gives, takes: parameters.map(({ kind }) => kind) });
    return text;
  }

  global() {
    const variable = this.variable();
    const text = `(define ${variable.name} ${this.literal(variable.kind)})`;
    this.scope.push(variable);
    return text;
  }

  trial() {
    const name = this.name();
    const inputs = Array.from({ length: 3 }, () => ({
      name: this.name(),
      kind: this.kind(),
      isInput: true,
    }));
    const body = this.within(inputs, () => this.expression(this.kind(), 3 + this.below(4)));
    const hidden = this.chance(0.5);
    const callee = this.chance(0.3) ? `(hide ${name})` : name;
    const calls = Array.from({ length: 1 + this.below(3) }, () => {
      const operands = inputs.map(({ kind }) =>
        hidden ? `(hide ${this.literal(kind)})` : this.literal(kind),
      );
      return this.shown(`(${callee} ${operands.join(' ')})`);
    });
    const header = [name, ...inputs.map((input) => input.name)].join(' ');
    return [`(define (${header})\n  ${body})`, ...calls].join('\n');
  }

  shown(text) {
    if (!this.usesContinuations) return `(note ${text}) (newline)`;
    return `(set! saved #f) (set! budget 2)
(guard (e (#t (report e))) (note ${text}) (again!)) (newline)`;
  }

  program() {
    const repeat = (count, make) => Array.from({ length: count }, make);
    return [
      PRELUDE,
      this.usesContinuations ? CONTINUATION_PRELUDE : '',
      ...repeat(2, () => this.global()),
      ...repeat(this.below(4), () => this.definition()),
      ...repeat(2, () => this.trial()),
      this.shown(this.expression(this.kind(), 3)),
    ].join('\n');
  }
}

/** A `portable` program has only exact integers for numbers, and makes no type errors. */
export function generateProgram(seed, { portable = false } = {}) {
  return new Generator(seed, portable).program();
}
