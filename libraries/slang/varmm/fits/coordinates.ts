/** An image's world coordinates. A card that is absent has the standard's default. */
import { keywordOf, type Header } from './header.ts';

/** The fields that give each axis's linear coordinates, and their keywords. */
export const COORDINATES = [
  ['crval', 'CRVAL'],
  ['crpix', 'CRPIX'],
  ['crdelt', 'CDELT'],
] as const;

/** It gives the letter of the description, which is empty for the primary one. */
const OF_AXES =
  /^(?:WCSAXES|WCSNAME|(?:CTYPE|CUNIT|CRVAL|CRPIX|CDELT|CROTA|CNAME|CRDER|CSYER|CZPHS|CPERI)\d+|(?:PC|CD|PV|PS)\d+_\d+)([A-Z]?)$/;
/** IRAF's physical pixels, a plate's corner, and the polynomials of distortion. */
const OF_PIXELS = /^(LTV\d+|LTM\d+_\d+|CNPIX\d|[AB]P?_(ORDER|\d+_\d+))$/;

const keywordsOf = ({ cards }: Header): string[] => cards.map(keywordOf);

/** The axis's cards in the CD matrix. That takes CDELT's place, unless there is a PC matrix. */
function matrixRow(header: Header, axis: number): string[] {
  const keywords = keywordsOf(header);
  if (keywords.some((keyword) => /^PC\d+_\d+$/.test(keyword))) return [];
  return [...new Set(keywords.filter((each) => /^CD(\d+)_\d+$/.exec(each)?.[1] === `${axis}`))];
}

export function coordinateOf(header: Header, stem: string, axis: number): number {
  if (stem !== 'CDELT') return header.numberIfAny(stem + axis) ?? 0;
  if (matrixRow(header, axis).length > 0) return header.numberIfAny(`CD${axis}_${axis}`) ?? 0;
  return header.numberIfAny(stem + axis) ?? 1;
}

/** Checkers want each axis described whole, or none at all. The defaults change no position. */
export function withDefaults(header: Header, axes: number, letter = ''): Header {
  const hasMatrix = keywordsOf(header).some((each) => /^CD\d+_\d+(.?)$/.exec(each)?.[1] === letter);
  const defaults = { CTYPE: '', CRVAL: 0, CRPIX: 0, ...(hasMatrix ? {} : { CDELT: 1 }) };
  for (let axis = 1; axis <= axes; axis++) {
    for (const [stem, value] of Object.entries(defaults)) {
      const keyword = stem + axis + letter;
      if (header.text(keyword) === undefined) header = header.with(keyword, value);
    }
  }
  return header;
}

/** A new step scales the axis's whole row of a CD matrix, as CDELT scales that of a PC matrix. */
export function withCoordinate(header: Header, stem: string, axis: number, value: number): Header {
  const row = stem === 'CDELT' ? matrixRow(header, axis) : [];
  if (row.length === 0) return header.with(stem + axis, value);
  const old = coordinateOf(header, stem, axis);
  for (const keyword of old === 0 ? [] : row) {
    header = header.with(keyword, ((header.numberIfAny(keyword) ?? 0) * value) / old);
  }
  return header.with(`CD${axis}_${axis}`, value);
}

/** The header of a section, which leaves out that many pixels at the start of each axis. */
export function withCorner(header: Header, corner: number[]): Header {
  if (corner.every((first) => first === 0)) return header;
  const letters = new Set([
    '',
    ...keywordsOf(header).flatMap((each) => OF_AXES.exec(each)?.[1] ?? []),
  ]);
  for (const letter of letters) {
    const lacksPixel = (first: number, at: number): boolean =>
      first > 0 && header.text(`CRPIX${at + 1}${letter}`) === undefined;
    if (corner.some(lacksPixel)) header = withDefaults(header, corner.length, letter);
  }
  const isPlate = header.text('PLTRAH') !== undefined;
  corner.forEach((first, at) => {
    if (first === 0) return;
    const axis = at + 1;
    for (const keyword of [...[...letters].map((each) => `CRPIX${axis}${each}`), `LTV${axis}`]) {
      header = header.with(keyword, (header.numberIfAny(keyword) ?? 0) - first);
    }
    // The Digitized Sky Survey counts the other way: where the corner is on the plate.
    const place = header.numberIfAny(`CNPIX${axis}`) ?? (isPlate && axis <= 2 ? 0 : undefined);
    if (place === undefined) return;
    const moved = place + first;
    header = header.with(`CNPIX${axis}`, Number.isInteger(moved) ? BigInt(moved) : moved);
  });
  return header;
}

/** For new axes, to which nothing that the header says of others applies. */
export const withoutAxes = (header: Header): Header =>
  header.renamed((each) => (OF_AXES.test(each) || OF_PIXELS.test(each) ? undefined : each));
