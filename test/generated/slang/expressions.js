/**
 * S-Lang expressions. `i` and `j` hold integers and `x`, `y` and `z` numbers, of any of their types.
 * `a`, `b` and `c` hold arrays of four numbers, often the same array. `t` holds a string.
 */

/**
 * Where few types meet, more of them are inferred. So a program has one of these sets of literals.
 * No `Integer_Type` is a large power of two: slsh fails on a range whose step is multiplied to 2^32.
 */
const PALETTES = [
  {
    integer: '1 0 2 7 -3 100 65537 46341 2147483647',
    real: '0.5 2.0 -1.25 0.0 0.1 1e10',
    integers: ['[1:4]', '[4:1:-1]', '[7, 0, -2147483647, 65536]', 'Int_Type[4]'],
    reals: ['[0.5, 2, -1, 8]', '[0:3:#4]', 'Double_Type[4]'],
  },
  {
    integer: `1 0 -3 2147483647 3h -32767h 65535uh 'a' typecast(-100,Char_Type) 5U 4294967295U 9L -7L
      4294967296L 9007199254740993L 9223372036854775807L 3UL 18446744073709551615UL`,
    real: '0.5 2.0 -1.25 1e10 1.5f 0.1f 16777216f 1e308 _Inf _NaN',
    integers: [
      '[1:4]',
      '[3h, 0h, -2h, 32767h]',
      '[7U, 0U, 4294967295U, 2U]',
      '[1L, -2L, 9007199254740993L, 4L]',
      "['a', 'b', '\\0', '\\xff']",
    ],
    reals: ['[0.5, 2, -1, 8]', '[1f, 0.1f, 0f, 4f]', '[_NaN, 1, -0.0, 3]'],
  },
];

const INTEGER_TYPES = 'Int_Type Char_Type UChar_Type Short_Type UShort_Type UInt_Type Long_Type';
/** What may stand for a value of any kind. The manual lets errors differ from slsh's. */
const MISTAKES =
  'NULL "text" a x 0 0.5 2i [1,2] Int_Type[0] Double_Type[2,2] ["p","q","r","s"] __tmp(y) s';
const COMPARISONS = '< > != == <= >=';
const WHOLE_INDICES = [
  '[0:3]',
  '[3, 2, 1, 0]',
  '*',
  '[::-1]',
  '[-4:-1]',
  '[0, 0, 3, 3]',
  '[3:0:-1]',
];

export class Expressions {
  /** The functions of a number and an array that may be called. */
  functions = [];

  constructor(choices) {
    this.choices = choices;
    this.palette = choices.pick(PALETTES);
    this.makesMistakes = choices.chance(0.12);
  }

  literal(kind) {
    const { pick, word, chance } = this.choices;
    const { integer, real, integers, reals } = this.palette;
    if (kind === 'array') return pick(chance(0.5) ? reals : integers);
    return word(kind === 'number' && chance(0.5) ? real : integer);
  }

