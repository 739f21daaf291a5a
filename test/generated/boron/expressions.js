/**
 * Boron expressions. A `place` has the words that hold `numbers` and `integers` there, and says if it
 * is `inLoop` or `inFunction`. `list` is a block of numbers, `view` a position or slice in it or in a
 * copy, and `text` a string.
 */

const INTEGERS = '1 0 2 7 -3 100 65536 2147483647 -2147483648 4294967296 0x10';
const LARGE_INTEGERS =
  '9007199254740991 -9007199254740991 9007199254740993 9223372036854775807 0xFFFFFFFF 0x100000001B3';
const DOUBLES = '0.5 2.0 -1.25 0.1 0.0 1000000.5';
/** There is no time among them, since Boron prints nonsense for one of 2^31 hours. */
const MISTAKES = `none true "s" 'a' 1,2 1.5,2,3 point`;
const COMPARISONS = 'lt? gt? le? ge? eq? ne?';

/** For a block that is not to `break` or `return`. */
export const apart = (place) => ({ ...place, inLoop: false, inFunction: false });

export class Expressions {
  /** The functions of two numbers that may be called. */
  functions = [];

  constructor(choices) {
    this.choices = choices;
    this.isDynamic = choices.chance(0.5);
    this.makesMistakes = choices.chance(0.25);
    // As the manual says, Boron loses a `return` that is in an argument of another call.
    this.isPortable = !choices.chance(0.05);
  }

  literal(kind) {
    const { word, chance } = this.choices;
    if (kind === 'number' && chance(0.5)) return word(DOUBLES);
    return word(chance(0.1) ? LARGE_INTEGERS : INTEGERS);
  }

  /** A program that uses none of the `dynamic` forms gets no guards. */
  form(common, dynamic = []) {
    const { chance, pick } = this.choices;
    return pick(chance(this.isDynamic && dynamic.length > 0 ? 0.25 : 0) ? dynamic : common)();
  }

  /** For what is an argument of a call. */
  asArgument(place) {
    return this.isPortable ? { ...place, inFunction: false } : place;
  }

  smaller(place, depth) {
    const { chance } = this.choices;
    const [i, n, test, statement] = ['integer', 'number', 'test', 'statement'].map(
      (kind) =>
        (own = place) =>
          this[kind](this.asArgument(own), depth - (chance(0.3) ? 2 : 1)),
    );
    return { i, n, test, statement };
  }

  test(place, depth) {
    const { part, word, chance } = this.choices;
    const { i, n, test } = this.smaller(place, depth);
    return part('test', () => {
      if (!chance(depth > 0 ? 0.5 : 0)) return `${word(COMPARISONS)} ${n()} ${n()}`;
      return this.form([
        () => `not ${test()}`,
        () => `${word('all any')} [${test()} ${test()}]`,
        () => `${word('and or xor')} to-logic ${test()} to-logic ${test()}`,
        () => `${word('zero? int? double?')} ${n()}`,
        () => `same? ${i()} ${i()}`,
      ]);
    });
  }

  integer(place, depth) {
    const { part, word, pick, chance } = this.choices;
    const { i, n, test } = this.smaller(place, depth);
    return part('integer', () => {
      if (!chance(depth > 0 ? 0.9 : 0)) {
        return chance(0.6) ? pick(place.integers) : this.literal('integer');
      }
      return this.form([
        () => `${word('add sub mul')} ${i()} ${i()}`,
        () => `${word('add sub')} ${i()} ${word('1 2 1000000000')}`,
        () => `${word('and or xor minimum maximum')} ${i()} ${i()}`,
        () => `${word('div mod')} ${i()} ${word('3 -7 2 4294967296')}`,
        () => `${word('div mod')} ${i()} and 255 or 1 ${i()}`,
        () => `${word('abs negate complement')} ${i()}`,
        () => `to-int maximum -1000000.5 minimum 1000000.5 ${n()}`,
        () => `${word('++ --')} ${pick(place.integers)}`,
        () => `${pick(place.integers)}: ${i()}`,
        () => `either ${test()} [${i()}] [${i()}]`,
        () => `${word('size? index?')} ${word('list view text')}`,
        // A literal keeps its changes from one evaluation to the next.
        () => `size? append ${word('[1] "s"')} ${i()}`,
      ]);
    });
  }

