/** The built-in words, as the compiler sees them. */
import { CONSTANTS, DECLARATIONS } from '../../runtime/boron/declarations.ts';
import * as kinds from '../../runtime/boron/kinds.ts';
import { signatureOf, type Signature } from '../../runtime/boron/signatures.ts';

export interface Native {
  readonly kind: 'native';
  readonly name: string;
  /** The runtime's name for it. The functions of a datatype have none. */
  readonly implementation: string;
  readonly parameters: string;
  readonly signature: Signature;
  readonly result: string[];
  readonly traits: string[];
  /** For `int?` and `to-int`: the number of the type. */
  readonly tests: number | undefined;
  readonly converts: number | undefined;
}

export type Builtin =
  | Native
  | { readonly kind: 'constant'; readonly name: string; readonly value: boolean | null }
  | { readonly kind: 'datatype'; readonly name: string; readonly id: number }
  | { readonly kind: 'environs'; readonly name: string };

function native(
  name: string,
  implementation: string,
  parameters: string,
  result: string,
  traits = '',
): Native {
  return {
    kind: 'native',
    name,
    implementation,
    parameters,
    signature: signatureOf(parameters),
    result: result.split(' '),
    traits: traits ? traits.split(' ') : [],
    tests: undefined,
    converts: undefined,
  };
}

/** Stands for a function of which only the shape is known. It is always called behind a guard. */
export function unknownFunction(name: string, signature: Signature): Native {
  return { ...native(name, '', '', 'any'), signature };
}

/** For a call whose arguments rule out some of what the function may do. */
export function without(native: Native, ...traits: string[]): Native {
  return { ...native, traits: native.traits.filter((trait) => !traits.includes(trait)) };
}

/** For each function that leaves by a signal: the runtime's function that makes the signal, and does not throw it. */
export const SIGNAL_MAKERS: Readonly<Record<string, string | undefined>> = {
  throwValue: 'throwSignal',
  raiseError: 'errorSignal',
  breakLoop: 'breakSignal',
  continueLoop: 'continueSignal',
  returnValue: 'returnSignal',
  exitFunction: 'returnSignal',
};

/** Whether to make a value of this type may be to make words out of text. */
export const makesWords = (id: number): boolean =>
  (id >= kinds.WORD && id <= kinds.OPTION) || id === kinds.BLOCK || id === kinds.PAREN;

/** What it may do to make a value of a type, besides to make words. */
export const TRAIT_OF_MAKING: Readonly<Record<number, string | undefined>> = {
  [kinds.SET_WORD]: 'sets',
  [kinds.GET_WORD]: 'fetches',
  [kinds.CONTEXT]: 'copies',
  [kinds.COORD]: 'resolves',
  [kinds.VEC3]: 'resolves',
};

function wordsOfType(name: string, id: number): Builtin[] {
  const stem = name.slice(0, -1);
  const traits = ['keeps', makesWords(id) && 'names', TRAIT_OF_MAKING[id]].filter(Boolean);
  return [
    { kind: 'datatype', name, id },
    { ...native(`${stem}?`, '', 'value', 'logic'), tests: id },
    { ...native(`to-${stem}`, '', 'value', 'any', traits.join(' ')), converts: id },
  ];
}

/** It is made on first use, and never changes. */
let builtins: Map<string, Builtin> | undefined;

function declaredBuiltins(): Builtin[] {
  return [
    ...CONSTANTS.map(([name, value]): Builtin => ({ kind: 'constant', name, value })),
    { kind: 'environs', name: 'environs' },
    ...kinds.TYPE_NAMES.flatMap((name, id) => (name ? wordsOfType(name, id) : [])),
    ...DECLARATIONS.map((declaration) => native(...declaration)),
  ];
}

export function allBuiltins(): Map<string, Builtin> {
  return (builtins ??= new Map(declaredBuiltins().map((builtin) => [builtin.name, builtin])));
}
