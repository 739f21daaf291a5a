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

  /** `camelCases` remembers those of source names, and may be shared. */
  constructor(private readonly camelCases: Map<string, string>) {}

  /** Until `spell`, the node has the name that is wanted: the camel case of the source's. */
  identifier(key: unknown, sourceName: string): ES.Identifier {
    const known = this.nodes.get(key);
    if (known) return known;
    let name = this.camelCases.get(sourceName);
    if (name === undefined) this.camelCases.set(sourceName, (name = camelCase(sourceName)));
    const node: ES.Identifier = { type: 'Identifier', name };
    this.nodes.set(key, node);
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
  spell(taken: Set<string>, preferred: ES.Identifier[] = []): void {
    const counts = new Map<string, number>();
    const nodes = new Set(preferred);
    this.nodes.forEach((node) => nodes.add(node));
    nodes.forEach((node) => {
      const base = node.name;
      // A resume function is always numbered: `walk$1`.
      let count = counts.get(base) ?? (base.endsWith('$') ? 1 : 0);
      let name = numbered(base, count);
      while (taken.has(name) || isReserved(name)) name = numbered(base, ++count);
      taken.add((node.name = name));
      counts.set(base, count + 1);
    });
  }
}

function numbered(base: string, count: number): string {
  return count === 0 ? base : /\d$/.test(base) ? `${base}_${count}` : base + count;
}
