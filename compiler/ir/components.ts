/**
 * The strongly connected components of a graph, each after those that it reaches (Tarjan, 1972).
 * The search keeps its own stack, since a program may be one long chain of calls.
 */
export function components<Node>(
  nodes: Iterable<Node>,
  successorsOf: (node: Node) => Iterable<Node>,
): Node[][] {
  const result: Node[][] = [];
  const lowest = new Map<Node, number>();
  const open: Node[] = [];
  const path: { node: Node; index: number; successors: Iterator<Node> }[] = [];
  const enter = (node: Node): void => {
    lowest.set(node, open.length);
    path.push({ node, index: open.length, successors: successorsOf(node)[Symbol.iterator]() });
    open.push(node);
  };
  const lower = (node: Node, other: Node): void => {
    lowest.set(node, Math.min(lowest.get(node)!, lowest.get(other)!));
  };

  for (const root of nodes) {
    if (!lowest.has(root)) enter(root);
    while (path.length > 0) {
      const { node, index, successors } = path[path.length - 1];
      const next = successors.next();
      if (!next.done) {
        if (lowest.has(next.value)) lower(node, next.value);
        else enter(next.value);
        continue;
      }
      path.pop();
      if (lowest.get(node) === index) {
        const component = open.splice(index);
        for (const member of component) lowest.set(member, Infinity);
        result.push(component);
      } else {
        lower(path[path.length - 1].node, node);
      }
    }
  }
  return result;
}
