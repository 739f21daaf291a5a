/** S-Lang statements. A `place` says how many `loops` are around one, and if it is `inFunction`. */
import { Expressions } from './expressions.js';

export class Statements extends Expressions {
  statements(least, most, depth, place) {
    return this.choices.several(least, most, 'item', () => this.statement(depth, place)).join('\n');
  }

  block(depth, place) {
    return `{\n${this.statements(1, 2, depth, place)}\n}`;
  }

  statement(depth, place) {
    const { part, chance } = this.choices;
    return part('statement', () =>
      chance(depth > 0 ? 0.4 : 0) ? this.compound(depth - 1, place) : this.simple(place),
    );
  }

  simple(place) {
    const { word, pick, below, oneOf } = this.choices;
    const [i, n, v, t] = ['integer', 'number', 'array', 'string'].map(
      (kind) => () => this[kind](below(3)),
    );
    const [number, array] = [() => word('x y z'), () => word('a b c')];
    return oneOf(
      () => `${word('x y z G s.f')} ${word('= = += -= *=')} ${n()};`,
      () => `${number()} = ${n()};`,
      () => `${word('i j K')} ${word('= = += *= &= |=')} ${i()};`,
      () => `${word('x y i j G s.f')}${word('++ --')};`,
      () => `t = ${t()};`,
      () => `show ({${oneOf(n, v)}});`,
      // Arrays: shared, changed in place, and assigned from parts of themselves.
      () => `${word('a b c H s.v')} = ${v()};`,
      () => `${array()} = ${v()};`,
      // A function returns its error to a handler that is in sight.
      () =>
        `try { ${number()} = ${n()} + ${word('picky relay')} (${n()}); } catch DataError: ${word('i j K')}++;`,
      () =>
        `list_insert (Kept, ${n()}); list_append (Kept, ${n()}); ${number()} = list_pop (Kept);`,
      () => `${array()} ${word('+= -= *=')} ${oneOf(n, v)};`,
      () =>
        `${array()}[${pick(['0', '-1', '[1:2]', '[0, 3]', '*', `${i()} & 3`])}] ${word('= += *=')} ${word('1 -2 i j')};`,
      () => `${array()}[where (${v()} > ${n()})] = ${word('0 i')};`,
      () => this.overlap(array()),
      () => this.arrayIdiom(n, v),
      () => this.arrayIdiom(n, v),
      // The handler sees the old array, though the loop had begun to make the new one.
      (name = array()) =>
        `try { ${name} = (${name} + 1) / [1, 2, ${word('0 3')}, 4]; } catch DivideByZeroError;`,
      (name = array()) => `${name} = __tmp (${name}) ${word('+ *')} ${word('2 0.5 x')};`,
      // Only a long array lends its memory to one of another length.
      () => `big = [1:6000] * ${word('1 0.5')}; big = big[where (big > ${word('0 700')})] + ${n()};
        big = big[[1:]] - big[[:-2]]; ${number()} = sum (big);`,
      () => this.container(n, v),
      () => this.container(n, v),
      () => this.structure(n, v),
      () => this.structure(n, v),
      // The stack.
      () =>
        `(x, y) = ${oneOf(
          () => '(y, x)',
          () => `pair (${n()}, ${n()})`,
        )};`,
      () => `(${array()}, ${array()}) = ${pick(['', 'pair '])}(${v()}, ${v()});`,
      () => `${n()}; ${this.statement(0, { loops: 0 })} ${number()} = ();`,
      () => `${v()}; () = bump (${array()}); ${array()} = ();`,
      () =>
        `${n()}; ${n()}; ${n()}; ${pick(['_stk_roll (3)', '_stk_reverse (2)', 'exch ()'])}; (x, , z) = ();`,
      () => `if (${this.test(1)}) ${n()}; else { ${n()}; ${n()}; _pop_n (1); } ${number()} = ();`,
      () => `${n()}; loop (2) ${n()}; ${number()} = () + (); ${number()} = ();`,
      () => `if (${this.test(1)}) ${this.exit(place, n)}`,
    );
  }

