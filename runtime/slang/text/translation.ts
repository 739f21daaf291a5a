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

/** The sets are joined by a zero byte, which neither can hold. */
const compileMapping = /* @__PURE__ */ remembering((sets): Change => {
  const [from, to] = sets.split('\0');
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
});

const ASCII_CODES = 0x80;

/** In a long string, each ASCII character is worked out once. */
export function translate(string: string, from: string, to: string): string {
  if (to === '') return deleteCharacters(string, compileSet(from));
  const change = compileMapping(from + '\0' + to);
  const ofAscii: (string | undefined)[] = new Array(string.length > ASCII_CODES ? ASCII_CODES : 0);
  let result = '';
  for (let at = 0; at < string.length;) {
    const code = characterAt(string, at);
    at += sizeOfCharacter(code);
    result +=
      code >>> 0 < ofAscii.length
        ? (ofAscii[code] ??= stringOfCharacter(change(code)))
        : stringOfCharacter(change(code));
  }
  return result;
}
