import { namesIn, statusOf } from '#system';
import { arrayOfElements, valuesOf, type NdArray } from '../arrays/arrays.ts';
import { asArray, asString } from '../values/conversion.ts';
import { looking } from '../system/errno.ts';
import { compilePattern, matchesPattern, patternOfGlob } from '../text/patterns.ts';
import { STRING } from '../values/types.ts';
import type { Value } from '../values/values.ts';

/** A wildcard does not match a dot at the start of a name. */
function namesMatching(directory: string, glob: string): string[] {
  if (!/[*?[]/.test(glob)) return [glob];
  const pattern = compilePattern(patternOfGlob(glob));
  const names = looking([], () => namesIn(directory || '.'));
  return names.filter(
    (name) => matchesPattern(pattern, name) && (name.charAt(0) !== '.' || glob.charAt(0) === '.'),
  );
}

function expand(glob: string): string[] {
  let paths = [''];
  glob.split('/').forEach((part, at) => {
    const longer: string[] = [];
    for (const path of paths) {
      const directory = at === 0 ? '' : path + '/';
      for (const name of namesMatching(directory, part)) longer.push(directory + name);
    }
    paths = longer;
  });
  // A slash at the end asks for directories, and is not part of their names.
  return paths
    .filter((path) => looking(null, () => statusOf(path)))
    .map((path) => path.replace(/([^/])\/+$/, '$1'));
}

export function filesMatching(patterns: Value[]): NdArray {
  let found: string[] = [];
  for (const each of patterns) {
    for (const glob of valuesOf(asArray(each))) found = found.concat(expand(asString(glob)));
  }
  return arrayOfElements(STRING, found);
}
