/** The built-in words, as the compiler sees them. */
import { CONSTANTS, DECLARATIONS } from '../../runtime/boron/declarations.ts';
import { BLOCK, OPTION, PAREN, SET_WORD, TYPE_NAMES, WORD } from '../../runtime/boron/kinds.ts';
import { signatureOf, type Signature } from '../../runtime/boron/signatures.ts';
import { camelCase } from '../emit/names.ts';

export interface Native {
  readonly kind: 'native';
  readonly name: string;
  /** The runtime's function, or an expression that makes it. */
  readonly code: string;
  readonly parameters: string;
  readonly signature: Signature;
  readonly result: string[];
  readonly traits: string[];
  /** For `int?` and `to-int`: the number of the type. */
  readonly tests?: number;
  readonly converts?: number;
}

export type Builtin =
  | Native
  | { readonly kind: 'constant'; readonly name: string; readonly value: boolean | null }
  | { readonly kind: 'datatype'; readonly name: string; readonly id: number }
  | { readonly kind: 'environs'; readonly name: string };

/** The runtime's export for a datatype. */
export const exportOfType = (id: number): string => camelCase(TYPE_NAMES[id].slice(0, -1)) + 'Type';

function native(
  name: string,
  code: string,
  parameters: string,
  result: string,
  traits = '',
): Native {
  const signature = signatureOf(parameters);
  return {
    kind: 'native',
    name,
    code,
    parameters,
    signature,
    result: result.split(' '),
    traits: traits.split(' '),
  };
}

/** Stands for a function of which only the shape is known. It is always called behind a guard. */
export function unknownFunction(name: string, signature: Signature): Native {
  return { ...native(name, '', '', 'any'), signature };
}

/** Whether to make a value of this type may be to make words out of text. */
export const makesWords = (id: number): boolean =>
  (id >= WORD && id <= OPTION) || id === BLOCK || id === PAREN;

function wordsOfType(name: string, id: number): Builtin[] {
  const stem = name.slice(0, -1);
  const traits = `keeps${makesWords(id) ? ' names' : ''}${id === SET_WORD ? ' sets' : ''}`;
  const converter = native(
    `to-${stem}`,
    `converterTo(${exportOfType(id)})`,
    'value',
    'any',
    traits,
  );
  return [
    { kind: 'datatype', name, id },
    { ...native(`${stem}?`, `testFor(${exportOfType(id)})`, 'value', 'logic'), tests: id },
    { ...converter, converts: id },
  ];
}

/** It is made on first use, and never changes. */
let builtins: Map<string, Builtin> | undefined;

export function allBuiltins(): Map<string, Builtin> {
  builtins ??= new Map(
    [
      ...CONSTANTS.map(([name, value]): Builtin => ({ kind: 'constant', name, value })),
      { kind: 'environs', name: 'environs' } as const,
      ...TYPE_NAMES.flatMap((name, id) => (name ? wordsOfType(name, id) : [])),
      ...DECLARATIONS.map((declaration) => native(...declaration)),
    ].map((builtin) => [builtin.name, builtin]),
  );
  return builtins;
}