  /** `forms` is given functions for smaller expressions of each kind. */
  #expression(label, depth, leaf, forms) {
    const { part, chance, pick, below } = this.choices;
    const smaller = (kind) => () => this[kind](depth - 1 - below(2));
    return part(label, () => {
      if (!chance(depth > 0 ? 0.9 : 0)) return leaf();
      const [i, n, v, t, test] = ['integer', 'number', 'array', 'string', 'test'].map(smaller);
      return pick(forms({ i, n, v, t, test }))();
    });
  }

  #leaf(kind, names) {
    const { chance, word } = this.choices;
    return () => {
      if (chance(this.makesMistakes ? 0.08 : 0)) return word(MISTAKES);
      return chance(0.7) ? word(names) : this.literal(kind);
    };
  }

  integer(depth) {
    const { word, pick } = this.choices;
    return this.#expression(
      'integer',
      depth,
      this.#leaf('integer', 'i j i j K'),
      ({ i, n, v, t, test }) => [
        () => `(${i()} ${word('+ - *')} ${i()})`,
        () => `(${i()} ${word('+ - * & | xor')} ${i()})`,
        () => `(${i()} ${word('/ mod')} ${word('3 -7 2U 5L 2h')})`,
        // The least integer divided by -1 kills slsh.
        () => `(${i()} ${word('/ mod')} (${i()} & 255))`,
        // C does not define a shift by the width or more.
        () => `(${i()} ${word('shl shr')} ${pick(['1', '31', '2U', '5L', `(${i()} & 31)`])})`,
        () => `(${word('- ~ abs sqr mul2 not hide note')} (${i()}))`,
        () => `typecast (${i()}, ${word(INTEGER_TYPES)})`,
        () => `${word('int nint')} (_max (-1e9, _min (1e9, ${n()})))`,
        () => `sign (${n()})`,
        () => `(${test()})`,
        () => `((${test()}) ? ${i()} : ${i()})`,
        () => `length (where (${v()} ${word(COMPARISONS)} ${n()}))`,
        () => `${word('any all')} (${v()} ${word(COMPARISONS)} ${n()})`,
        () => `strlen (${t()})`,
        () => `(${word('i j K')} ${word('= += *=')} ${i()}, ${i()})`,
        () => `(${word('i j')}${word('++ --')}, ${i()})`,
        () => `bump (${word('a b c H')})`,
      ],
    );
  }

  number(depth) {
    const { word, pick, oneOf } = this.choices;
    return this.#expression(
      'number',
      depth,
      this.#leaf('number', 'x y z x y i G s.f'),
      ({ i, n, v, test }) => [
        i,
        () => `(${n()} ${word('+ - *')} ${n()})`,
        () => `(${n()} ${word('+ - *')} ${n()})`,
        () => `(${n()} ${word('/ mod')} ${word('2 -3 0.5 4.0')})`,
        () => `(${n()} / double (${n()}))`,
        () => `(${word('- abs sqr mul2 double floor ceil round sqrt')} (${n()}))`,
        // The C library's `pow` rounds a few squares wrongly, so slsh gets only short ones.
        () => (this.makesMistakes ? `(${n()})^2` : `(floor (${n()}) mod 1024)^2`),
        () => `${word('_min _max')} (${n()}, ${n()})`,
        () => `${word('sum max min sumsq')} (${v()})`,
        () => `${word('a b c H')}[${pick(['0', '1', '3', '-1', `${i()} & 3`])}]`,
        () => `((${test()}) ? ${n()} : ${n()})`,
        () => `${word('hide note')} (${n()})`,
        () => `({${n()}, ${n()}}[${word('0 1 -1')}])`,
        () => `(${word('x y z G s.f')} ${word('= +=')} ${n()}, ${n()})`,
        () => `(${word('a b c')}[${word('0 3 *')}] = ${word('i 5')}, ${n()})`,
        () => `_reshape (${v()}, [2, 2])[${word('0 1 -1')}, ${i()} & 1]`,
        () => `replace (&${word('z G s.f')}, ${n()})`,
        () => `${word('total second_of')} (${n()}, ${this.several(n)})`,
        () => `total (${this.several(n)}; from = ${n()})`,
        () => `(${n()}, dup (), () ${word('+ *')} ())`,
        () => `(${n()}, ${n()}, exch (), () - ())`,
        () => `countdown (${word('0 1 3')}, ${n()})`,
        () => `walk (${oneOf(v, () => `hide (${v()})`)}, ${n()})`,
        () => this.call(n, v),
        () => this.call(n, v),
      ],
    );
  }

  /** One value or more, and perhaps a number of them that depends on the data. */
  several(n) {
    return this.choices.oneOf(
      n,
      () => `some (${n()})`,
      () => `pair (${n()}, ${n()})`,
      () => `__push_list ({${n()}, ${n()}})`,
    );
  }

  call(n, v) {
    const { pick } = this.choices;
    const name = pick(this.functions);
    if (!name) return n();
    return `${pick([name, name, `(@hide (&${name}))`, `(@&${name})`])} (${n()}, ${v()})`;
  }

  array(depth) {
    const { word, pick } = this.choices;
    const operator = () => word(`+ + - - * * and or ${COMPARISONS}`);
    return this.#expression(
      'array',
      depth,
      this.#leaf('array', 'a b c a b H s.v'),
      ({ i, n, v, test }) => [
        () => `(${v()} ${operator()} ${v()})`,
        () => `(${v()} ${word('+ - *')} ${v()})`,
        () => `(${v()} ${operator()} ${n()})`,
        () => `(${n()} ${word('+ - *')} ${v()})`,
        () => `(${v()} ${word('/ mod')} ${word('2 -3 0.5')})`,
        () => `(${pick(this.palette.integers)} ${word('& | xor * +')} ${i()})`,
        () => `(${word('- abs sqr sign double floor not sqrt')} (${v()}))`,
        () => `${word('_min _max')} (${v()}, ${n()})`,
        () => `${word('a b c H')}[${pick(WHOLE_INDICES)}]`,
        () =>
          `(${word('a b c')}[${pick(WHOLE_INDICES)}] + ${word('a b c')}[${pick(WHOLE_INDICES)}])`,
        () => `${word('hide keep note same doubled cumsum reverse')} (${v()})`,
        () => `typecast (${v()}, ${word('Double_Type Float_Type')})`,
        () => `(@${word('a b c')})`,
        () => `(${word('a b c H')} ${word('= +=')} ${v()}, ${v()})`,
        () => `(${v()} + bump (${word('a b H')}) * ${v()})`,
        () => `replace (&${word('c H')}, ${v()})`,
        () => `${word('a b c')}[([0:3] + int (${i()})) & 3]`,
        () => `[${n()}, ${n()}, ${word('a b c')}[[1:2]]]`,
        () => `[${n()}, ${n()}, ${n()}, ${n()}]`,
        () => `((${test()}) ? ${v()} : ${v()})`,
        () => `array_map (Double_Type, &countdown, 1, ${v()})`,
      ],
    );
  }

  string(depth) {
    const { word } = this.choices;
    const leaf = () => word('t "" "ab" t "$i,$x"$');
    return this.#expression('string', depth, leaf, ({ n, t, test }) => [
      () => `(${t()} + ${t()})`,
      () => `string (${n()})`,
      () => `substr (${t()}, 1, 3)`,
      () => `((${test()}) ? ${t()} : ${t()})`,
    ]);
  }

  test(depth) {
    const { word } = this.choices;
    const leaf = () => `${this.number(0)} ${word(COMPARISONS)} ${this.number(0)}`;
    return this.#expression('test', depth, leaf, ({ i, n, t, test }) => [
      () => `${n()} ${word(COMPARISONS)} ${n()}`,
      () => `${i()} ${word(COMPARISONS)} ${i()}`,
      () => `${n()} < ${n()} <= ${n()}`,
      () => `(${test()}) ${word('&& || and or')} (${test()})`,
      () => `not (${test()})`,
      () => `${t()} ${word('== <')} ${t()}`,
    ]);
  }
}
