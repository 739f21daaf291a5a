import { apart, Expressions } from './expressions.js';

const RULES = [
  'some [mark: some digit :mark (ACTION) | skip]',
  'any [digit (ACTION) | "a" | \'b\' opt "3"]',
  'thru "1" mark: to "3" :mark (ACTION) skip',
  '2 [skip opt digit] mark: (ACTION) some [skip]',
  'some [rule (ACTION) | skip]',
];

const BLOCK_RULES = [
  "some ['add set mark int! (ACTION) | 'sub skip | skip]",
  'word! mark: 1 2 int! :mark into [double! (ACTION) "a"] to int! skip',
  'any [tree (ACTION)]',
  'thru block! opt lit-word! (ACTION) some int!',
];

export class Statements extends Expressions {
  counters = 0;

  statements(least, most, place, depth) {
    const { several, pick } = this.choices;
    return several(least, most, 'item', () => this.statement(place, depth)).join(pick(['\n', ' ']));
  }

  exit(place) {
    const { oneOf } = this.choices;
    return oneOf(
      () => 'prin "."',
      ...(place.inLoop ? [() => 'break', () => 'continue'] : []),
      ...(place.inFunction ? [() => `return ${this.number(place, 1)}`] : []),
    );
  }

  /** Series that share their elements. A loop over one does not make it longer. */
  seriesChange(place, { n, test }) {
    const { word, pick, oneOf } = this.choices;
    const [series, name] = [() => word('list view'), () => pick(place.numbers)];
    const inner = { ...apart(place), isIterating: true };
    const resizing = [
      () => `${word('append insert')} ${series()} ${n(inner)}`,
      () => `if gt? size? list 3 [remove ${series()}]`,
      () => `remove-each ${name()} view: copy list [${test(inner)}]`,
    ];
    return oneOf(
      () =>
        `view: ${pick(['next list', 'skip list 2', 'slice list 2', 'copy view', 'head view', 'slice next list -1'])}`,
      () => `${word('list/1: list/2:')} ${n()}`,
      () => `ifn empty? view [poke view 1 ${name()}]`,
      () => `print [${n()} list "/" view]`,
      () => `ifn empty? view [change ${series()} first ${series()}]`,
      () => `reverse ${series()}`,
      () => `map ${name()} ${series()} [${n(inner)}]`,
      () => `cursor: list forall cursor [${name()}: first cursor]`,
      () => `append text ${oneOf(n, () => `rejoin ["<" ${n()} ">"]`)}`,
      () =>
        `print [text ${oneOf(
          n,
          () => 'append text "x"',
          () => 'clear text',
        )} join "t" ${n()}]`,
      ...(place.isIterating ? [] : resizing),
    );
  }

  statement(place, depth) {
    const { part, word, pick, chance } = this.choices;
    const { i, n, test } = this.smaller(place, Math.min(depth + 1, 3));
    const name = () => pick(place.numbers);
    const block = (own = place) => `[${this.statements(1, 2, own, depth - 1)}]`;
    const body = (more) => block({ ...place, inLoop: true, ...more });
    const counter = () => `c${this.counters++}`;
    return part('statement', () => {
      if (!chance(depth > 0 ? 0.9 : 0)) return `${name()}: ${this.number(place, 0)}`;
      return this.form(
        [
          () => `${name()}: ${n()}`,
          () => `${name()}: ${n()}`,
          () => `${pick(place.integers)}: ${i()}`,
          () => `print [${n()} ${n()}]`,
          () => `${word('if ifn')} ${test()} ${block()}`,
          () => `either ${test()} ${block()} ${block()}`,
          () => `if ${this.test(place, 0)} [${this.exit(place)}]`,
          () =>
            `loop ${pick(['2', '0', `[${name()} 3]`, `[${name()} 0 4 2]`, 'add 1 1'])} ${body()}`,
          () => `foreach ${name()} ${word('list view')} ${body({ isIterating: true })}`,
          () => `foreach [${name()} ${name()}] [1 2.5 3 4] ${body()}`,
          (c = counter()) => `${c}: 0 while [lt? ++ ${c} 2] ${body()}`,
          (c = counter()) => `${c}: 0 forever [if gt? ++ ${c} 1 [break] do ${body()}]`,
          () => `${word('other/py: point/px:')} ${n()}`,
          () => `set [${name()} ${name()}] reduce [${n()} ${n()}]`,
          () =>
            `prin type? try [${this.statement(this.asArgument(place), depth - 1)} div 1 ${word('0 1')}]`,
          () =>
            `try [${this.statements(1, 2, place, depth - 1)} div 1 ${word('0 1')} ${name()}: 0.5]`,
          () => `other: make ${word('point other')} [py: add px ${word('g h 0.5')}]`,
          () =>
            `prin parse "a12b3" [${pick(RULES).replace('ACTION', `${name()}: ${this.number(apart(place), 1)}`)}]`,
          () =>
            `prin parse items [${pick(BLOCK_RULES).replace('ACTION', `${name()}: ${this.number(apart(place), 1)}`)}]`,
          () => this.seriesChange(place, { n, test }),
          () => this.seriesChange(place, { n, test }),
          () => this.seriesChange(place, { n, test }),
          () => `one: func [n] [${word('sub mul')} n ${word('2 0.5')}]`,
        ],
        [
          () => `op: ${pick([':one', ':two', ':abs', '4', 'does [g]'])}`,
          () => `poke code ${pick(["1 'mul", "1 'sub", "2 'h", '3 2.5'])}`,
          () => `${word('times turns')} 2 ${body()}`,
          () => `prin caught catch [turns 2 [check ${pick(place.integers)}]]`,
          () => `print [op ${name()} ${name()}]`,
          () => `set first [${name()}] ${n()}`,
          () => `rule: ${pick(['"a"', 'digit', '["1" digit]'])}`,
          () => `do "${pick(['g: add g 1', 'one: func [n] [add n 2]', 'h: 0.5'])}"`,
        ],
      );
    });
  }
}
