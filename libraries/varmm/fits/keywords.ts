/** Which of a header's cards still hold when its data is laid out anew. */
import type { Header } from './header.ts';

const LAYOUT =
  /^(SIMPLE|XTENSION|BITPIX|NAXIS\d*|EXTEND|[PG]COUNT|GROUPS|BLOCKED|TFIELDS|THEAP|BSCALE|BZERO|BLANK|DATAM(IN|AX)|CHECKSUM|DATASUM|END|T(TYPE|FORM|BCOL|DIM|SCAL|ZERO|NULL|DISP|DMIN|DMAX)\d+)$/;
/** A stem, a column's number, and perhaps the letter of other coordinates. */
const OF_COLUMN =
  /^(T(?:UNIT|LMIN|LMAX|COMM|UCD|UTYP|DBIN|DNULL|RPOS|C(?:TYP?|UNI?|RVL?|DLT|DE|RPX?|ROT|NAM?))|\d(?:CTYP?|CUNI?|CRVL?|CDLT|CDE|CRPX?))(\d+)([A-Z]?)$/;

export const isOfLayout = (keyword: string): boolean => LAYOUT.test(keyword);

/** `numbers` has the new number of each column that is kept. */
export function withoutLayout(header: Header, numbers: Map<number, number>): Header {
  return header.renamed((keyword) => {
    if (isOfLayout(keyword)) return undefined;
    const [, stem, old, letter] = OF_COLUMN.exec(keyword) ?? [];
    if (!stem) return keyword;
    return numbers.has(Number(old)) ? stem + numbers.get(Number(old)) + letter : undefined;
  });
}