  /** Structures: shared, copied, passed out of sight, and changed through another name. */
  structure(n, v) {
    const { word, pick, oneOf } = this.choices;
    const [name, value] = [() => word('s s r'), () => oneOf(n, v)];
    return oneOf(
      () => pick(['r = s;', 's = r;', 'r = @s;', 'r = same (s);', 's = hide (r);']),
      () => `${name()} = struct { f = ${n()}, v = ${v()}, late };`,
      () => `${name()} = made (${n()});`,
      () => `r.${word('f f late')} = ${n()};`,
      () => `r.v = ${v()};`,
      () => `${name()}.late = ${value()}; show ({${name()}.f * 2, (${name()}.late == NULL)});`,
      (own = name()) => `${own}.late = ${value()}; ${this.statement(0, { loops: 0 })}
        try { late = ${own}.late ${word('* + <')} ${value()}; show ({late}); }
        catch NotImplementedError: message ("null");`,
      () =>
        `try { late = ${n()} - ${name()}.late; show ({late}); } catch NotImplementedError: message ("null");`,
      () => `set_f (${oneOf(name, () => `hide (${name()})`)}, ${n()});`,
      () => `set_struct_field (${name()}, "f", ${n()});`,
      () => `${name()}; loop (1) ${n()}; x = (); r = ();`,
      () => `Outer.inner = ${name()}; Outer.inner.f = ${n()};`,
      () => `${name()} = ${this.test(1)} ? ${name()} : Outer.inner;`,
      () => `show ({r.f, r.v * s.v, r == s});`,
      () => `late = ${word('Pair[2] Pair[3]')}; late[1].f = ${n()}; late[0] = ${pick(['@late[1]', 'late[1]', 'hide (late[1])'])};
        late[0].f ${word('= +=')} ${n()}; show ({late[0].f * 2, late[1].f - 1});`,
      () => `late = @Pair; late.v = ${v()}; late.f = ${n()}; show ({late.v * late.f});`,
      () => `late = ${word('Struct_Type[2] Struct_Type[3]')}; late[0] = ${name()}; late[1] = ${name()};
        late = late[${pick(['[0:1]', '[1, 0]'])}]; ${pick(['', 'r = hide (late)[0];'])} late[0].f = ${n()};
        foreach late (late) show ({late.f * 2});`,
    );
  }

  /** What fusion and ownership look for: rows, gathers, arrays that are used once, growth, ranges and complex numbers. */
  arrayIdiom(n, v) {
    const { word, pick, oneOf } = this.choices;
    const [number, array] = [() => word('x y z'), () => word('a b c')];
    const between = () => this.statement(0, { loops: 0 });
    const line = () =>
      `big[${pick(['0, *', '1, *', '*, 0', '*, -1', '1, [::-1]', '[-1:0], 1', '[1, 0], 0'])}]`;
    const pair = () =>
      `${array()}[${pick(['[0:1]', '[1:2]', '[::2]', '[3:2:-1]', '[-1:0]', '[2, 0]'])}]`;
    const complex = () =>
      `(${pick(['[1:4]', '[0.5, 2, -1, 8]', '3'])} * ${word('2i (1+0.5i) 0.25')})`;
    return oneOf(
      () => `big = _reshape (1.0 * ${v()}, [2, 2]);
        ${line()} ${word('= += -=')} ${oneOf(line, pair)} ${word('+ *')} ${oneOf(line, n)}; show ({big});`,
      (own = array()) =>
        `${own} = 1.0 * ${own}; ${own}[${word('[0:1] [1:2] [::2] [-1:0]')}] ${word('= +=')} ${pair()} * 2;`,
      (own = word('single other')) =>
        `${own} = ${v()} ${word('+ * <')} ${oneOf(n, v)}; ${between()} ${oneOf(
          () => `${number()} = ${word('sum max')} (${own} * ${v()});`,
          () => `${array()} = ${v()} - ${own};`,
        )}`,
      () =>
        `big = ${array()}; loop (3) { big = ${pick(['big * 2 + 1', '[big, 1]', '-big[[::-1]]'])}; ${pick(['', 'big[0] = 1;'])} } show ({big + 0});`,
      () => `big = ${v()} * 1; loop (${word('2 90')}) big = [big, ${oneOf(n, array)}];
        ${number()} = big[-1]; ${array()} = big[[-4:]];`,
      () => `big = [${word('0 7')}:${word('3 999')}*4:${word('1 3')}]; ${pick(['', 'big[1] = 0;', 'show ({big[-1]});'])}
        ${array()} = big[[0:3] mod length (big)] + length (big);`,
      () => `big = ${complex()} ${word('+ - *')} ([1:4] + 1i); big = big ${word('+ - *')} ${word('big Conj(big) 2')};
        ${array()} = 1 + ${word('Real Imag sqr')} (big - ${complex()});`,
    );
  }

