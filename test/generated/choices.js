function generatorOf(seed) {
  let state = seed * 2654435761;
  return (count) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
}

/** Choices that depend only on the seed. */
export function choicesFrom(seed) {
  const below = generatorOf(seed);
  return { below, pick: (choices) => choices[below(choices.length)] };
}
