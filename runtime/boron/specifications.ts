/** What the first block of `func` says. The compiler reads it the same way. */
import { PAREN } from './kinds.ts';
import { itemsOf } from './types/blocks.ts';
import { holdsCells, type Block } from './types/series.ts';
import { kindNamed, TypeSet } from './types/type-sets.ts';
import { litWordType, optionType, setWordType, Word, wordType, type Atom } from './types/words.ts';

export interface Parameter {
  readonly atom: Atom;
  readonly prefix: '' | "'" | '/';
  /** The types that it accepts, if not all. */
  kinds?: readonly number[];
}

export interface Specification {
  /** In the order of the JavaScript arguments. */
  readonly parameters: Parameter[];
  readonly locals: Atom[];
  /** Errors do not show the line that called it. */
  isUntraced: boolean;
}

function forEachSetWord(block: Block, visit: (atom: Atom) => void): void {
  for (const item of itemsOf(block)) {
    if (item instanceof Word && item.type === setWordType) visit(item.atom);
    else if (holdsCells(item) && item.type.id <= PAREN) forEachSetWord(item, visit);
  }
}

/** Unless the specification is empty, each set-word of the body is a local too. */
export function specificationOf(block: Block, body: Block): Specification {
  const specification: Specification = { parameters: [], locals: [], isUntraced: false };
  const { parameters, locals } = specification;
  const seen: Record<string, true | undefined> = {};
  const addLocal = (atom: Atom): void => {
    if (!seen['$' + atom.key]) locals.push(atom);
    seen['$' + atom.key] = true;
  };
  let section = '';
  const items = itemsOf(block);
  for (const item of items) {
    const kind = item instanceof Word && item.type === wordType ? kindNamed(item.atom.key) : -1;
    const last = parameters[parameters.length - 1];
    if (kind >= 0 || item instanceof TypeSet) {
      if (last && !section) last.kinds ??= item instanceof TypeSet ? item.ids : [kind];
    }
    if (kind >= 0 || !(item instanceof Word)) continue;
    const { atom, type } = item;
    const prefix = type === optionType ? '/' : type === litWordType ? "'" : '';
    if (atom.key === '|') section = 'local';
    else if (prefix === '/' && /^(local|extern)$/.test(atom.key)) section = atom.key;
    else if (prefix === '/' && atom.key === 'no-trace') specification.isUntraced = true;
    else if (prefix || type === wordType) {
      if (prefix === '/') section = '';
      if (section === 'local') addLocal(atom);
      else if (!section) parameters.push({ atom, prefix });
      seen['$' + atom.key] = true;
    }
  }
  if (items.length > 0) forEachSetWord(body, addLocal);
  return specification;
}

/** As `signatureOf` takes them. */
export function parametersOf({ parameters }: Specification): string {
  return parameters.map(({ atom, prefix }) => prefix + atom.name).join(' ');
}

/** The number that an error gives a parameter. Boron counts the options as one, ahead of the rest, and the locals ahead of the options' arguments. */
export function numberOf({ parameters, locals }: Specification, index: number): number {
  const prefixes = parameters.map(({ prefix }) => prefix);
  const required = prefixes.indexOf('/');
  if (required < 0) return index + 1;
  return index < required
    ? index + 2
    : required + locals.length + 1 + index - prefixes.lastIndexOf('/', index);
}
