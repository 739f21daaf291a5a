/** Random numbers. Each function takes a generator first, and a count or an array's shape last, if it likes. */
import {
  asArray,
  asDouble,
  asInt,
  box,
  coerce,
  coerceArray,
  DOMAIN_ERROR,
  DOUBLE,
  INT,
  INVALID_PARAMETER,
  lengthOf,
  NdArray,
  newArray,
  push,
  raise,
  Range,
  select,
  state,
  TYPE_MISMATCH,
  typecast,
  UINT,
  ULONG,
  type DataType,
  type Raw,
  type Value,
} from '../../../runtime/slang/index.ts';
import { counted } from '../conventions.ts';
import * as deviates from './deviates.ts';
import { Generator, RANDOM } from './generator.ts';

export { RANDOM };

declare module '../../../runtime/core/state.ts' {
  interface ProgramState {
    randomSource?: Generator;
  }
}

const freshSeeds = (): number[] => [0, 0, 0].map(() => Math.floor(Math.random() * 2 ** 32));
const usualSource = (): Generator => (state.randomSource ??= new Generator(freshSeeds()));

function seedsOf(value: Value): Raw[] {
  const seeds = coerceArray(asArray(value), ULONG).data as Raw[];
  return seeds.length > 0 ? seeds : raise(INVALID_PARAMETER, 'The seed array has no elements');
}

export const newGenerator = (seeds?: Value): Value =>
  new Generator(seeds === undefined ? freshSeeds() : seedsOf(seeds));

export function seedGenerator(first: Value, seeds?: Value): void {
  if (seeds === undefined) usualSource().seed(seedsOf(first));
  else (coerce(first, RANDOM) as Generator).seed(seedsOf(seeds));
}

/** Takes the generator from the front of the arguments, if it is there. */
const takeSource = (values: Value[]): Generator =>
  values[0] instanceof Generator ? (values.shift() as Generator) : usualSource();

/** The arguments of one call. */
class Request {
  readonly source: Generator;
  private readonly size: Value | undefined;

  constructor(
    readonly values: Value[],
    parameters: number,
    usage: string,
  ) {
    this.source = takeSource(values);
    this.size = counted(values, parameters, parameters + 1, usage)[parameters];
  }

  real(at: number): number {
    return asDouble(this.values[at]);
  }

  /** One number is an array of one, until `deliver`. */
  fill(type: DataType, draw: (source: Generator, at: number) => number): NdArray {
    const { size = 1, source } = this;
    const array = newArray(type, size instanceof NdArray ? size.dims : [asInt(size)]);
    const numbers = array.numbers();
    for (let at = 0; at < numbers.length; at++) numbers[at] = draw(source, at);
    return array;
  }

  deliver(type: DataType, draw: (source: Generator, at: number) => number): Value {
    return this.size === undefined
      ? box(type, type.wrap(draw(this.source, 0)))
      : this.fill(type, draw);
  }
}

function insist(holds: boolean, message: string, code = INVALID_PARAMETER): void {
  if (!holds) raise(code, message);
}

export const nextUniform = (): number => usualSource().uniform();
export const nextPositive = (): number => usualSource().positive();
export const nextNormal = (sigma: number): number =>
  Math.abs(sigma) * deviates.normal(usualSource());

export function randomWords(values: Value[]): Value {
  const request = new Request(values, 0, 'r = rand ([Rand_Type] [num])');
  return request.deliver(UINT, (source) => source.word());
}

export function randomUniform(values: Value[]): Value {
  const request = new Request(values, 0, 'r = rand_uniform ([Rand_Type] [num])');
  return request.deliver(DOUBLE, (source) => source.uniform());
}

export function randomPositive(values: Value[]): Value {
  const request = new Request(values, 0, 'r = rand_uniform_pos ([Rand_Type] [num])');
  return request.deliver(DOUBLE, (source) => source.positive());
}

export function randomFlat(values: Value[]): Value {
  const request = new Request(values, 2, 'r = rand_flat ([Rand_Type,] xmin, xmax [,num])');
  const [low, high] = [request.real(0), request.real(1)];
  return request.deliver(DOUBLE, (source) => low + (high - low) * source.uniform());
}

export function randomIntegers(values: Value[]): Value {
  const request = new Request(values, 2, 'r = rand_int ([Rand_Type,] imin, imax [,num])');
  const [low, high] = [asInt(typecast(values[0], INT)), asInt(typecast(values[1], INT))];
  insist(low <= high, 'rand_int: imax < imin');
  return request.deliver(INT, (source) => low + (source.word() % (high - low + 1)));
}

export function randomNormal(values: Value[]): Value {
  const request = new Request(values, 1, 'r = rand_gauss ([Rand_Type,] sigma [,num])');
  const sigma = Math.abs(request.real(0));
  return request.deliver(DOUBLE, (source) => sigma * deviates.normal(source));
}

export function randomExponential(values: Value[]): Value {
  const request = new Request(values, 1, 'r = rand_exp ([Rand_Type,] beta [,num])');
  const mean = request.real(0);
  return request.deliver(DOUBLE, (source) => -mean * Math.log(source.positive()));
}

