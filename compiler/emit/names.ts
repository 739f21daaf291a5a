/** JavaScript names for variables. They are chosen last, when every name in use is known. */
import type * as ES from 'estree';

/** Names that templates use, and that therefore cannot be hidden. */
export const JAVASCRIPT_GLOBALS: ReadonlySet<string> = new Set(
  'Array Date Infinity Math NaN Number Object String Uint8Array arguments globalThis literals undefined'.split(
    ' ',
  ),
);

const RESERVED_WORDS: ReadonlySet<string> = new Set(
  `await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null
  package private protected public return static super switch this throw true try typeof var void
  while with yield async exports module require`.split(/\s+/),
);

const WORDS: Readonly<Record<string, string>> = {
  '+': 'plus',
  '-': 'minus',
  '*': 'times',
  '/': 'over',
  '<': 'less',
  '>': 'greater',
  '=': 'equal',
};

/** `circle-area` is `circleArea`, `empty?` is `isEmpty`, `push!` is `push`, `a->b` is `aToB`. */
export function camelCase(name: string): string {
  if (/^[A-Za-z_$][\w$]*$/.test(name)) return name;
  const words = name
    .replace(/^\*(.+)\*$|^<(.+)>$/, '$1$2')
    .replace(/^(.*[^?])\?$/, 'is-$1')
    .replace(/(?<=.)\*/g, '-star-')
    .replaceAll('->', '-to-')
    .replace(/[+*/<>=]|-$|^-/g, (sign) =>
      sign === '-' && name.length > 1 && !/^-?\d+-$|^-\d/.test(name) ? sign : `-${WORDS[sign]}-`,
    )
    .split(/[^A-Za-z0-9_$]+/)
    .filter((word) => word !== '');
  const joined = words
    .map((word, at) => (at === 0 ? word : word[0].toUpperCase() + word.slice(1)))
    .join('');
  return /^[A-Za-z_$]/.test(joined) ? joined : `_${joined}`;
}

export function isReserved(name: string): boolean {
  return RESERVED_WORDS.has(name) || JAVASCRIPT_GLOBALS.has(name);
}

/** Identifiers for things, one node each, spelled once they are all known. */
export class Namespace {
  private readonly nodes = new Map<unknown, ES.Identifier>();

  /** Until `spell`, the node has the name that is wanted: the camel case of the source's. */
  identifier(key: unknown, sourceName: string): ES.Identifier {
    let node = this.nodes.get(key);
    if (!node) this.nodes.set(key, (node = { type: 'Identifier', name: camelCase(sourceName) }));
    return node;
  }

  fresh(sourceName: string): ES.Identifier {
    return this.identifier({}, sourceName);
  }

  /** Gives `key` the name that `other` has. */
  share(key: unknown, other: ES.Identifier): void {
    this.nodes.set(key, other);
  }

  /** Those in `preferred` choose first. */
  spell(taken: Set<string>, preferred: Iterable<ES.Identifier> = []): void {
    const counts = new Map<string, number>();
    for (const node of new Set([...preferred, ...this.nodes.values()])) {
      const base = node.name;
      // A resume function is always numbered: `walk$1`.
      let count = counts.get(base) ?? (base.endsWith('$') ? 1 : 0);
      const numbered = (): string =>
        count === 0 ? base : /\d$/.test(base) ? `${base}_${count}` : base + count;
      while (taken.has(numbered()) || isReserved(numbered())) count++;
      taken.add((node.name = numbered()));
      counts.set(base, count);
    }
  }
}
