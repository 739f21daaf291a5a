/**
 * What is known of each variable at some point, by the variable's number. Every branch and loop copies and merges
 * these, so they are trees that share what they agree on: the work goes with the difference, however many variables a
 * function has.
 */

/** Equal facts must be identical, and none may be an array. */
export interface Lattice<Fact> {
  /** What holds of a variable that nothing has been said of. */
  readonly initial: Fact;
  union(a: Fact, b: Fact): Fact;
}

const BITS = 3;
const WIDTH = 1 << BITS;

/** A fact at height 0, and `WIDTH` lower trees above that. The initial fact stands for a tree of nothing else. */
type Tree<Fact> = Fact | Tree<Fact>[];

const branchFor = (index: number, height: number): number =>
  (index >> (BITS * (height - 1))) % WIDTH;

const childOf = <Fact>(tree: Tree<Fact>, at: number): Tree<Fact> =>
  Array.isArray(tree) ? tree[at] : tree;

function childrenOf<Fact>(tree: Tree<Fact>): Tree<Fact>[] {
  return Array.isArray(tree) ? tree.slice() : new Array<Tree<Fact>>(WIDTH).fill(tree);
}

function replaced<Fact>(
  tree: Tree<Fact>,
  height: number,
  index: number,
  fact: Tree<Fact>,
): Tree<Fact> {
  if (height === 0) return fact;
  const children = childrenOf(tree);
  const at = branchFor(index, height);
  children[at] = replaced(children[at], height - 1, index, fact);
  return children;
}

function union<Fact>(
  lattice: Lattice<Fact>,
  a: Tree<Fact>,
  b: Tree<Fact>,
  height: number,
): Tree<Fact> {
  if (a === b) return a;
  if (height === 0) return lattice.union(a as Fact, b as Fact);
  const children = childrenOf(a);
  let isA = true;
  let isB = true;
  for (let at = 0; at < WIDTH; at++) {
    children[at] = union(lattice, children[at], childOf(b, at), height - 1);
    isA &&= children[at] === childOf(a, at);
    isB &&= children[at] === childOf(b, at);
  }
  return isA ? a : isB ? b : children;
}

export class FlowFacts<Fact> {
  constructor(
    private readonly lattice: Lattice<Fact>,
    private root: Tree<Fact> = lattice.initial,
    private height = 0,
  ) {}

  /** Halves are merged first, since neighbours differ less than any of them and the whole. */
  static merged<Fact>(flows: FlowFacts<Fact>[]): FlowFacts<Fact> {
    if (flows.length === 1) return flows[0].copy();
    const half = flows.length >> 1;
    const a = FlowFacts.merged(flows.slice(0, half));
    const b = FlowFacts.merged(flows.slice(half));
    a.levelWith(b);
    return new FlowFacts(a.lattice, union(a.lattice, a.root, b.root, a.height), a.height);
  }

  copy(): FlowFacts<Fact> {
    return new FlowFacts(this.lattice, this.root, this.height);
  }

  get(index: number): Fact {
    if (index >> (BITS * this.height) > 0) return this.lattice.initial;
    let tree = this.root;
    for (let { height } = this; height > 0; height--) {
      tree = childOf(tree, branchFor(index, height));
    }
    return tree as Fact;
  }

  set(index: number, fact: Fact): void {
    if (this.get(index) === fact) return;
    while (index >> (BITS * this.height) > 0) this.grow();
    this.root = replaced(this.root, this.height, index, fact);
  }

  private grow(): void {
    this.root = replaced<Fact>(this.lattice.initial, 1, 0, this.root);
    this.height++;
  }

  private levelWith(other: FlowFacts<Fact>): void {
    while (this.height < other.height) this.grow();
    while (other.height < this.height) other.grow();
  }

  /**
   * Gives a search for the variables that another flow has a fact about, and where it differs in a way that `matters`.
   * It remembers the parts where it found nothing, since many paths may lead here, all much alike.
   */
  differences(matters: (there: Fact, here: Fact) => boolean): (other: FlowFacts<Fact>) => number[] {
    const barren = new Set<Tree<Fact>>();
    const { initial } = this.lattice;
    return (other) => {
      const found: number[] = [];
      const search = (
        there: Tree<Fact>,
        here: Tree<Fact>,
        height: number,
        position: number,
      ): void => {
        if (there === here || there === initial) return;
        if (height === 0) {
          if (matters(there as Fact, here as Fact)) found.push(position);
          return;
        }
        if (barren.has(there)) return;
        const { length } = found;
        for (let at = 0; at < WIDTH; at++) {
          search(childOf(there, at), childOf(here, at), height - 1, position * WIDTH + at);
        }
        if (found.length === length) barren.add(there);
      };
      this.levelWith(other);
      search(other.root, this.root, this.height, 0);
      return found;
    };
  }
}