  number(place, depth) {
    const { part, word, pick, chance } = this.choices;
    const { i, n, test, statement } = this.smaller(place, depth);
    const name = () => pick(place.numbers);
    const arithmetic = () => `${word('add sub mul add sub minimum maximum')} ${n()} ${n()}`;
    const call = () => (this.functions.length > 0 ? `${pick(this.functions)} ${n()} ${n()}` : n());
    return part('number', () => {
      if (chance(this.makesMistakes ? 0.08 : 0)) {
        // Boron's arithmetic with a block has only 32 bits.
        return word(`${MISTAKES} ${this.isPortable ? 'none' : '[1]'}`);
      }
      if (!chance(depth > 0 ? 0.9 : 0)) return chance(0.65) ? name() : this.literal('number');
      return this.form(
        [
          i,
          i,
          arithmetic,
          arithmetic,
          arithmetic,
          call,
          call,
          () => `${word('div mod')} ${n()} ${word('3 -7 2.0')}`,
          () => `${word('abs negate to-double note')} ${n()}`,
          // As the manual says, the two differ if a call's argument assigns to its word.
          () => `one ${this.isPortable ? name() : n()}`,
          () => `sqrt abs to-double ${n()}`,
          () =>
            `${word('other/move other/lift point/lift point/move other/tally point/tally')} ${n()}`,
          () => `${name()}: ${n()}`,
          () => `${word('++ --')} ${name()}`,
          () => `either ${test()} [${n()}] [${statement()} ${n()}]`,
          () => `either ${test()} ${n()} ${n()}`,
          () => `(${statement()} ${n()})`,
          () => `case [${test()} [${n()}] true [${n()}]]`,
          () => `switch ${n()} [1 [${n()}] 2.0 7 [${n()}]]`,
          () => `any [if ${test()} [${n()}] ${n()}]`,
          () => `loop 2 [${statement(apart(place))} ${n(apart(place))}]`,
          () => `${word('opt opt/neg')} ${n()}`,
          () => `${word('opt/by opt/neg/by opt/by/neg two')} ${n()} ${n()}`,
          () => `down ${word('0 1 3')} ${n()}`,
          () => word('point/px other/norm point/norm other/py'),
          () => `any [${pick(['list/1', 'list/2', 'view/1', 'pick view 2', 'last list'])} 0]`,
          () => `catch [if ${test(apart(place))} [throw ${name()}] ${n(apart(place))}]`,
          () => `(caught catch [${word('check relay')} ${n(apart(place))}])`,
          () => `(caught catch [caught try [${word('check relay')} ${n(apart(place))}]])`,
          () => `catch/name [if ${test(apart(place))} [throw/name ${name()} 'out] ${name()}] 'out`,
        ],
        [
          () => `first reduce [op ${name()} ${name()}]`,
          () => `(apply ${pick([':one', ':abs', 'func [n] [mul n 2]'])} ${n()})`,
          () => '(do code)',
          () => `(do compose [sub (${n(apart(place))}) ${name()}])`,
          () => `(nest 1 [${n(apart(place))}])`,
          () => `(apply func [n] [add n ${name()}] ${n()})`,
          () => `get in ${word('point other')} '${word('px py')}`,
          () => `(table/${word('1 2')} ${n()})`,
          () => `(twice [${statement(apart(place))} ${name()}])`,
          () => `(do bind [add px ${name()}] ${word('point other')})`,
          () => `(do reduce [${word(":two 'add 'two")} ${n()} ${n()}])`,
          () => `get pick [${name()} ${name()}] ${word('1 2')}`,
          () => `last reduce [${name()} (op: :${word('one two')} 1) op 5 ${name()}]`,
        ],
      );
    });
  }
}
