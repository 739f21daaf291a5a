/**
 * The forms that generated programs are made of. Each takes `part(kind, variables)`, which makes a
 * subexpression with more variables in scope; the generator; and the kind of value wanted. It gives
 * undefined if it does not apply.
 */

/** In the text, `<kind>` is a subexpression, `<*kind>` a bounded factor, and `a|b` a choice. */
const pattern = (text) => (part, generator) =>
  text
    .replace(/[^\s()]+\|[^\s()]+/g, (choices) => generator.pick(choices.split('|')))
    .replace(/<(\*?)([a-z]+)>/g, (_, isFactor, kind) =>
      isFactor ? generator.factor(kind) : part(kind === 'same' ? undefined : kind),
    );
const patterns = (...texts) => texts.map(pattern);

const ARITHMETIC = patterns(
  '(+|- <same> <same>)',
  '(+|- <same> <same> <same>)',
  '(+|- <same> 1)',
  '(- <same>)',
  '(* <same> <*integer>)',
);

export const VALUE_FORMS = {
  integer: [
    ...ARITHMETIC,
    ...patterns(
      '(quotient|remainder|modulo|floor-quotient <integer> 1|2|-3|7|4294967296)',
      '(quotient|remainder|modulo|floor-quotient <integer> (+ 1 (abs <integer>)))',
      '(min|max <integer> <integer>)',
      '(length <list>)',
    ),
  ],
  flonum: [
    ...ARITHMETIC,
    ...patterns(
      '(+|-|*|/|min|max <real> <flonum>)',
      '(+|-|* <flonum> <real>)',
      '(abs|floor|round|truncate|square|sin|atan <flonum>)',
      '(inexact <real>)',
    ),
  ],
  real: [
    ...ARITHMETIC,
    ...patterns(
      '(* <real> <*real>)',
      '(/ <real> 2|-3|0.5)',
      '(min|max <real> <real>)',
      '(abs|floor|ceiling|round <real>)',
      '(real-part <number>)',
    ),
  ],
  number: [
    ...ARITHMETIC,
    ...patterns(
      '(* <number> <*number>)',
      '(+|-|*|/ <number> <flonum>)',
      '(sqrt|log|exp|inexact <number>)',
      '(sqrt|log|asin <flonum>)',
    ),
  ],
  boolean: patterns(
    '(<|<=|=|>|>= <real> <real>)',
    '(<|<= <real> <real> <real>)',
    '(=|eqv?|equal? <number> <number>)',
    '(zero?|exact? <number>)',
    '(positive?|negative? <real>)',
    '(odd?|even? <integer>)',
    '(pair?|null?|number?|integer?|real?|exact-integer?|point?|not <any>)',
    '(and|or <boolean> <boolean>)',
  ),
  list: [
    ...patterns('(cons <number> <list>)', '(list <number> <number>)', '(reverse <list>)'),
    (part, generator) => {
      const item = generator.variable('number');
      return `(map (lambda (${item.name}) ${part('number', [item])}) ${part()})`;
    },
    (part, generator) => {
      const [loop, rest, item] = [generator.name(), generator.name(), generator.variable('number')];
      return `(let ${loop} ((${rest} ${part()}))
        (if (null? ${rest}) ${part()}
          (let ((${item.name} (car ${rest})))
            (if ${part('boolean', [item])}
              (cons ${part('number', [item])} (${loop} (cdr ${rest})))
              (${loop} (cdr ${rest}))))))`;
    },
  ],
  any: patterns('(and|or <any> <any>)', '(vector|cons <any> <any>)'),
};

function assignment(part, generator, entries = []) {
  const target = generator.within(entries, () => generator.find(({ assignable }) => assignable));
  return target ? `(set! ${target.name} ${part(target.kind, entries)})` : `(note 'none)`;
}

function callOf(procedure, part, generator) {
  const callee = generator.chance(0.15) ? `(hide ${procedure.name})` : procedure.name;
  return `(${[callee, ...procedure.takes.map((kind) => part(kind))].join(' ')})`;
}

/** A loop's counter, and two variables that it carries. */
function loopVariables(generator, kind) {
  const counter = { name: generator.name(), kind: 'integer' };
  const all = [counter, generator.variable(kind), generator.variable(kind)];
  return { all, names: all.map(({ name }) => name), turns: generator.pick([1, 2, 3, '(hide 2)']) };
}

function namedLet(part, generator, kind) {
  const { all, names, turns } = loopVariables(generator, kind);
  const [loop, [n, a, b]] = [generator.name(), names];
  const next = () => (generator.chance(0.3) ? generator.pick([a, b]) : part(kind, all));
  const again = () => `(${loop} (- ${n} 1) ${next()} ${next()})`;
  const step = generator.pick([
    again,
    () => `(if ${part('boolean', all)} ${again()} ${again()})`,
    () => `(let ((${b} ${again()})) ${part(kind, all)})`,
  ]);
  return `(let ${loop} ((${n} ${turns}) (${a} ${part()}) (${b} ${part()}))
    (if (<= ${n} 0) ${next()} ${step()}))`;
}

function doLoop(part, generator, kind) {
  const { all, names, turns } = loopVariables(generator, kind);
  const [n, a, b] = names;
  return `(do ((${n} ${turns} (- ${n} 1)) (${a} ${part()} ${part(kind, all)}) (${b} ${part()} ${a}))
    ((= ${n} 0) ${part(kind, all)}) ${assignment(part, generator, all)})`;
}

