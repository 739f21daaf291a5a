/** For each kind of value, the operations that give one. A vector has three integers. */
import { patterns, unportable } from './patterns.js';

const ARITHMETIC = patterns(
  '(+|- <same> <same>)',
  '(+|- <same> <same> <same>)',
  '(+|- <same> 1)',
  '(- <same>)',
  '(* <same> <*integer>)',
  '(apply +|- <same> (list <same>))',
);

/** Vectors and records that nothing else sees, whose contents get types and may lose their boxes. */
const CONTENTS = patterns(
  '(let ((own (make-vector 3 <flonum>))) (vector-set! own 0|1 <same>) (vector-ref own 0|1|2))',
  '(let ((own (make-vector 2))) (vector-fill! own <flonum> 1) (vector-set! own 0 <same>) (vector-ref own 0|1))',
  '(let ((own (vector <same> <flonum>))) (vector-copy! own 1 own 0 1) (car (vector->list own 0|1)))',
  '(let ((own (vector (vector <same>) (vector <flonum>)))) (vector-ref (vector-ref own 0|1) 0))',
  '(let ((own (vector <same>))) (vector-set! (if <boolean> own (hide own)) 0 <same>) (vector-ref own 0))',
  '(begin (vector-set! measures 0|1|2 <flonum>) (vector-ref measures 0|1|2))',
  '(let ((own (hide (make-sample <flonum> (vector <flonum>))))) (set-sample-size! own <same>) (+ (sample-size own) (vector-ref (sample-series own) 0)))',
);

const withItem = (kind, make) => (part, generator) => {
  const item = generator.variable(kind);
  const lambda = (result) => `(lambda (${item.name}) ${part(result, [item])})`;
  return make(lambda, part, generator);
};

/** `(cons x (loop …))`, which becomes a loop that fills in each cdr. */
function consingLoop(part, generator) {
  const [loop, rest, item] = [generator.name(), generator.name(), generator.variable('number')];
  const again = `(${loop} (cdr ${rest}))`;
  const next = generator.chance(0.3) ? `(cons ${part('number', [item])} ${again})` : again;
  return `(let ${loop} ((${rest} ${part()}))
    (if (null? ${rest}) ${part()}
      (let ((${item.name} (car ${rest})))
        (if ${part('boolean', [item])} (cons ${part('number', [item])} ${next}) ${again}))))`;
}

