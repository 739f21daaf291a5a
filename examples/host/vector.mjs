/** A two-dimensional vector, and what makes it a type of Scheme, S-Lang and Boron. */
export class Vector {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }

  get length() {
    return Math.hypot(this.x, this.y);
  }
}

const isVector = (value) => value instanceof Vector;

export const vectorType = {
  name: 'vec2',
  is: isVector,
  make(x, y) {
    if (typeof x !== 'number' || typeof y !== 'number') {
      throw new TypeError('a vec2 has two numbers');
    }
    return new Vector(x, y);
  },
  copy: ({ x, y }) => new Vector(x, y),
  compare: (a, b) => (a.x === b.x && a.y === b.y ? 0 : NaN),
  operate(operator, a, b) {
    if (operator === 'mul' && typeof a === 'number') return new Vector(a * b.x, a * b.y);
    if (operator === 'mul' && typeof b === 'number') return new Vector(a.x * b, a.y * b);
    if (!isVector(a) || !isVector(b)) return undefined;
    if (operator === 'add') return new Vector(a.x + b.x, a.y + b.y);
    if (operator === 'sub') return new Vector(a.x - b.x, a.y - b.y);
  },
  select: (vector, key) => (['x', 'y', 'length'].includes(key) ? vector[key] : undefined),
  toData: ({ x, y }) => `<${x} ${y}>`,
};
