/** Strings with parts removed, replaced or quoted. */
import { checkAllocation } from '#limits';
import { INVALID_PARAMETER, raise } from '../control/errors.ts';
import { pushAll } from '../control/stack.ts';
import { isSpace } from './character-classes.ts';
import { compileSet, endOfRun, type CharacterTest } from './character-sets.ts';
import { characterAt, characterBefore, charactersOf, stringOfCharacter } from './characters.ts';
import { tokensOf } from './splitting.ts';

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

export function deleteCharacters(string: string, has = isSpace): string {
  return tokensOf(string, has).join('');
}

export function compress(string: string, white: string): string {
  if (white === '') return string;
  const has = compileSet(white.replace(/^\^|\\/g, '\\$&'));
  return tokensOf(string, has).join(stringOfCharacter(characterAt(white, 0)));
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
  const has = compileSet(special.replace(/^\^|\\/g, '\\$&'));
  const mark = stringOfCharacter(quote);
  return charactersOf(string)
    .map((code) => (code === quote || has(code) ? mark : '') + stringOfCharacter(code))
    .join('');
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
