/** `load` and `do`. */
import { state } from '../../core/state.ts';
import { bindToScript } from '../binding.ts';
import { typeError } from '../errors.ts';
import { Cursor, evaluate, orElse, run } from '../evaluator.ts';
import { BINARY, FILE, PATH, SET_PATH, SET_WORD, STRING, WORD } from '../kinds.ts';
import { placesIn } from '../reading/reader.ts';
import { kindOf } from '../scalars.ts';
import { binaryOf } from '../types/binaries.ts';
import { blockOf, isBlock, readText } from '../types/blocks.ts';
import { Func } from '../types/functions.ts';
import { holdsCells, type Block } from '../types/series.ts';
import { isText, textOf, textOfBytes } from '../types/strings.ts';
import { isWord, valueOfWord, Word } from '../types/words.ts';
import type { Value } from '../values.ts';
import { readBytes } from './files.ts';
import { isSerialized, unserialize } from './unserializing.ts';

function loaded(block: Block): Block {
  const script = state.script!;
  script.noteText?.(block);
  return bindToScript(block, script);
}

export function load(source: Value): Value {
  if (kindOf(source) === BINARY) return loaded(unserialize(source));
  if (!isText(source)) typeError('read expected file!/string!/port! source');
  const bytes = readBytes(textOf(source));
  if (!bytes) return null;
  if (isSerialized(bytes)) return load(binaryOf(bytes));
  const text = textOfBytes(bytes)
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n');
  return loaded(readText(text, placesIn(text, textOf(source))));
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

export function doText(text: string): Value {
  const block = loaded(readText(text));
  return block.store.length > 0 ? run(block) : undefined;
}

export function doAnything(value: Value, cursor?: Cursor): Value {
  const kind = kindOf(value);
  if (kind === STRING) return doText(textOf(value as never));
  if (kind !== FILE) return doValue(value, cursor);
  const block = load(value) as Block | null;
  return block && block.store.length > 0 ? run(block) : block;
}
