/** Strings with parts removed, replaced or quoted. */
import { checkAllocation } from '#limits';
import { INVALID_PARAMETER, raise } from '../control/errors.ts';
import { pushAll } from '../control/stack.ts';
import { isSpace } from './character-classes.ts';
import { compileSet, endOfRun, type CharacterTest } from './character-sets.ts';
import {
  characterAt,
  characterBefore,
  charactersOf,
  sizeOfCharacter,
  stringOfCharacter,
} from './characters.ts';
import { remembering } from './remembering.ts';

export function trimmedStart(string: string, has = isSpace): string {
  return string.slice(endOfRun(string, 0, has, true));
}

export function trimmedEnd(string: string, has = isSpace): string {
  let end = string.length;
  for (let start; end > 0 && has(characterAt(string, (start = characterBefore(string, end))));) {
    end = start;
  }
  return string.slice(0, end);
}

export function trimmed(string: string, has?: CharacterTest): string {
  return trimmedEnd(trimmedStart(string, has), has);
}

/** Each run of such characters between two others becomes `filler`, and those at the ends go. */
function squeezed(string: string, has: CharacterTest, filler: string): string {
  let done = '';
  let start = endOfRun(string, 0, has, true);
  for (let at = start; ;) {
    const end = endOfRun(string, at, has, false);
    at = endOfRun(string, end, has, true);
    if (at === string.length) return done + string.slice(start, end);
    const isFiller =
      at - end === 1 && filler.length === 1 && string.charCodeAt(end) === filler.charCodeAt(0);
    if (isFiller) continue;
    done += string.slice(start, end) + filler;
    start = at;
  }
}

export function deleteCharacters(string: string, has = isSpace): string {
  return squeezed(string, has, '');
}

/** A set in which only ranges are special. */
const compilePlainSet = /* @__PURE__ */ remembering((text) =>
  compileSet(text.replace(/^\^|\\/g, '\\$&')),
);

export function compress(string: string, white: string): string {
  if (white === '') return string;
  return squeezed(string, compilePlainSet(white), stringOfCharacter(characterAt(white, 0)));
}

/** Replaces the first `most`, or the last `-most`. Gives the new string, and how many were replaced. */
function replaceSome(string: string, old: string, fresh: string, most: number): [string, number] {
  if (old === '') return [string, 0];
  let [done, count] = ['', 0];
  if (most >= 0) {
    let start = 0;
    for (let at; count < most && (at = string.indexOf(old, start)) >= 0; count++) {
      done += string.slice(start, at) + fresh;
      start = at + old.length;
      checkAllocation(done.length);
    }
    checkAllocation(done.length + string.length - start);
    return [done + string.slice(start), count];
  }
  let end = string.length;
  for (
    let at;
    count < -most && end >= old.length && (at = string.lastIndexOf(old, end - old.length)) >= 0;
    count++
  ) {
    done = fresh + string.slice(at + old.length, end) + done;
    end = at;
    checkAllocation(done.length);
  }
  checkAllocation(end + done.length);
  return [string.slice(0, end) + done, count];
}

export function replaceEvery(string: string, old: string, fresh: string): string {
  return replaceSome(string, old, fresh, Infinity)[0];
}

/** `str_replace` gives the string only if it has changed. */
export function pushReplaced(string: string, old: string, fresh: string): void {
  const results = replaceSome(string, old, fresh, 1);
  pushAll(results[1] === 0 ? [0] : results);
}

export function quoteCharacters(string: string, special: string, quote: number): string {
  const has = compilePlainSet(special);
  const mark = stringOfCharacter(quote);
  let [done, start] = ['', 0];
  for (let at = 0, code; at < string.length; at += sizeOfCharacter(code)) {
    code = characterAt(string, at);
    if (code === quote || has(code)) done += string.slice(start, (start = at)) + mark;
  }
  return done + string.slice(start);
}

export function removeComments(string: string, openers: string, closers: string): string {
  const [opening, closing] = [openers, closers].map(charactersOf);
  if (opening.length !== closing.length) {
    raise(INVALID_PARAMETER, 'Comment delimiter length mismatch.');
  }
  let awaited: number | undefined;
  const kept = charactersOf(string).filter((code) => {
    if (awaited === undefined) return (awaited = closing[opening.indexOf(code)]) === undefined;
    if (code === awaited) awaited = undefined;
    return false;
  });
  return kept.map(stringOfCharacter).join('');
}

/** As a literal that `eval` reads back. */
export function printable(string: string): string {
  const escape = (byte: string): string => {
    if (byte === '"' || byte === '\\') return '\\' + byte;
    return byte === '\n'
      ? '\\n'
      : '\\x' + (0x100 + byte.charCodeAt(0)).toString(16).slice(1).toUpperCase();
  };
  return '"' + string.replace(/[^ -~\xa0-\xfe]|["\\]/g, escape) + '"';
}

/** `strreplace` gives a count too, if it is given a limit. */
export function pushReplacement(string: string, old: string, fresh: string, most?: number): void {
  pushAll(
    most === undefined ? [replaceEvery(string, old, fresh)] : replaceSome(string, old, fresh, most),
  );
}
