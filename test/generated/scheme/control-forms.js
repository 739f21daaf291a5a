/** Bindings, loops and calls, which give a value of any kind. */
import { patterns } from './patterns.js';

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
    ((= ${n} 0) ${part(kind, all)}) ${generator.statement(part, all)})`;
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

/** Its callers test for its leaves. */
function treeRecursion(part, generator, kind) {
  const { all, names, turns } = loopVariables(generator, kind);
  const [tree, [n, a, b]] = [generator.name(), names];
  const leaf = () => generator.within(all, () => generator.leaf(kind));
  const branch = (step) => `(${tree} (- ${n} ${step}) ${leaf()} ${leaf()})`;
  return `(let ${tree} ((${n} ${turns}) (${a} ${part()}) (${b} ${part()}))
    (if (< ${n} 1) ${leaf()}
      (let* ((${a} ${branch(1)}) (${b} ${branch(2)})) ${part(kind, all)})))`;
}

/** It calls nothing but itself, and may go deep enough to become a loop. */
function deepRecursion(part, generator, kind) {
  const { all, names } = loopVariables(generator, kind);
  const [dive, [n, a, b]] = [generator.name(), names];
  const leaf = () => generator.within(all, () => generator.leaf(kind));
  const down = () => `(${dive} (- ${n} 1) ${leaf()} ${leaf()})`;
  const step = generator.pick([
    () => `(let ((${a} ${down()})) ${leaf()})`,
    () =>
      `(if (odd? ${n}) ${down()} (let ((${b} ${down()})) (if (eqv? ${a} ${b}) ${leaf()} ${b})))`,
    () => `(let* ((${a} (${dive} 0 ${b} ${a})) (${b} ${down()})) ${leaf()})`,
  ]);
  return `(let ${dive} ((${n} ${generator.word('2 9 6001')}) (${a} ${part()}) (${b} ${part()}))
    (if (< ${n} 1) ${leaf()} ${step()}))`;
}

/** Closures that only calls can see, in continuation-passing style. */
function continuationPassing(part, generator, kind) {
  const { all, names, turns } = loopVariables(generator, kind);
  const [walk, k, [n, a, b]] = [generator.name(), generator.name(), names];
  const next = generator.pick([
    () => `(${k} ${part(kind, all)})`,
    () => `(let ((${a} (${k} ${b}))) ${part(kind, all)})`,
    () => `(${walk} 0 ${part(kind, all)} ${k})`,
  ]);
  const inner = all.slice(0, 2);
  return `(let ${walk} ((${n} ${turns}) (${a} ${part()}) (${k} (lambda (${b}) ${part(kind, all.slice(2))})))
    (if (< ${n} 1) (${k} ${part(kind, inner)})
      (${walk} (- ${n} 1) ${part(kind, inner)} (if ${part('boolean', inner)} ${k} (lambda (${b}) ${next()})))))`;
}

/** Two closures share a variable, which outlives the `let` that made it. */
function sharedState(part, generator, kind) {
  const state = { ...generator.variable(kind), assignable: true };
  const [get, put] = [generator.name(), generator.name()];
  const procedures = [
    { name: get, gives: kind, takes: [] },
    { name: put, gives: kind, takes: [] },
  ];
  const step = `(lambda () (set! ${state.name} ${part(kind, [state])}) ${state.name})`;
  return `(let-values (((${get} ${put})
      (let ((${state.name} ${part()})) (values (lambda () ${state.name}) ${step}))))
    (first-noted (${get}) (${put}) (${get})) ${part(kind, procedures)})`;
}

/** A variable is read, assigned and read again among the operands of one call. */
function changedOperand(part, generator, kind) {
  const variable = { ...generator.variable(kind), assignable: true };
  const { name } = variable;
  const change = `(begin (set! ${name} ${part(kind, [variable])}) ${part(kind, [variable])})`;
  const isNumber = ['integer', 'flonum', 'real', 'number'].includes(kind);
  const use = isNumber ? generator.word('+ - first-noted') : 'first-noted';
  return `(let ((${name} ${part()})) (${use} ${name} ${change} ${name}))`;
}

/** Definitions that see the earlier ones, and a procedure that sees a later one. */
function body(part, generator, kind) {
  const [first, second] = [generator.variable(), generator.variable(kind)];
  const procedure = { name: generator.name(), gives: kind, takes: [] };
  return `(let ()
    (define ${first.name} ${part(first.kind)})
    (define (${procedure.name}) ${part(kind, [first, second])})
    (define ${second.name} ${part(kind, [first])})
    ${part(kind, [first, second, procedure])})`;
}

/** A name that is in scope gets another meaning, and perhaps another kind. */
function shadowing(part, generator, kind) {
  const hidden = generator.find((entry) => entry.kind);
  if (!hidden) return undefined;
  const variable = { ...generator.variable(), name: hidden.name };
  return `(let ((${variable.name} ${part(variable.kind)})) ${part(kind, [variable])})`;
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
    '(car (list <same> <any>))',
    '(call-with-values (lambda () (if <boolean> (values <same> <any>) (begin <any> <same>))) first-noted)',
    '(let () (define-values (head . tail) (values <same> <any>)) head)',
    '(first-noted <same> <any> <any>)',
    '(apply first-noted <same> <list>)',
    '(parameterize ((setting <integer>)) <same>)',
    '(let ((promise (delay <same>))) (force promise) (force promise))',
    '(force (delay-force (if <boolean> (delay <same>) (make-promise (note <same>)))))',
    '(let-values (((a b) (if <boolean> (values <same> <any>) (apply values (list <same> 1))))) (note b) a)',
    '(let-values (((a b c) ((hide (lambda () (if <boolean> (values <same> <any> 1) (apply values <same> (list 2 3)))))))) (note c) a)',
    '(deep 3|40|3000 (lambda () <same>))',
    '(cond (<any> => (lambda (found) (note found) <same>)) (else <same>))',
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
  treeRecursion,
  deepRecursion,
  continuationPassing,
  sharedState,
  changedOperand,
  body,
  shadowing,
  (part, generator) => `(begin ${generator.statement(part)} ${part()})`,
  (part, generator) =>
    `(if ${part('boolean')} (begin ${generator.statement(part)} ${part()}) ${part()})`,
  (part, generator, kind) => {
    const x = generator.variable(kind);
    return `(twice (lambda (${x.name}) ${part(kind, [x])}) ${part()})`;
  },
  (part, generator, kind) => {
    const both = [generator.variable('number'), generator.variable(kind)];
    const step = `(lambda (${both[0].name} ${both[1].name}) ${part(kind, both)})`;
    return `(${generator.word('fold-over fold fold-right')} ${step} ${part()} ${generator.literal('list')})`;
  },
  (part, generator, kind) => {
    const both = [generator.variable(), generator.variable(kind)];
    const produced = `(values ${part(both[0].kind)} ${part()})`;
    return `(let-values (((${both[0].name} ${both[1].name}) ${produced})) ${part(kind, both)})`;
  },
];
