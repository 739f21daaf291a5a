/** Values that are written in the source. A series among them is one object, however often it is evaluated. */
import * as kinds from '../../../runtime/boron/kinds.ts';
import { startsLine, unmarked } from '../../../runtime/boron/lines.ts';
import { Char } from '../../../runtime/boron/types/chars.ts';
import { Double } from '../../../runtime/boron/types/doubles.ts';
import { isText, textOf } from '../../../runtime/boron/types/strings.ts';
import { Word } from '../../../runtime/boron/types/words.ts';
import { kindOf } from '../../../runtime/boron/values.ts';
import * as build from '../../ir/builders.ts';
import type { Expression } from '../../ir/nodes.ts';
import { exportOfType } from '../builtins.ts';
import type { Node } from '../source.ts';
import { CHAR, DOUBLE, typeOfKind, WORD } from '../types.ts';
import { blockCode, isGiven, isInBlock, itemCode, loneItem } from './blocks.ts';
import { compileValueBlocks } from './open-blocks.ts';
import { LAST } from './pass.ts';
import { placeOf } from './resolution.ts';
import type { Reading } from './reading.ts';
import type { Unit } from './unit.ts';
import { boxedValue, constantValue, fromRaw, runtime, type Lowered } from './values.ts';

const marked = (code: Expression, starts: boolean): Expression =>
  starts ? runtime('withLineStart', [code, build.constant(true)]) : code;

/** A name for a constant, from the first words of its text. */
const nameFor = (text: string, otherwise: string): string =>
  /^\W*([a-z]\w{0,15})/i.exec(text)?.[1].toLowerCase().concat('-', otherwise) ?? otherwise;

function doubleLiteral({ pass }: Unit, value: number): Lowered {
  const boxed = (): Expression =>
    pass.constant(`double ${Object.is(value, -0) ? '-0' : value}`, 'double', () =>
      fromRaw(build.constant(value), 'boxed'),
    );
  return {
    type: DOUBLE,
    emit: (want) => (want === 'boxed' ? boxed() : fromRaw(build.constant(value), want)),
  };
}

/** Words in a block that is a value must be bound, and so must the blocks that bind them. */
function loosen(unit: Unit, node: Node, index: number): void {
  const { program, scope } = unit;
  const child = node.child(index);
  if (child) program.loosen(child, scope);
  else program.loosen(node, scope, index, index + 1);
  let hasWords = false;
  node.forEachWord(() => (hasWords = true), index, index + 1);
  if (hasWords) program.materializeContexts(scope);
  if (child?.block.type.id !== kinds.BLOCK) return;
  program.materialize(child, 0);
  compileValueBlocks(unit, child);
}

/** A word, as one of some kind. */
function wordLiteral(
  unit: Unit,
  node: Node,
  index: number,
  kind: number,
  isKept: boolean,
): Lowered {
  const { pass } = unit;
  const word = node.items[index] as Word;
  const { name } = word.atom;
  const asKind = (code: Expression): Expression =>
    runtime('asKind', [code, build.javascript(exportOfType(kind))]);
  const plain = (slot: Expression[]): Expression => {
    const code = runtime('wordOf', [build.constant(name), ...slot]);
    return kind === kinds.WORD ? code : asKind(code);
  };
  if (!isKept) {
    return boxedValue(WORD, () =>
      pass.constant(`word ${kind} ${name}`, `${name}-word`, () => plain([])),
    );
  }
  if (isInBlock(unit, node, index)) {
    return boxedValue(WORD, () => asKind(itemCode(unit, node, index)));
  }
  const { slot } = placeOf(unit, node, index);
  return boxedValue(WORD, () => {
    const code = marked(plain(slot ? [slot()] : []), word.startsLine);
    return pass.constant(word, `${name}-word`, () => code, LAST);
  });
}

/** An item as it is written. Without `isKept`, it is only looked at, so its words need no bindings. */
export function quotedItem(
  unit: Unit,
  node: Node,
  index: number,
  isKept: boolean,
  kind = kindOf(node.items[index]),
): Lowered {
  const { pass } = unit;
  const item = unmarked(node.items[index]);
  if (typeof item === 'number') return constantValue(item);
  if (item instanceof Double) return doubleLiteral(unit, item.value);
  if (item instanceof Char) {
    return boxedValue(CHAR, () =>
      pass.constant(`char ${item.code}`, 'char', () =>
        runtime('charOf', [build.constant(item.code)]),
      ),
    );
  }
  if (isKept) loosen(unit, node, index);
  if (item instanceof Word) return wordLiteral(unit, node, index, kind, isKept);
  const child = node.child(index);
  return boxedValue(typeOfKind(kind), () => {
    if (isGiven(unit, node)) return itemCode(unit, node, index);
    if (child && (kind === kinds.BLOCK || isInBlock(unit, node, index))) {
      const block = blockCode(
        unit,
        child,
        nameFor(node.origin.file.text.slice(child.offsets[0], child.ends[0]), 'block'),
      );
      return isInBlock(unit, node, index) ? block : marked(block, startsLine(item));
    }
    if (isInBlock(unit, node, index)) return itemCode(unit, node, index);
    if (!isText(item)) return loneItem(unit, node, index, 'literal');
    const text = textOf(item);
    const make = (): Expression =>
      marked(
        runtime(kind === kinds.FILE ? 'fileOf' : 'stringOf', [build.constant(text)]),
        item.startsLine,
      );
    return pass.constant(item, nameFor(text, 'string'), make);
  });
}

/** Whether an item evaluates to itself, or to itself without a quote. */
export function isLiteral(node: Node, index: number): boolean {
  const active = [
    kinds.WORD,
    kinds.SET_WORD,
    kinds.GET_WORD,
    kinds.PAREN,
    kinds.PATH,
    kinds.SET_PATH,
  ];
  return !active.includes(kindOf(node.items[index]));
}

export function literalValue(unit: Unit, node: Node, index: number, isKept: boolean): Lowered {
  const kind = kindOf(node.items[index]);
  if (kind === kinds.LIT_WORD) return quotedItem(unit, node, index, isKept, kinds.WORD);
  const value = quotedItem(unit, node, index, isKept);
  return kind === kinds.LIT_PATH
    ? boxedValue(value.type, () => runtime('unquotedPath', [value.emit('boxed')]))
    : value;
}

/** In `reduce`, a number that starts a line keeps its mark. Undefined if the next item is no such thing. */
export function markedLiteral(at: Reading): Lowered | undefined {
  const { unit, node, index, next } = at;
  if (unmarked(next) === next) return undefined;
  at.index++;
  const value = quotedItem(unit, node, index, true);
  return boxedValue(typeOfKind(kindOf(next)), () => marked(value.emit('boxed'), true));
}