function mutualRecursion(part, generator, kind) {
  const { all, names, turns } = loopVariables(generator, kind);
  const [ping, pong, [n, a, b]] = [generator.name(), generator.name(), names];
  const member = (other) => `(lambda (${n} ${a} ${b})
    (if (<= ${n} 0) ${part(kind, all)} (${other} (- ${n} 1) ${b} ${part(kind, all)})))`;
  const entry = generator.pick([ping, `(if ${part('boolean')} ${ping} ${pong})`]);
  return `(letrec ((${ping} ${member(pong)}) (${pong} ${member(ping)}))
    (${entry} ${turns} ${part()} ${part()}))`;
}

function closuresFromLoop(part, generator, kind) {
  const { all, names, turns } = loopVariables(generator, kind);
  const [thunks, [n, a, b]] = [generator.name(), names];
  return `(do ((${n} ${turns} (- ${n} 1)) (${a} ${part()} ${b}) (${b} ${part()})
      (${thunks} '() (cons (lambda () ${part(kind, all)}) ${thunks})))
    ((= ${n} 0) (for-each (lambda (thunk) (note (thunk))) ${thunks}) ${a}))`;
}

function localProcedure(part, generator, kind) {
  const parameters = [generator.variable(), generator.variable(kind)];
  const takes = parameters.map((parameter) => parameter.kind);
  const procedure = { name: generator.name(), gives: kind, takes };
  const [a, b] = parameters.map(({ name }) => name);
  const body = part(kind, parameters);
  const code = generator.pick([
    `(lambda (${a} ${b}) ${body})`,
    `(lambda (${a} ${b}) ${body})`,
    `(lambda (${a} . rest) (let ((${b} (car rest))) ${body}))`,
    `(case-lambda ((${a}) ${a}) ((${a} ${b}) ${body}) (rest rest))`,
  ]);
  const inner = (innerKind) => part(innerKind, [procedure]);
  const use = () => callOf(procedure, inner, generator);
  return `(let () (define ${procedure.name} ${code})
    (if ${inner('boolean')} ${use()} ${generator.chance(0.5) ? use() : inner(kind)}))`;
}

function knownCall(part, generator, kind) {
  const procedure = generator.find(({ gives }) => gives && generator.fits(gives, kind));
  return procedure && callOf(procedure, part, generator);
}

function binding(part, generator, kind) {
  const variable = generator.variable(generator.chance(0.5) ? kind : undefined);
  return `(let ((${variable.name} ${part(variable.kind)})) ${part(kind, [variable])})`;
}

function typeTest(part, generator, kind) {
  const name = generator.name();
  const [test, narrowed] = generator.pick([
    ['number?', 'number'],
    ['real?', 'real'],
    ['exact-integer?', 'integer'],
    ['boolean?', 'boolean'],
  ]);
  const known = { name, kind: generator.restricted(narrowed) };
  if (known.kind !== narrowed) return undefined;
  return `(let ((${name} ${part('any')})) (if (${test} ${name}) ${part(kind, [known])} ${part()}))`;
}

export const CONTROL_FORMS = [
  ...patterns(
    '(if <boolean> <same> <same>)',
    '(cond (<boolean> <same>) (<any> <same>) (else <same>))',
    '(case <integer> ((0 1) <same>) ((2147483648) <same>) (else <same>))',
    '(note|hide <same>)',
    '(note <same>)',
    '(point-x (make-point <same> <any>))',
    '(let ((p (make-point 0 0))) (set-point-x! p <same>) (point-x p))',
    '(vector-ref (vector <same> <same>) 0|1)',
  ),
  binding,
  binding,
  typeTest,
  knownCall,
  knownCall,
  namedLet,
  namedLet,
  doLoop,
  mutualRecursion,
  closuresFromLoop,
  localProcedure,
  (part, generator) => `(begin ${assignment(part, generator)} ${part()})`,
  (part, generator) =>
    `(if ${part('boolean')} (begin ${assignment(part, generator)} ${part()}) ${part()})`,
  (part, generator, kind) => {
    const x = generator.variable(kind);
    return `(twice (lambda (${x.name}) ${part(kind, [x])}) ${part()})`;
  },
  (part, generator, kind) => {
    const both = [generator.variable('number'), generator.variable(kind)];
    const step = `(lambda (${both[0].name} ${both[1].name}) ${part(kind, both)})`;
    return `(fold-over ${step} ${part()} ${generator.literal('list')})`;
  },
  (part, generator, kind) => {
    const both = [generator.variable(), generator.variable(kind)];
    const produced = `(values ${part(both[0].kind)} ${part()})`;
    return `(let-values (((${both[0].name} ${both[1].name}) ${produced})) ${part(kind, both)})`;
  },
  (part, generator, kind) => {
    const exit = { name: generator.name(), leaves: kind };
    if (!generator.usesContinuations) return undefined;
    return `(call/cc (lambda (${exit.name}) ${part(kind, [exit])}))`;
  },
];

function escape(part, generator) {
  const exit = generator.find(({ leaves }) => leaves);
  return exit && `(if ${part('boolean')} (${exit.name} ${part(exit.leaves)}) ${part()})`;
}

export const CONTINUATION_FORMS = [
  escape,
  escape,
  escape,
  (part, generator, kind) => {
    const exit = { name: generator.name(), leaves: kind };
    return `(call/cc (lambda (${exit.name}) ${part(kind, [exit])}))`;
  },
  ...patterns(
    '(if (call/cc (lambda (k) (set! saved k) #t)) <same> <same>)',
    '(begin (call/cc (lambda (k) (set! saved k))) <same>)',
    '(begin (again!) <same>)',
    `(dynamic-wind (lambda () (note 'in)) (lambda () <same>) (lambda () (note 'out)))`,
    '(guard (e (#t (report e) <same>)) <same>)',
    `(if <boolean> <same> (raise 'raised))`,
  ),
];
