/** What the first block of `func` says. The compiler reads it the same way. */
import { StringTable } from '#builtins';
import { PAREN } from './kinds.ts';
import { itemsOf } from './types/blocks.ts';
import { endOf, holdsCells, sizeOf, type Block } from './types/series.ts';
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
  /** The names that a set-word of the body does not make local. Missing if none does. */
  readonly taken: Record<string, true | undefined> | undefined;
  /** Errors do not show the line that called it. */
  isUntraced: boolean;
}

/** What the block says by itself. */
export function declaredIn(block: Block): Specification {
  const seen: Record<string, true | undefined> = {};
  const taken = sizeOf(block) > 0 ? seen : undefined;
  const specification: Specification = { parameters: [], locals: [], taken, isUntraced: false };
  const { parameters, locals } = specification;
  const addLocal = (atom: Atom): void => {
    if (!seen['$' + atom.key]) locals.push(atom);
    seen['$' + atom.key] = true;
  };
  let section = '';
  for (const item of itemsOf(block)) {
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
  return specification;
}

function addSetWords(block: Block, atoms: Atom[]): Atom[] {
  for (let at = block.index, end = endOf(block); at < end; at++) {
    const item = block.store.items[at];
    if (item instanceof Word && item.type === setWordType) atoms.push(item.atom);
    else if (holdsCells(item) && item.type.id <= PAREN) addSetWords(item, atoms);
  }
  return atoms;
}

/** Unless the specification is empty, each set-word of the body is a local too. */
export function withLocalsOf(declared: Specification, body: Block): Specification {
  const { parameters, taken, isUntraced } = declared;
  const assigned = taken ? addSetWords(body, []) : [];
  if (assigned.length === 0) return declared;
  const locals = declared.locals.slice();
  const added: StringTable<true> = new StringTable();
  for (const atom of assigned) {
    if (!added.has(atom.key) && !taken!['$' + atom.key]) locals.push(atom);
    added.set(atom.key, true);
  }
  return { parameters, locals, taken, isUntraced };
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
