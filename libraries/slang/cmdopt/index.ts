/** Options on a command line. */
import {
  add,
  asInt,
  asList,
  asReference,
  asString,
  asStruct,
  binary,
  BIT_AND,
  BIT_OR,
  boxDouble,
  Callable,
  getField,
  guessType,
  INVALID_PARAMETER,
  isInitialized,
  isInteger,
  leadingReal,
  List,
  mergeFields,
  parseLiteral,
  raise,
  realOf,
  structOf,
  USAGE_ERROR,
  withoutLeadingSpace,
  type Qualifiers,
  type Struct,
  type Value,
} from '../../../runtime/slang/index.ts';
import { callWith, counted, itemsOf, method } from '../conventions.ts';

const ADDING = 'optname, &var | &func [,args...] [; qualifiers]';

const optionsOf = (parser: Struct): Value[] => asList(getField(parser, 'opt_list')).items;

/** An option is a structure of its qualifiers, with its names, its target and the target's arguments. */
function addOption(
  parser: Struct,
  [names, target, ...rest]: Value[],
  qualifiers: Qualifiers,
): void {
  const { $type: type = null, $optional: optional } = qualifiers ?? structOf({});
  if (type !== null && !/^(str|string|int|float|double)$/.test(asString(type))) {
    raise(INVALID_PARAMETER, `type=${asString(type)} is not supported`);
  }
  if (type === null && optional !== undefined) {
    raise(INVALID_PARAMETER, `option ${asString(names)} requires the 'type' qualifier`);
  }
  const own = {
    names: `|${asString(names)}|`,
    target: asReference(target),
    args: new List(rest),
    type,
  };
  optionsOf(parser).push(mergeFields(mergeFields(structOf({}), qualifiers), structOf(own)));
}

function flagValue(option: Struct, old: () => Value): Value {
  const { $inc: counts, $band: mask, $bor: bits, $default: constant = 1 } = option;
  if (counts !== undefined) return add(old(), 1);
  if (mask === undefined && bits === undefined) return constant;
  const kept = mask === undefined ? old() : binary(BIT_AND, old(), mask);
  return bits === undefined ? kept : binary(BIT_OR, kept, bits);
}

/** `value` is undefined for an option that takes none. */
function obey(option: Struct, value: Value | undefined): void {
  const target = asReference(option.$target!);
  if (target instanceof Callable) {
    const { items } = asList(option.$args!);
    return callWith(target, value === undefined ? items : [value, ...items]);
  }
  const item = value === undefined ? flagValue(option, () => target.get()) : value;
  if (option.$append === undefined) return target.set(item);
  const old = isInitialized(target) ? target.get() : null;
  if (old instanceof List) old.items.push(item);
  else target.set(new List(old === null ? [item] : [old, item]));
}

class Reading {
  constructor(
    private readonly parser: Struct,
    private readonly words: Value[],
    private position: number,
  ) {}

  private fail(name: string, problem: string): never {
    const [message, handler] = [`Option ${name}: ${problem}`, getField(this.parser, 'usage_error')];
    if (handler !== null) callWith(handler, [message]);
    return raise(USAGE_ERROR, message);
  }

  private optionNamed(name: string): Struct {
    const isNamed = (option: Struct): boolean =>
      name.indexOf('|') < 0 && asString(option.$names!).indexOf(`|${name}|`) >= 0;
    const found = optionsOf(this.parser).map(asStruct).filter(isNamed);
    return found[0] ?? this.fail(name, 'not supported/unknown');
  }

  private valueOf(option: Struct, name: string, attached: string | undefined): Value {
    if (attached === undefined && option.$optional !== undefined) return option.$optional;
    const text =
      attached ?? asString(this.words[this.position++] ?? this.fail(name, 'value expected'));
    if (option.$type === 'str' || option.$type === 'string') return text;
    if (option.$type === 'int') {
      if (/\d/.test(text) && isInteger(guessType(text))) return parseLiteral(text);
      return this.fail(name, `error parsing '${text}' as an integer`);
    }
    const numeral = leadingReal(withoutLeadingSpace(text));
    return boxDouble(
      realOf(numeral ?? this.fail(name, `error parsing value '${text}' as a number`)),
    );
  }

  private longOption(word: string): void {
    const [, name, attached] = /^--([^=]*)(?:=([^]*))?$/.exec(word)!;
    const option = this.optionNamed(name);
    if (option.$type === null && attached !== undefined) this.fail(name, 'value not supported');
    obey(option, option.$type === null ? undefined : this.valueOf(option, name, attached));
  }

  private shortOptions(word: string): void {
    for (let at = 1; at < word.length; at++) {
      const name = word.charAt(at);
      const option = this.optionNamed(name);
      if (option.$type !== null) {
        return obey(option, this.valueOf(option, name, word.slice(at + 1) || undefined));
      }
      obey(option, undefined);
    }
  }

  /** Gives the index of the first word that is not an option. */
  run(): number {
    while (this.position < this.words.length) {
      const word = asString(this.words[this.position]);
      if (word.charAt(0) !== '-' || word === '-') break;
      this.position++;
      if (word === '--') break;
      if (word.charAt(1) === '-') this.longOption(word);
      else this.shortOptions(word);
    }
    return this.position;
  }
}

export function processOptions(parser: Struct, words: Value, start: number): number {
  return new Reading(parser, itemsOf(words), start).run();
}

export function addToParser(qualifiers: Qualifiers, values: Value[]): void {
  const [parser, ...rest] = counted(values, 3, Infinity, `cmdopt_add (opts, ${ADDING})`);
  addOption(asStruct(parser), rest, qualifiers);
}

export function newParser(onError: Value = null): Struct {
  return structOf({
    usage_error: onError,
    opt_list: new List([]),
    add: method('add', `opts.add (${ADDING})`, [2, Infinity], addOption),
    process: method(
      'process',
      'i = opts.process (argv, istart)',
      [2, 2],
      (parser, [words, start]) => processOptions(parser, words, asInt(start)),
    ),
  });
}