  /** Lists and associative arrays, whose items have types while they are in sight; and arithmetic on what is not. */
  container(n, v) {
    const { word, pick, oneOf } = this.choices;
    const [list, value] = [() => word('items items others'), () => oneOf(n, n, v)];
    const unknown = () => `${word('single other')}`;
    return oneOf(
      () =>
        `${list()} = ${pick(['items', 'others', '@items', 'same (others)', 'hide (items)', `{${value()}}`])};`,
      () =>
        `${word('list_append list_insert')} (${oneOf(list, () => `hide (${list()})`)}, ${value()});`,
      () => `${list()}[${word('0 -1')}] ${word('= = +=')} ${value()};`,
      () => `list_append (items, ${value()}); show ({list_pop (items) * 2});`,
      () => `foreach late (@${list()}) show ({late + 1});`,
      () =>
        `others = {${n()}}; list_join (others, {${n()}}); show ({others[1] - 1, list_to_array (others)});`,
      () =>
        `late = {s, r}; late[${word('0 1')}].f = ${n()}; foreach late (late) show ({late.f * 2});`,
      () =>
        `table = Assoc_Type[${pick(['Double_Type, 0', 'Any_Type, 1', 'Long_Type, 2', 'Double_Type, 0.5'])}];`,
      () =>
        `late = ${word('table hide(table)')}; late[${word('t "k"')}] ${word('= +=')} ${word('i 3 j')}; show ({table[t] / 2});`,
      () => `single = hide (${value()}); other = hide (${value()});
        show ({${word('sum max same')} (${unknown()} ${word('+ * <')} ${unknown()} ${word('- *')} ${oneOf(unknown, () => word('a b x 2 0.5'))})});`,
    );
  }

  overlap(array) {
    const [to, from] = this.choices.pick([
      ['[1:3]', '[0:2]'],
      ['[0:2]', '[1:3]'],
      ['*', '[::-1]'],
      ['[3, 0]', '[0, 3]'],
    ]);
    // As the manual says, slsh would read this array while it writes it.
    if (this.choices.chance(this.makesMistakes ? 0.5 : 0)) return `${array}[[::-1]] = ${array};`;
    return `${array}[${to}] ${this.choices.word('= = +=')} ${array}[${from}];`;
  }

  exit({ loops, inFunction, isCaught }, n) {
    return this.choices.oneOf(
      () => 'message ("on");',
      ...(isCaught ? [() => 'throw DataError;', () => 'i = 1 / (j * 0);'] : []),
      ...(loops > 0 ? [() => 'break;', () => 'continue;'] : []),
      ...(loops > 1 ? [() => 'break 2;', () => 'continue 2;'] : []),
      ...(inFunction ? [() => `return ${n()};`] : []),
    );
  }

  loop(depth, place) {
    const { word, oneOf, chance } = this.choices;
    const counter = () => `n${place.loops}`;
    const body = () => this.block(depth, { ...place, loops: place.loops + 1 });
    const loop = oneOf(
      () => `loop (${word('2 3 0')}) ${body()}`,
      () => `_for ${word('i j x')} (${word('1,3,1 2,0,-1 0,4,2 1,0,1')}) ${body()}`,
      () => `foreach ${word('x y z')} (${this.array(1)}) ${body()}`,
      () => `foreach ({${this.number(0)}, ${this.number(0)}}) { x = (); ${body()} }`,
      () => `for (${counter()} = 0; ${counter()} < 2; ${counter()}++) ${body()}`,
      () => `${counter()} = 0; while (${counter()}++, ${counter()} < 3) ${body()}`,
      () => `${counter()} = 2; do ${body()} while (${counter()}--, ${counter()});`,
    );
    return chance(0.2) ? `${loop} then ${this.block(0, place)}` : loop;
  }

  compound(depth, place) {
    const { oneOf, word, chance } = this.choices;
    const inner = (own = place) => this.block(depth, own);
    return oneOf(
      () => `${word('if ifnot')} (${this.test(1)}) ${inner()}`,
      () => `if (${this.test(1)}) ${inner()} else ${inner()}`,
      () => this.loop(depth, place),
      () => this.loop(depth, place),
      () => {
        const body = inner({ ...place, isCaught: true });
        const cleanup = chance(0.4) ? ` finally ${inner({ loops: place.loops })}` : '';
        return `try ${body} catch DataError, DivideByZeroError: ${inner()}${cleanup}`;
      },
      () => {
        const clause = () => this.statement(depth, place);
        return `switch (${this.number(1)})\n{ case 1: ${clause()} }\n{ case 0 or case 2.0: ${clause()} }\n{ ${clause()} }`;
      },
    );
  }
}
