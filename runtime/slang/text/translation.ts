/** `strtrans`. Each part of the first set goes with one of the second, or with the last of those. */
import { INVALID_PARAMETER, raise } from '../control/errors.ts';
import { isLower, isUpper, toLower, toUpper } from './character-classes.ts';
import { compileSet, partsOfSet, type SetPart } from './character-sets.ts';
import { characterAt, sizeOfCharacter, stringOfCharacter } from './characters.ts';
import { deleteCharacters } from './editing.ts';
import { remembering } from './remembering.ts';

type Change = (code: number) => number;

function changeFor(from: SetPart | undefined, to: SetPart): Change {
  if (to.kind === 'character') return () => to.first;
  if (from?.kind !== 'character' && to.has === isUpper) return toUpper;
  if (from?.kind !== 'character' && to.has === isLower) return toLower;
  if (from?.kind !== 'range' || to.kind !== 'range') {
    raise(INVALID_PARAMETER, 'Specified character mapping is invalid');
  }
  const [length, otherLength] = [from.last - from.first, to.last - to.first];
  if (Math.abs(length) !== Math.abs(otherLength)) {
    raise(INVALID_PARAMETER, 'Character mapping of unequal ranges is forbidden');
  }
  return (code) => to.first + (code - from.first) * (length === otherLength ? 1 : -1);
}

function compileChange(from: string, to: string): Change {
  const targets = partsOfSet(to);
  if (from.charAt(0) === '^') {
    if (targets.length > 1) {
      raise(INVALID_PARAMETER, 'Character map inversion must specify a many-to-one mapping');
    }
    const [has, change] = [compileSet(from), changeFor(undefined, targets[0])] as const;
    return (code) => (has(code) ? change(code) : code);
  }
  const sources = partsOfSet(from);
  const changes = sources.map((part, at) =>
    changeFor(part, targets[Math.min(at, targets.length - 1)]),
  );
  return (code) => {
    for (let at = sources.length - 1; at >= 0; at--) {
      if (sources[at].has(code)) return changes[at](code);
    }
    return code;
  };
}

const ASCII_CODES = 0x80;
/** Engines limit the number of arguments in one call. */
const BYTES_PER_CALL = 4096;

/** Each mapping keeps the answers that it has given for ASCII. */
const compileMapping = /* @__PURE__ */ remembering((from) =>
  remembering((to) => ({
    change: compileChange(from, to),
    ofAscii: new Array<number | undefined>(ASCII_CODES),
  })),
);

export function translate(string: string, from: string, to: string): string {
  if (to === '') return deleteCharacters(string, compileSet(from));
  const { change, ofAscii } = compileMapping(from)(to);
  let done = '';
  let bytes: number[] = [];
  for (let at = 0; at < string.length;) {
    if (bytes.length >= BYTES_PER_CALL) {
      done += String.fromCharCode.apply(null, bytes);
      bytes = [];
    }
    const code = characterAt(string, at);
    at += sizeOfCharacter(code);
    const changed = code >>> 0 < ASCII_CODES ? (ofAscii[code] ??= change(code)) : change(code);
    if (changed > 0 && changed < ASCII_CODES) bytes.push(changed);
    else {
      const encoded = stringOfCharacter(changed);
      for (let each = 0; each < encoded.length; each++) bytes.push(encoded.charCodeAt(each));
    }
  }
  return done + String.fromCharCode.apply(null, bytes);
}