export const VALUE_FORMS = {
  integer: [
    ...ARITHMETIC,
    ...patterns(
      '(quotient|remainder|modulo|floor-quotient <integer> 1|-1|2|-3|7|4294967296)',
      '(quotient|remainder|modulo|floor-quotient <integer> (+ 1 (abs <integer>)))',
      '(quotient|remainder|modulo|floor-quotient <integer> <integer>)',
      '(modulo|remainder|bitwise-and (* <integer> <integer>) 255|-7|2147483648|4294967295|1000000007)',
      '(modulo|remainder|bitwise-and (+ (* <integer> <integer>) <integer>) 65535|4294967296|9007199254740991)',
      '(modulo|remainder|bitwise-and (+ <integer> (* <integer> 16777619|-3|1103515245)) <*integer>)',
      '(bitwise-and|modulo (arithmetic-shift <integer> 5|13|31|40) 4294967295|4294967296|18446744073709551615)',
      '(bitwise-and (+|-|bitwise-xor|bitwise-ior (arithmetic-shift <integer> 0|7|31|32|-3|-40) (+|-|*|bitwise-and <integer> <integer>)) 0|65535|2147483648|4294967295)',
      '(bitwise-and 4294967295 (arithmetic-shift <integer> (remainder <integer> 40)))',
      '(bitwise-and 255|4294967295|18446744073709551615 (* <integer> <integer>))',
      '(bitwise-and|bitwise-ior|bitwise-xor <integer> <integer>)',
      '(bitwise-and <integer> 1|255|2147483647|-256)',
      '(bitwise-not|abs <integer>)',
      '(arithmetic-shift <integer> 0|1|-1|5|31|32|-31|-32|-53|52|53)',
      '(arithmetic-shift <integer> (remainder <integer> 40))',
      '(square (remainder <integer> 46342|94906267))',
      '(min|max|gcd <integer> <integer>)',
      '(exact (round|floor (max -1e18 (min 1e18 (finite <flonum>)))))',
      '(call-with-values (lambda () (floor/|truncate/ <integer> 2|-3|65536)) +|-)',
      '(length <list>)',
      '(vector-ref <vector> 0|1|2)',
      '(vector-ref <vector> (modulo <integer> 3))',
      '(vector-length <vector>)',
      '(bytevector-u8-ref (bytevector (modulo <integer> 256) 255) 0|1)',
      '(string-length (number->string <integer>))',
      '(setting)',
      '(<function> <integer>)',
      '(twice <function> <integer>)',
      '((if <boolean> + max) <integer> <integer>)',
    ),
    withItem('number', (lambda, part) => `(count ${lambda('boolean')} ${part('list')})`),
  ],
  flonum: [
    ...ARITHMETIC,
    ...CONTENTS,
    ...patterns(
      '(+|-|*|/|min|max <real> <flonum>)',
      '(+|-|*|/ <flonum> <real>)',
      '(+|- (* <flonum> <real>) (*|/ <real> <flonum>))',
      '(abs|floor|ceiling|round|truncate|square <flonum>)',
      '(sqrt (abs <flonum>))',
      '(inexact <real>)',
    ),
    // These are the engine's, and differ in their last digit.
    ...unportable(
      '(sin|cos|atan|exp <flonum>)',
      '(atan <flonum> <flonum>)',
      '(expt <flonum> 0|2|-1)',
    ),
  ],
  real: [
    ...ARITHMETIC,
    ...patterns(
      '(* <real> <*real>)',
      '(+|- (* <real> <*real>) <real>)',
      '(/ <real> 2|-3|0.5)',
      '(/ <integer> <*integer>)',
      '(expt 2|-3|1/2 (remainder <integer> 70))',
      '(min|max <real> <real>)',
      '(abs|floor|ceiling|round|truncate <real>)',
    ),
    ...unportable('(real-part|imag-part|magnitude|angle <number>)'),
  ],
  number: [
    ...ARITHMETIC,
    ...CONTENTS,
    ...patterns(
      '(* <number> <*number>)',
      '(+|-|*|/ <number> <flonum>)',
      '(sqrt|log|exp|inexact <number>)',
      '(sqrt|log|asin <flonum>)',
      '(expt <flonum> 0.5|-1.5|1/2)',
      '(make-rectangular <real> <real>)',
    ),
  ],
  boolean: patterns(
    '(<|<=|=|>|>= <real> <real>)',
    '(<|<=|=|>|>= <integer> <integer>)',
    '(<|<= <real> <real> <real>)',
    '(=|eqv?|equal? <number> <number>)',
    '(zero?|exact?|nan? <number>)',
    '(positive?|negative? <real>)',
    '(odd?|even? <integer>)',
    '(pair?|null?|number?|integer?|rational?|real?|exact-integer?|vector?|point?|not <any>)',
    '(and|or <boolean> <boolean>)',
    '(eq?|equal? <vector> <vector>)',
  ),
  list: [
    ...patterns(
      '(cons <number> <list>)',
      '(list <number> <number>)',
      '(reverse|list-copy <list>)',
      '(vector->list <vector>)',
      '`(,<number> ,@<list> 1)',
      '(let ((made (cons <number> <list>))) (set-car! made <number>) made)',
    ),
    withItem('number', (lambda, part) => `(map ${lambda('number')} ${part()})`),
    withItem('number', (lambda, part) => `(filter ${lambda('boolean')} ${part()})`),
    consingLoop,
    consingLoop,
  ],
  vector: [
    ...patterns(
      '(vector <integer> <integer> <integer>)',
      '(make-vector 3 <integer>)',
      '(vector-copy <vector>)',
    ),
    withItem('integer', (lambda, part, { isPortable }) =>
      // Guile fills one vector, which a continuation that is entered again would change.
      isPortable ? undefined : `(vector-map ${lambda('integer')} ${part()})`,
    ),
  ],
  // From an integer to an integer.
  function: [
    (part, generator) =>
      withItem('integer', (lambda) => generator.withoutCalls(() => lambda('integer')))(
        part,
        generator,
      ),
  ],
  any: [
    ...patterns('(and|or <any> <any>)', '(vector|cons <any> <any>)', '(memv <number> <list>)'),
    withItem(
      'number',
      (lambda, part, { word }) => `(${word('any every')} ${lambda('any')} ${part('list')})`,
    ),
  ],
};
