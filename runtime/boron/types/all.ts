import { errorType } from '../errors.ts';
import type { Type } from '../values.ts';
import { binaryType, bitsetType } from './binaries.ts';
import { blockType, litPathType, parenType, pathType, setPathType } from './blocks.ts';
import { charType } from './chars.ts';
import { logicType, noneType, unsetType } from './constants.ts';
import { contextType } from './contexts.ts';
import { doubleType } from './doubles.ts';
import { afuncType, cfuncType, funcType } from './functions.ts';
import { hashMapType } from './hash-maps.ts';
import { intType } from './integers.ts';
import { portType } from './ports.ts';
import { fileType, stringType } from './strings.ts';
import { dateType, timeType } from './times.ts';
import { coordType, vec3Type } from './tuples.ts';
import { datatypeType } from './type-sets.ts';
import { vectorType } from './vectors.ts';
import { getWordType, litWordType, optionType, setWordType, wordType } from './words.ts';

/** Boron's own. */
export function allTypes(): Type[] {
  return [
    ...[unsetType, datatypeType, noneType, logicType, charType, intType, doubleType],
    ...[timeType, dateType, coordType, vec3Type],
    ...[wordType, litWordType, setWordType, getWordType, optionType],
    ...[binaryType, bitsetType, stringType, fileType, vectorType],
    ...[blockType, parenType, pathType, litPathType, setPathType],
    ...[contextType, hashMapType, errorType, funcType, cfuncType, afuncType, portType],
  ];
}
