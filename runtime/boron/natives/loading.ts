/** `load` and `do`. */
import { state } from '../../core/state.ts';
import { bindToScript } from '../binding.ts';
import { typeError } from '../errors.ts';
import { Cursor, evaluate, orElse, run } from '../evaluator.ts';
import { BINARY, FILE, PATH, SET_PATH, SET_WORD, STRING, WORD } from '../kinds.ts';
import { placesIn, readText } from '../reading/reader.ts';
import { binaryOf } from '../types/binaries.ts';
import { blockOf, isBlock } from '../types/blocks.ts';
import { Func } from '../types/functions.ts';
import { holdsCells, type Block } from '../types/series.ts';
import { isText, textOf, textOfBytes } from '../types/strings.ts';
import { isWord, valueOfWord, Word } from '../types/words.ts';
import { kindOf, type Value } from '../values.ts';
import { readBytes } from './files.ts';
import { isSerialized, unserialize } from './unserializing.ts';

export function load(source: Value): Value {
  if (kindOf(source) === BINARY) return bindToScript(unserialize(source), state.script!);
  if (!isText(source)) typeError('read expected file!/string!/port! source');
  const bytes = readBytes(textOf(source));
  if (!bytes) return null;
  if (isSerialized(bytes)) return load(binaryOf(bytes));
  const text = textOfBytes(bytes)
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n');
  return bindToScript(readText(text, placesIn(text, textOf(source))), state.script!);
}

/** Whether `do` of it may take what follows as arguments. */
export function readsOn(value: Value): boolean {
  if (value instanceof Word && value.type.id === WORD) return value.slot.value instanceof Func;
  return value instanceof Func || kindOf(value) === SET_WORD || kindOf(value) === PATH;
}

/** `do`, for anything but text. */
export function doValue(value: Value, cursor: Cursor = new Cursor(blockOf([]))): Value {
  if (isBlock(value)) return run(value);
  if (isWord(value) && valueOfWord(value) === undefined) return undefined;
  return holdsCells(value) && value.type.id === SET_PATH
    ? value
    : orElse(evaluate(value, cursor), null);
}

export function doAnything(value: Value, cursor?: Cursor): Value {
  const kind = kindOf(value);
  if (kind !== STRING && kind !== FILE) return doValue(value, cursor);
  const block =
    kind === FILE ? load(value) : bindToScript(readText(textOf(value as never)), state.script!);
  return block && (block as Block).store.length > 0 ? run(block as Block) : undefined;
}
