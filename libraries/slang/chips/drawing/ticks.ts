/** Choosing an axis's ticks, and their numbers, so that none crowds another. */
import { scaleLinear } from 'd3-scale';
import type { Typeset } from '../text/typeset.ts';
import type { Ruler } from './view.ts';

export interface Ticks {
  major: number[];
  minor: number[];
  /** For some or all of the major ticks. */
  numbers: { value: number; text: Typeset }[];
}

interface Choice {
  major: number[];
  minor: number[];
  /** Writes a value in TeX. */
  write: (value: number) => string;
}

export const MOST_TICKS = 500;
/** As a fraction of the values. A finer step is lost in rounding. */
const FINEST_STEP = 1e-14;
const SMALLEST_MINOR_GAP = 1.5;
const WANTED_GAPS = { across: 85, upright: 60 };

const exponentOf = (value: number): number => Number(value.toExponential(12).split('e')[1]);
const withMinus = (text: string): string => text.replace('-', '−');

function scientific(value: number, digits?: number): string {
  const [mantissa, exponent] = value.toExponential(digits).split('e');
  return `${withMinus(mantissa)}×10^{${withMinus(String(Number(exponent)))}}`;
}

/** For a number that stands alone. */
export function shortNumber(value: number): string {
  const short = Number(value.toPrecision(6));
  if (short === 0 || (Math.abs(short) >= 1e-3 && Math.abs(short) < 1e5)) {
    return withMinus(String(short));
  }
  return scientific(short).replace(/^(−?)1×/, '$1');
}

function multiplesOf(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  if (!(count > 0 && count <= MOST_TICKS)) return [];
  return Array.from({ length: count }, (_, at) => Number(((first + at) * step).toPrecision(15)));
}

/** All the numbers of an axis have one form, with as many digits as its step needs. */
function evenChoice(step: number, low: number, high: number, minorStep?: number): Choice {
  const [mantissa, exponent] = Number(step.toPrecision(6)).toExponential().split('e');
  const lastPlace = Number(exponent) - Math.max(mantissa.length - 2, 0);
  const major = multiplesOf(step, low, high);
  const firstPlace = exponentOf(Math.max(...major.map(Math.abs), step));
  const isPlain = firstPlace >= -3 && (firstPlace < 5 || (lastPlace < 4 && firstPlace < 15));
  const write = (value: number): string => {
    if (isPlain) return withMinus(value.toFixed(Math.max(-lastPlace, 0)));
    return value === 0
      ? '0'
      : scientific(value, Math.min(Math.max(exponentOf(value) - lastPlace, 0), 16));
  };
  return {
    major,
    minor: multiplesOf(minorStep ?? step / (mantissa === '2' ? 4 : 5), low, high),
    write,
  };
}

function* evenChoices(
  low: number,
  high: number,
  wanted: number,
  minorStep?: number,
): Generator<Choice> {
  for (let count = wanted; count >= 1; count--) {
    const [first, second] = scaleLinear([low, high], [0, 1]).ticks(count);
    const step = Number((second - first).toPrecision(1));
    if (step > FINEST_STEP * Math.max(-low, high)) yield evenChoice(step, low, high, minorStep);
  }
}

function decadeChoice(low: number, high: number, stride: number, digits: number[]): Choice {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const valuesOf = (every: number, leading: number[]): number[] =>
    multiplesOf(every, first, last)
      .flatMap((power) =>
        leading.map((digit) =>
          Number.isInteger(power) ? Number(`${digit}e${power}`) : 10 ** power,
        ),
      )
      .filter((value) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9));
  const major = valuesOf(stride, digits);
  const isPlain = major.every((value) => value >= 1e-3 && value <= 1e4);
  return {
    major,
    minor: valuesOf(1, stride <= 1 ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1]),
    write(value) {
      const short = Number(value.toPrecision(3));
      return isPlain ? String(short) : scientific(short).replace(/^1×/, '');
    },
  };
}

function* choicesFor({ range, axis, length }: Ruler, gap: number): Generator<Choice> {
  const [low, high] = [Math.min(...range), Math.max(...range)];
  if (axis.major) {
    const given = axis.isLog
      ? decadeChoice(low, high, axis.major, [1])
      : evenChoice(axis.major, low, high, axis.minor);
    if (given.major.length > 0) return yield given;
  }
  const wanted = Math.max(3, Math.round(length / gap));
  if (!axis.isLog) return yield* evenChoices(low, high, wanted, axis.minor);
  const decades = Math.log10(high) - Math.log10(low);
  if (decades < 0.9) return yield* evenChoices(low, high, wanted);
  // Numbers between the decades are worth having if they are short, or if the decades are too few.
  const isShort = low > 5e-4 && high < 2e4;
  if (decades < (isShort ? 2.5 : 2)) {
    yield decadeChoice(low, high, 1, [1, 2, 5]);
    yield decadeChoice(low, high, 1, [1, 3]);
  }
  for (const stride of [1, 2, 3, 5, 10, 20, 50, 100, 200]) {
    const choice = decadeChoice(low, high, stride, [1]);
    if (choice.major.length > 0 && decades / stride <= 2 * wanted) yield choice;
  }
}

/** `closeness` is less than 1 for ticks that are nearer each other than usual. */
export function ticksOf(
  ruler: Ruler,
  way: keyof typeof WANTED_GAPS,
  closeness: number,
  set: (text: string) => Typeset,
): Ticks {
  const { scale, range } = ruler;
  const distance = (a: number, b: number): number => Math.abs(scale(a) - scale(b));
  const roomFor = ({ width, ascent, descent }: Typeset): number =>
    way === 'across' ? width + ascent : 1.5 * ascent + descent;
  const fit = (numbers: Ticks['numbers']): boolean =>
    numbers.every(
      (each, at) =>
        at === 0 ||
        distance(each.value, numbers[at - 1].value) >=
          (roomFor(each.text) + roomFor(numbers[at - 1].text)) / 2,
    );
  const written = ({ major, minor, write }: Choice): Ticks => ({
    major,
    minor: minor.some((value, at) => at > 0 && distance(value, minor[at - 1]) < SMALLEST_MINOR_GAP)
      ? []
      : minor,
    numbers: major.map((value) => ({ value, text: set(write(value)) })),
  });
  let last: Ticks | undefined;
  for (const choice of choicesFor(ruler, WANTED_GAPS[way] * closeness)) {
    last = written(choice);
    if (fit(last.numbers)) return last;
  }
  // Only a range of a few units in the last place has no round number in it.
  const ticks =
    last ??
    written({
      major: range,
      minor: [],
      write: (value) => scientific(value).replace('×10^{0}', ''),
    });
  for (let every = 2; ; every++) {
    const numbers = ticks.numbers.filter((_, at) => at % every === 0);
    if (fit(numbers)) return { ...ticks, numbers };
  }
}
