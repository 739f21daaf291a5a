/** Values that are written in the source. */
import * as kinds from '../../../runtime/boron/kinds.ts';
import { startsLine } from '../../../runtime/boron/lines.ts';
import { Series } from '../../../runtime/boron/types/series.ts';
import { isText, textOf } from '../../../runtime/boron/types/strings.ts';
import { kindOf } from '../../../runtime/boron/scalars.ts';
import * as build from '../../ir/builders.ts';
import type { Expression } from '../../ir/nodes.ts';
import type { ExpressionOf, Place } from '../analysis/tree.ts';
import { wordAt } from '../syntax/blocks.ts';
import { blockCode, isGiven, isInBlock, itemCode, loneItem } from './blocks.ts';
import type { Frame } from './frame.ts';
import { nameFromText } from './names.ts';
import { datatype, runtime } from './operations.ts';
import { LAST, type Output } from './output.ts';
import { slotOf } from './slots.ts';
import { fromRaw, type Want } from './values.ts';

const marked = (code: Expression, starts: boolean): Expression =>
  starts ? runtime('withLineStart', [code, build.constant(true)]) : code;

export function lowerConstant(value: unknown, want: Want): Expression {
  return build.constant(want === 'test' ? value !== null && value !== false : value);
}

export function lowerDouble({ output }: Frame, value: number, want: Want): Expression {
  const make = (): Expression => fromRaw(build.constant(value), want);
  if (want !== 'boxed') return make();
  const text = Object.is(value, -0) ? '-0' : String(value);
  return output.constant(
    `double ${text}`,
    `double-${text.replace('-', 'minus').replace('.', '_')}`,
    make,
  );
}

export function charCode({ output }: Frame, code: number): Expression {
  const letter = String.fromCharCode(code);
  const name = /\w/.test(letter) ? `char-${letter}` : `char-${code}`;
  return output.constant(`char ${code}`, name, () => runtime('charOf', [build.constant(code)]));
}

/** The slot of a place, if that is known when the module loads. */
function knownSlot(output: Output, place: Place): Expression[] {
  if (place.kind === 'slot') return [slotOf(output, place.variable)];
  if (place.kind !== 'builtin') return [];
  return [runtime('builtinOf', [output.scriptCode(), build.constant(place.builtin.name)])];
}

export function wordCode(
  frame: Frame,
  { site, wordKind, place }: ExpressionOf<'word'>,
): Expression {
  const { output } = frame;
  const word = wordAt(site);
  const { name } = word.atom;
  const asKind = (code: Expression): Expression => runtime('asKind', [code, datatype(wordKind)]);
  const made = (slot: Expression[]): Expression => {
    const code = runtime('wordOf', [build.constant(name), ...slot]);
    return wordKind === kinds.WORD ? code : asKind(code);
  };
  if (!place) return output.constant(`word ${wordKind} ${name}`, `${name}-word`, () => made([]));
  if (frame.parts) return asKind(frame.parts.literalAt(site));
  if (isInBlock(frame, site)) return asKind(itemCode(frame, site));
  const code = marked(made(knownSlot(output, place)), word.startsLine);
  return output.constant(word, `${name}-word`, () => code, LAST);
}

export function literalCode(frame: Frame, { site, isKept }: ExpressionOf<'literal'>): Expression {
  const { block, index } = site;
  const item = block.items[index];
  const child = block.children[index];
  if (frame.parts && isKept && item instanceof Series) return frame.parts.literalAt(site);
  if (isGiven(frame, block)) return itemCode(frame, site);
  const isPart = isInBlock(frame, site);
  if (child && (isPart || child.kind === kinds.BLOCK)) {
    const first = child.items.length > 0 ? child.textOf(0) : '';
    const code = blockCode(frame, child, nameFromText(first, 'block'));
    return isPart ? code : marked(code, startsLine(item));
  }
  if (isPart) return itemCode(frame, site);
  if (!isText(item)) return loneItem(frame, site);
  const text = textOf(item);
  const maker = kindOf(item) === kinds.FILE ? 'fileOf' : 'stringOf';
  const make = (): Expression => marked(runtime(maker, [build.constant(text)]), item.startsLine);
  return frame.output.constant(item, nameFromText(text, 'string'), make);
}
