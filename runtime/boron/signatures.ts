/**
 * How a function is called. In JavaScript, it takes its required arguments, and then for each
 * option a flag and that option's arguments.
 */
export interface Option {
  readonly key: string;
  /** Where its flag is among the JavaScript arguments. */
  readonly index: number;
  /** How many arguments it has. */
  count: number;
}

export interface Signature {
  /** Functions with the same shape take the same words of a block as their arguments. */
  readonly shape: string;
  /** For each JavaScript argument: it is taken as it is written, and not evaluated. */
  readonly quoted: boolean[];
  readonly required: number;
  /** For each JavaScript argument: what it is if it is not given. */
  readonly defaults: readonly (false | null)[];
  readonly options: Option[];
  /** It is given the evaluator's cursor too, and may take more from it. Its last parameter is `...`. */
  readonly readsOn: boolean;
  /** It has up to three arguments, which are evaluated, and nothing else. */
  readonly isPlain: boolean;
}

/** From parameters such as `series 'word /part limit`. */
export function signatureOf(parameters: string): Signature {
  const names = parameters.split(' ').filter((name) => name && name !== '...');
  const readsOn = /\.\.\.$/.test(parameters);
  const options: Option[] = [];
  names.forEach((name, index) => {
    if (name[0] === '/') options.push({ key: name.slice(1).toLowerCase(), index, count: 0 });
    else if (options.length > 0) options[options.length - 1].count++;
  });
  return {
    shape:
      names
        .map((name) => (name[0] === '/' ? name.toLowerCase() : name.replace(/[^']+/, '_')))
        .join(' ') + (readsOn ? '...' : ''),
    quoted: names.map((name) => name[0] === "'"),
    defaults: names.map((name) => (name[0] === '/' ? false : null)),
    required: options.length > 0 ? options[0].index : names.length,
    options,
    readsOn,
    isPlain: names.length <= 3 && !readsOn && !/['/]/.test(parameters),
  };
}

export function optionNamed({ options }: Signature, key: string): Option | undefined {
  for (const option of options) if (option.key === key) return option;
}
