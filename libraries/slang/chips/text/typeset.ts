/**
 * The TeX of labels. As in SM, which ChIPS drew with, there is no separate mode for mathematics:
 * `\chi^2` needs no dollars, and spaces count. What is not understood is shown as it was written.
 */
import { placed, type PathMark, type Polyline, type TextMark } from '../drawing/scene.ts';
import { BOLDNESS, isCommon, outlinesOf, SLANT, widthOf } from './font.ts';
import { ACCENTS, CHARACTERS, FONTS, LETTER_ACCENTS, letterIn, SPACES } from './names.ts';

/** Characters in one style. `y` is the baseline, and grows downwards. */
export interface Run {
  text: string;
  x: number;
  y: number;
  size: number;
  font: string;
}

export interface Typeset {
  runs: Run[];
  /** The bars of fractions and roots. */
  rules: Polyline[];
  size: number;
  width: number;
  ascent: number;
  descent: number;
}

interface Style {
  size: number;
  font: string;
}

/** All in ems. */
const ASCENT = 0.73;
const DESCENT = 0.21;
const LEADING = 1.15;
/** The height of a fraction's bar. */
const AXIS = 0.29;
const CLEARANCE = 0.14;
const RULE = 0.055;

const [SCRIPT_SIZE, FRACTION_SIZE] = [0.7, 0.85];
const DEEPEST = 50;
const TOKEN = /\\[a-zA-Z]+|\\[^a-zA-Z]|[^]/gu;
/** What XML may not hold. */
const UNPRINTABLE = /(?!\n)[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

const empty = (size: number): Typeset => ({
  runs: [],
  rules: [],
  size,
  width: 0,
  ascent: 0,
  descent: 0,
});

function lettersOf(text: string, { size, font }: Style): Typeset {
  const box = empty(size);
  for (const letter of text) {
    const character = letter === '\n' ? ' ' : letterIn(font, letter);
    const width = size * widthOf(character, font === 'bold');
    const descent = /[\dA-PR-Za-fhik-or-x .=+×−-]/.test(character) ? 0 : size * DESCENT;
    const ascent = size * (/[À-ÝĀ-ſ]/.test(character) ? 0.9 : ASCENT);
    append(box, {
      ...empty(size),
      runs: [{ text: character, x: 0, y: 0, size, font }],
      width,
      ascent,
      descent,
    });
  }
  return box;
}

function put(box: Typeset, part: Typeset, x: number, y: number): void {
  for (const run of part.runs) box.runs.push({ ...run, x: run.x + x, y: run.y + y });
  for (const rule of part.rules) box.rules.push(rule.map((value, at) => value + (at & 1 ? y : x)));
  box.width = Math.max(box.width, x + part.width);
  box.ascent = Math.max(box.ascent, part.ascent - y);
  box.descent = Math.max(box.descent, part.descent + y);
}

const append = (box: Typeset, part: Typeset): void => put(box, part, box.width, 0);

/** Neighbours in one style become one run. It ends after anything that a viewer might give another width. */
function joined(runs: Run[]): Run[] {
  const all: Run[] = [];
  runs.forEach((run, at) => {
    const before = runs[at - 1];
    const follows =
      at > 0 &&
      before.y === run.y &&
      before.size === run.size &&
      before.font === run.font &&
      Math.abs(before.x + before.size * widthOf(before.text, before.font === 'bold') - run.x) <
        1e-6;
    const isWord =
      follows && /^[\p{L}\p{M}]+$/u.test(before.text + run.text) && run.font !== 'fraktur';
    if (isWord || (follows && isCommon(before.text))) all.at(-1)!.text += run.text;
    else all.push({ ...run });
  });
  return all;
}

function fraction(above: Typeset, below: Typeset, { size }: Style): Typeset {
  const box = empty(size);
  const width = Math.max(above.width, below.width) + 0.3 * size;
  put(box, above, (width - above.width) / 2, -(AXIS + CLEARANCE) * size - above.descent);
  put(box, below, (width - below.width) / 2, (CLEARANCE - AXIS) * size + below.ascent);
  box.rules.push([0.08 * size, -AXIS * size, width - 0.08 * size, -AXIS * size]);
  return { ...box, width };
}

function overlined(body: Typeset, { size }: Style, isRoot: boolean): Typeset {
  const box = empty(size);
  const [start, top] = [isRoot ? 0.62 * size : 0, -body.ascent - CLEARANCE * size];
  put(box, body, start, 0);
  const sign = [
    0.05 * size,
    -0.3 * size,
    0.17 * size,
    -0.38 * size,
    0.33 * size,
    body.descent,
    0.55 * size,
    top,
  ];
  box.rules.push([...(isRoot ? sign : [0, top]), box.width, top]);
  return { ...box, ascent: RULE * size - top };
}

function accented(body: Typeset, accent: string, style: Style): Typeset {
  const box = empty(style.size);
  const isArrow = accent === '→';
  const mark = lettersOf(accent, { font: 'roman', size: style.size * (isArrow ? 0.6 : 1) });
  const isShort = body.runs.length === 1 && /[acegm-su-zαγεηικμνοπρστυχω]/.test(body.runs[0].text);
  const top = isShort ? 0.53 * style.size : body.ascent;
  put(box, body, 0, 0);
  put(
    box,
    { ...mark, descent: 0 },
    (body.width - mark.width) / 2,
    (isArrow ? 0 : 0.53 * style.size) - top,
  );
  return { ...box, width: body.width };
}

class Parser {
  private at = 0;
  private depth = 0;

  constructor(private readonly tokens: string[]) {}

  /** A font that is chosen on one line lasts into the next. */
  lines(style: Style): Typeset[] {
    const lines = [this.list(style, false)];
    while (this.at++ < this.tokens.length) lines.push(this.list(style, false));
    return lines;
  }

  /** Up to the brace that closes a group, or else to the end of the line. */
  private list(style: Style, isGroup: boolean): Typeset {
    let box = empty(style.size);
    let numerator: Typeset | undefined;
    while (this.at < this.tokens.length) {
      const token = this.tokens[this.at];
      if (token === '\n' && !isGroup) break;
      if (token === '}' && isGroup) {
        this.at++;
        break;
      }
      if (token === '\\over') [numerator, box, this.at] = [box, empty(style.size), this.at + 1];
      else if (this.startsScript) this.scripts(box, style);
      else {
        const part = this.atom(style);
        const end = box.width + part.width;
        append(box, part);
        box.width = end;
      }
    }
    return numerator ? fraction(numerator, box, style) : box;
  }

  private get startsScript(): boolean {
    return /^[_^]$/.test(this.tokens[this.at] ?? '') && this.at + 1 < this.tokens.length;
  }

  /** A subscript, a superscript, or one above the other. */
  private scripts(box: Typeset, { size, font }: Style): void {
    const x = box.width;
    const scripts: Record<string, Typeset> = {};
    while (this.startsScript && !scripts[this.tokens[this.at]]) {
      const token = this.tokens[this.at++];
      scripts[token] = this.argument({ size: size * SCRIPT_SIZE, font }, true);
    }
    const { '^': above, _: below } = scripts;
    if (above) put(box, above, x, -size * (below ? 0.46 : 0.42));
    if (below) put(box, below, x, size * (above ? 0.28 : 0.2));
  }

  private skipSpaces(): void {
    while (this.tokens[this.at] === ' ') this.at++;
  }

  private argument(style: Style, isScript = false): Typeset {
    this.skipSpaces();
    if (this.at >= this.tokens.length) return empty(style.size);
    const sign = this.at + (this.tokens[this.at] === '{' ? 1 : 0);
    if (isScript && this.tokens[sign] === '-') this.tokens[sign] = '−';
    return this.atom({ ...style });
  }

  /** A font switch changes `style`, for the rest of its group. */
  private atom(style: Style): Typeset {
    const token = this.tokens[this.at++];
    if (this.depth >= DEEPEST) return lettersOf(token, style);
    this.depth++;
    const box =
      token === '{'
        ? this.list({ ...style }, true)
        : token.length > 1 && token[0] === '\\'
          ? this.command(token.slice(1), style)
          : lettersOf(token, style);
    this.depth--;
    return box;
  }

  private command(name: string, style: Style): Typeset {
    const { size } = style;
    const font = FONTS.get(name);
    if (font && name.length > 3) return this.argument({ size, font });
    if (font) {
      style.font = font;
      this.skipSpaces();
      return empty(size);
    }
    if (CHARACTERS.has(name)) {
      const isMapped = style.font === 'greek' || style.font === 'fraktur';
      return lettersOf(CHARACTERS.get(name)!, isMapped ? { size, font: 'roman' } : style);
    }
    if (SPACES.has(name)) return { ...empty(size), width: size * Number(SPACES.get(name)) };
    if (ACCENTS.has(name)) return accented(this.argument(style), ACCENTS.get(name)!, style);
    if (LETTER_ACCENTS.has(name)) {
      const letter = this.argument(style)
        .runs.map(({ text }) => text)
        .join('');
      return lettersOf((letter + LETTER_ACCENTS.get(name)).normalize(), style);
    }
    switch (name) {
      case 'frac': {
        const smaller = { ...style, size: size * FRACTION_SIZE };
        return fraction(this.argument(smaller), this.argument(smaller), style);
      }
      case 'sqrt':
      case 'bar':
      case 'overline':
        return overlined(this.argument(style), style, name === 'sqrt');
      case 'left':
      case 'right':
        return empty(size);
      default:
        return lettersOf(/^[a-z]/i.test(name) ? `\\${name}` : name, style);
    }
  }
}

/** Spellings that mean something simpler. */
const REWRITINGS: [RegExp, string][] = [
  [/\t/g, ' '],
  [/\r\n?/g, '\n'],
  [UNPRINTABLE, '\ufffd'],
  // SM takes two backslashes before a name as it takes one.
  [/\\\\(?=[a-zA-Z])/g, '\\'],
  [/\^(\\circ\b|\{\\circ\})/g, '°'],
  [/ ?\\over\b ?/g, '\\over\u200b'],
  // A space that only ends a name: `\mu m`, `\Delta t`, `2\times 10^3`.
  [/(\\(?:mu|nu|delta|Delta|partial|nabla|pi|lambda)) (?=[a-zA-Z](?![a-zA-Z]))/g, '$1\u200b'],
  [/(?<=[^ ])(\\(?:times|cdot|pm|sim|approx|leq?|geq?)) /g, '$1\u200b'],
];

function tokensOf(text: string): string[] {
  const simple = REWRITINGS.reduce((all, [from, to]) => all.replace(from, to), text.normalize());
  const tokens = (simple.match(TOKEN) ?? []).filter((token) => token !== '\u200b');
  // Dollars that come in pairs are LaTeX's, around mathematics.
  const isPaired = tokens.filter((token) => token === '$').length % 2 === 0;
  return tokens.filter((token) => token !== '$' || !isPaired);
}

/** Turns spaces outside braces into the ends of lines, to give `count` of about one length. */
function wrap(tokens: string[], count: number): void {
  let depth = 0;
  const spaces = tokens.flatMap((token, at) => {
    depth += Number(token === '{') - Number(token === '}');
    return token === ' ' && depth <= 0 && !FONTS.has(tokens[at - 1]?.slice(1)) ? at : [];
  });
  for (let line = 1; line < count && spaces.length > 0; line++) {
    const miss = (at: number): number => Math.abs(at - (line * tokens.length) / count);
    tokens[spaces.reduce((best, at) => (miss(at) < miss(best) ? at : best))] = '\n';
  }
}

export interface Setting {
  font?: string;
  /** How many lines to break it into, if it has the spaces. */
  lines?: number;
  isCentred?: boolean;
}

/** The baseline is that of the last line. */
export function typeset(
  text: string,
  size: number,
  { font, lines = 1, isCentred }: Setting = {},
): Typeset {
  const tokens = tokensOf(text);
  if (lines > 1 && !tokens.includes('\n')) wrap(tokens, lines);
  const rows = new Parser(tokens).lines({ size, font: font || 'roman' });
  const width = rows.reduce((most, row) => Math.max(most, row.width), 0);
  const baselines = rows.map(() => 0);
  for (let at = rows.length - 1; at > 0; at--) {
    const needed = rows[at].ascent + rows[at - 1].descent + CLEARANCE * size;
    baselines[at - 1] = baselines[at] - Math.max(needed, LEADING * size);
  }
  const box = empty(size);
  rows.forEach((row, at) => put(box, row, isCentred ? (width - row.width) / 2 : 0, baselines[at]));
  return { ...box, runs: joined(box.runs) };
}

export const plainText = (text: string): string =>
  typeset(text, 1)
    .runs.map((run) => run.text)
    .join('');

export const rulesOf = (mark: TextMark): PathMark => ({
  kind: 'path',
  lines: mark.text.rules.map((rule) => placed(mark, rule)),
  stroke: { color: mark.color, width: RULE * mark.text.size, dashes: [] },
});

/** Text as shapes, for formats that are to need no font. */
export function pathsOfText(mark: TextMark): PathMark[] {
  const { color } = mark;
  const letters = mark.text.runs.map(({ text, x, y, size, font }): PathMark => {
    const slant = font === 'italic' ? SLANT : 0;
    const lines = [...text].flatMap((character) => {
      const start = x;
      x += size * widthOf(character, font === 'bold');
      return outlinesOf(character).map((line) =>
        placed(
          mark,
          line.map((value, at) =>
            at & 1 ? y + size * value : start + size * (value - slant * line[at + 1]),
          ),
        ),
      );
    });
    return {
      kind: 'path',
      lines,
      fill: color,
      stroke: font === 'bold' ? { color, width: BOLDNESS * size, dashes: [] } : undefined,
    };
  });
  return [...letters, rulesOf(mark)];
}
