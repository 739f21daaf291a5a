/**
 * A generator is an ordinary function that asks for choices. They are recorded as a tree, with a node
 * for each part of the program, and it is the tree that shrinks: so every smaller program is one that
 * the generator could have made, and is as well formed as the first.
 *
 * A choice that the tree lacks is zero, so generators put what is simplest first.
 */
import fc from 'fast-check';

const emptyNode = (label) => ({ label, numbers: [], parts: [] });

/** The label of a node whose parts may be dropped. */
const LIST = 'list';

class Choices {
  /** What is being recorded, and what is being played back. */
  node = emptyNode('program');
  script;

  /** Choices come from `random` if there is one, and otherwise from `script`. */
  constructor({ random, script }) {
    this.random = random;
    this.script = script;
  }

  #choose(count, fresh) {
    const { numbers } = this.node;
    numbers.push(this.random ? fresh() : (this.script?.numbers[numbers.length] ?? 0) % count);
    return numbers.at(-1);
  }

  below = (count) => this.#choose(count, () => this.random.nextInt(0, count - 1));

  chance = (probability) =>
    this.#choose(probability > 0 ? 2 : 1, () =>
      Number(this.random.nextInt(0, 9999) < probability * 10_000),
    ) === 1;

  /** Undefined if there are no options. */
  pick = (options) => options[this.below(Math.max(1, options.length))];

  /** One of the words of a text. */
  word = (text) => this.pick(text.trim().split(/\s+/));

  oneOf = (...makers) => this.pick(makers)();

  /** A part may shrink to any part inside it that has the same label. */
  part = (label, make) => {
    const { node, script } = this;
    this.script = script?.parts[node.parts.length];
    node.parts.push((this.node = emptyNode(label)));
    const made = make();
    Object.assign(this, { node, script });
    return made;
  };

  /** From `least` to `most` parts, which may shrink to none. */
  several = (least, most, label, make) =>
    this.part(LIST, () => {
      const length = this.random?.nextInt(least, most) ?? this.script?.parts.length ?? 0;
      return Array.from({ length: Math.min(length, most) }, () => this.part(label, make));
    });
}

/** Each node, the outer ones first, with a function that makes the tree with another in its place. */
function placesIn(tree) {
  const places = [{ node: tree, replace: (other) => other }];
  for (const { node, replace } of places) {
    node.parts.forEach((part, at) =>
      places.push({
        node: part,
        replace: (other) => replace({ ...node, parts: node.parts.with(at, other) }),
      }),
    );
  }
  return places;
}

const nearest = (label, { parts }) =>
  parts.flatMap((part) => (part.label === label ? [part] : nearest(label, part)));

function* simplerThan(node) {
  const { label, numbers, parts } = node;
  yield emptyNode(label);
  if (label === LIST) yield* parts.map((_, at) => ({ ...node, parts: parts.toSpliced(at, 1) }));
  yield* nearest(label, node);
  yield* numbers.map((_, at) => ({ ...node, numbers: numbers.with(at, 0) }));
}

const weightOf = ({ numbers, parts }) =>
  parts.reduce((sum, part) => sum + weightOf(part), 1 + numbers.filter(Boolean).length);

class Programs extends fc.Arbitrary {
  constructor(generator) {
    super();
    this.generator = generator;
  }

  #make(source, place) {
    const choices = new Choices(source);
    return new fc.Value(this.generator(choices), { tree: choices.node, place });
  }

  generate(random) {
    return this.#make({ random }, 0);
  }

  canShrinkWithoutContext() {
    return false;
  }

  /** It starts at the place that last shrank, since those before it have just been tried. */
  *#smaller({ source }, { tree, place }) {
    const places = placesIn(tree);
    const weight = weightOf(tree);
    const tried = new Set([source]);
    for (let step = 0; step < places.length; step++) {
      const at = (place + step) % places.length;
      for (const simpler of simplerThan(places[at].node)) {
        const candidate = this.#make({ script: places[at].replace(simpler) }, at);
        if (weightOf(candidate.context.tree) >= weight || tried.has(candidate.value.source)) {
          continue;
        }
        tried.add(candidate.value.source);
        yield candidate;
      }
    }
  }

  shrink(program, context) {
    return fc.stream(this.#smaller(program, context));
  }
}

/** The arbitrary for a function from choices to `{ source, isPortable }`. */
export const programsOf = (generator) => new Programs(generator);
