/**
 * The type of each variable at some point, by slot. Every branch and loop copies and merges these, so
 * they are trees that share what they agree on: the work goes with the difference, however many
 * variables a function has.
 */
import type { Type } from '../../ir/nodes.ts';
import { UNSET } from '../types.ts';

const BITS = 3;
const WIDTH = 1 << BITS;

/** A type at height 0, and `WIDTH` lower trees above that. `UNSET` stands for a tree of nothing else. */
type Tree = Type | readonly Tree[];

const childOf = (tree: Tree, at: number): Tree => (typeof tree === 'number' ? UNSET : tree[at]);
const branchFor = (slot: number, height: number): number => (slot >> (BITS * (height - 1))) % WIDTH;

function childrenOf(tree: Tree): Tree[] {
  return typeof tree === 'number' ? new Array<Tree>(WIDTH).fill(UNSET) : tree.slice();
}

function replaced(tree: Tree, height: number, slot: number, type: Tree): Tree {
  if (height === 0) return type;
  const [children, at] = [childrenOf(tree), branchFor(slot, height)];
  children[at] = replaced(children[at], height - 1, slot, type);
  return children;
}

function union(a: Tree, b: Tree, height: number): Tree {
  if (a === b) return a;
  if (height === 0) return (a as Type) | (b as Type);
  const children = childrenOf(a);
  let [isA, isB] = [true, true];
  for (let at = 0; at < WIDTH; at++) {
    children[at] = union(children[at], childOf(b, at), height - 1);
    isA &&= children[at] === childOf(a, at);
    isB &&= children[at] === childOf(b, at);
  }
  return isA ? a : isB ? b : children;
}

export class Flow {
  constructor(
    private root: Tree = UNSET,
    private height = 0,
  ) {}

  /** Halves are merged first, since neighbours differ less than any of them and the whole. */
  static merged(flows: Flow[]): Flow {
    if (flows.length === 1) return flows[0].copy();
    const half = flows.length >> 1;
    const [a, b] = [Flow.merged(flows.slice(0, half)), Flow.merged(flows.slice(half))];
    a.levelWith(b);
    return new Flow(union(a.root, b.root, a.height), a.height);
  }

  copy(): Flow {
    return new Flow(this.root, this.height);
  }

  get(slot: number): Type {
    if (slot >> (BITS * this.height) > 0) return UNSET;
    let tree = this.root;
    for (let { height } = this; height > 0; height--) tree = childOf(tree, branchFor(slot, height));
    return tree as Type;
  }

  set(slot: number, type: Type): void {
    if (this.get(slot) === type) return;
    while (slot >> (BITS * this.height) > 0) this.grow();
    this.root = replaced(this.root, this.height, slot, type);
  }

  private grow(): void {
    this.root = replaced(UNSET, 1, 0, this.root);
    this.height++;
  }

  private levelWith(other: Flow): void {
    while (this.height < other.height) this.grow();
    while (other.height < this.height) other.grow();
  }

  /**
   * Gives a search for the slots that another flow has set, and where it differs in a way that
   * `matters`. It remembers the parts where it found nothing, since many paths may lead here, all much alike.
   */
  differences(matters: (there: Type, here: Type) => boolean): (other: Flow) => number[] {
    const barren = new Set<Tree>();
    return (other) => {
      const slots: number[] = [];
      const search = (there: Tree, here: Tree, height: number, position: number): void => {
        if (there === here || there === UNSET) return;
        if (height === 0) {
          if (matters(there as Type, here as Type)) slots.push(position);
          return;
        }
        if (barren.has(there)) return;
        const { length } = slots;
        for (let at = 0; at < WIDTH; at++) {
          search(childOf(there, at), childOf(here, at), height - 1, position * WIDTH + at);
        }
        if (slots.length === length) barren.add(there);
      };
      this.levelWith(other);
      search(other.root, this.root, this.height, 0);
      return slots;
    };
  }
}