export function randomCauchy(values: Value[]): Value {
  const request = new Request(values, 1, 'r = rand_cauchy ([Rand_Type,] gamma [,num])');
  const width = Math.abs(request.real(0));
  return request.deliver(DOUBLE, (source) => width * deviates.cauchy(source));
}

function gammaOf(shape: number, scale: number): (source: Generator) => number {
  insist(shape > 0 && scale > 0, 'rand_gamma assumes k,theta>0');
  return (source) => deviates.gamma(source, shape, scale);
}

const chiSquareOf = (freedom: number): ((source: Generator) => number) => gammaOf(freedom / 2, 2);

export function randomGamma(values: Value[]): Value {
  const request = new Request(values, 2, 'r = rand_gamma ([Rand_Type,] k, theta [,num])');
  return request.deliver(DOUBLE, gammaOf(request.real(0), request.real(1)));
}

export function randomChiSquare(values: Value[]): Value {
  const request = new Request(values, 1, 'r = rand_chisq ([Rand_Type,] nu [,num])');
  return request.deliver(DOUBLE, chiSquareOf(request.real(0)));
}

/** In this and the next, all the numerators are drawn before any denominator. */
export function randomFisher(values: Value[]): Value {
  const request = new Request(values, 2, 'r = rand_fdist ([Rand_Type,] nu1, nu2 [,num])');
  const [upper, lower] = [request.real(0), request.real(1)];
  const [numerators, draw] = [request.fill(DOUBLE, chiSquareOf(upper)), chiSquareOf(lower)];
  return request.deliver(
    DOUBLE,
    (source, at) => numerators.numbers()[at] / upper / (draw(source) / lower),
  );
}

export function randomStudent(values: Value[]): Value {
  const request = new Request(values, 1, 'r = rand_tdist ([Rand_Type,] nu [,num])');
  const freedom = request.real(0);
  const [numerators, draw] = [request.fill(DOUBLE, deviates.normal), chiSquareOf(freedom)];
  return request.deliver(
    DOUBLE,
    (source, at) => numerators.numbers()[at] / Math.sqrt(draw(source) / freedom),
  );
}

export function randomBeta(values: Value[]): Value {
  const request = new Request(values, 2, 'r = rand_beta ([Rand_Type,] a, b [,num])');
  const [a, b] = [request.real(0), request.real(1)];
  insist(a > 0 && b > 0, 'rand_beta parameters must be > 0', DOMAIN_ERROR);
  return request.deliver(DOUBLE, (source) => deviates.beta(source, a, b));
}

export function randomPoisson(values: Value[]): Value {
  const request = new Request(values, 1, 'r = rand_poisson ([Rand_Type,] mu [,num])');
  const mean = request.real(0);
  insist(mean >= 0, 'The poisson rate must be non-negative');
  insist(mean < Infinity, 'The poisson rate must be finite');
  return request.deliver(UINT, (source) => deviates.poisson(source, mean));
}

export function randomBinomial(values: Value[]): Value {
  const request = new Request(values, 2, 'r = rand_binomial ([Rand_Type,] p, n [,num])');
  const [chance, trials] = [request.real(0), asInt(values[1])];
  insist(chance >= 0 && chance <= 1 && trials >= 0, 'rand_binomial assumes 0<=p<=1 and n>=0');
  return request.deliver(UINT, (source) => deviates.binomial(source, chance, trials));
}

export function randomGeometric(values: Value[]): Value {
  const request = new Request(values, 1, 'r = rand_geometric ([Rand_Type,] p [,num])');
  const chance = request.real(0);
  const message = 'rand_geometric parameter must be between 0 and 1';
  insist(chance >= 0 && chance <= 1, message, DOMAIN_ERROR);
  return request.deliver(UINT, (source) => deviates.geometric(source, chance) >>> 0);
}

function shuffled(source: Generator, count: number): Float64Array {
  insist(count >= 0, 'rand_permutation: expected n>=0');
  const order = newArray(INT, [count]).numbers();
  for (let at = 0; at < count; at++) order[at] = at;
  for (let last = count - 1; last > 0; last--) {
    const chosen = Math.floor((last + 1) * source.uniform());
    const item = order[chosen];
    order[chosen] = order[last];
    order[last] = item;
  }
  return order;
}

export function randomPermutation(values: Value[]): NdArray {
  const source = takeSource(values);
  const [count] = counted(values, 1, 1, 'p = rand_permutation ([Rand_Type,] n)');
  return new NdArray(INT, shuffled(source, asInt(count)));
}

export function randomSample(values: Value[]): void {
  const source = takeSource(values);
  counted(values, 2, Infinity, '(B1 [,B2,...]) = rand_sample ([Rand_Type,] A1 [,A2,...], num)');
  const count = asInt(values.pop()!);
  const shapes = values.map((each) => (each instanceof NdArray ? each.dims : [lengthOf(each)]));
  insist(
    shapes.every(([rows]) => rows === shapes[0][0]),
    'The arrays passed to rand_sample must have the same leading dimension',
    TYPE_MISMATCH,
  );
  const rows = new NdArray(INT, shuffled(source, shapes[0][0]).slice(0, Math.max(count, 0)));
  const all = new Range(undefined, undefined, 1);
  values.forEach((each, at) => push(select(each, [rows, ...shapes[at].slice(1).map(() => all)])));
}
