/** Makes `#plot-font`: the glyphs that plots need, out of fonts that are far too large to bundle. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { virtualModules } from './virtual-modules.mjs';

const require = createRequire(import.meta.url);
const ARIMO = '@expo-google-fonts/arimo';
const DEJAVU = 'dejavu-fonts-ttf';
const NAMES = 'libraries/slang/chips/text/names.ts';
const UNITS = 1000;
/** Latin, Greek, Cyrillic, some punctuation, and Fraktur. */
const RANGES = [
  [0x20, 0x7e],
  [0xa0, 0x17f],
  [0x391, 0x3c9],
  [0x410, 0x44f],
  [0x2010, 0x2022],
  [0x1d504, 0x1d537],
];
const OTHERS = '−⁻⁰⁴⁵⁶⁷⁸⁹₀₁₂₃☉★€\ufffd';

const read = (path) => readFileSync(require.resolve(path));

function fontAt(path) {
  const bytes = read(path);
  return require('opentype.js').parse(
    bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length),
  );
}

function outlineOf(glyph) {
  let [atX, atY] = [0, 0];
  const pieces = glyph.getPath(0, 0, UNITS).commands.map(({ type, x, y, x1, y1 }) => {
    if (type === 'Z') return '';
    if (type === 'C') throw new Error(`${glyph.name} has a cubic curve`);
    const steps = [...(type === 'Q' ? [x1, y1] : []), x, y].map(
      (value, at) => Math.round(value) - (at & 1 ? atY : atX),
    );
    [atX, atY] = [Math.round(x), Math.round(y)];
    return type === 'L' && steps.every((step) => step === 0)
      ? ''
      : type.toLowerCase() + steps.join(' ');
  });
  return pieces.join('').replaceAll(' -', '-');
}

function fontModule() {
  const bold = fontAt(`${ARIMO}/700Bold/Arimo_700Bold.ttf`);
  const fonts = [
    `${ARIMO}/400Regular/Arimo_400Regular.ttf`,
    `${DEJAVU}/ttf/DejaVuSans.ttf`,
    `${DEJAVU}/ttf/DejaVuMathTeXGyre.ttf`,
  ].map(fontAt);
  const ranged = RANGES.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at)),
  );
  const glyphs = {};
  for (const character of new Set([
    ...ranged,
    ...OTHERS,
    ...readFileSync(NAMES, 'utf8').replaceAll('\n', ''),
  ])) {
    const font = fonts.find((each) => each.charToGlyphIndex(character) > 0);
    if (!font) continue;
    const widthIn = (face) =>
      Math.round((face.charToGlyph(character).advanceWidth * UNITS) / face.unitsPerEm);
    glyphs[character] = [
      widthIn(font),
      widthIn(font === fonts[0] ? bold : font),
      outlineOf(font.charToGlyph(character)),
    ];
  }
  // esbuild keeps a licence only where a statement could be.
  const licenses = [`${ARIMO}/LICENSE_FONT`, `${DEJAVU}/LICENSE`].map(read).join('\n');
  return `/*! Glyphs from Arimo and DejaVu:\n\n${licenses}*/\nconst glyphs = ${JSON.stringify(glyphs)};\nexport default glyphs;`;
}

export const plotFont = () => virtualModules(/#plot-font/, fontModule);
