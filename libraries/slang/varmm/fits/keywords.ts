/** Which of a header's cards still hold when its data is laid out anew. */
import { badRequest } from '../faults.ts';
import { KEYWORD, type Header } from './header.ts';

const LAYOUT =
  /^(SIMPLE|XTENSION|BITPIX|NAXIS\d*|EXTEND|[PG]COUNT|GROUPS|BLOCKED|TFIELDS|THEAP|BSCALE|BZERO|BLANK|DATAM(IN|AX)|CHECKSUM|DATASUM|END|T(TYPE|FORM|BCOL|DIM|SCAL|ZERO|NULL|DISP|DMIN|DMAX)\d+)$/;

/**
 * The keywords that have a column's number, as the FITS standard's table of coordinate keywords has
 * them. Each pattern gives a stem, the number, and the rest, which may end in the letter of an
 * alternate description. `T` starts those of a list of pixels, and a digit those of an array's axis.
 */
const OF_COLUMN = [
  /^(T(?:UNIT|LMIN|LMAX|COMM|UCD|UTYP|DBIN|DNULL|RPOS|RDIR|WCS))(\d+)([A-Z]?)$/,
  /^([T\d]C(?:TYP?|UNI?|RVL?|DLT|DE|RPX?|ROT|NAM?|RDE?|SYE?|ZPH?|PER|PR))(\d+)([A-Z]?)$/,
  /^(\d\d(?:PC|CD))(\d+)([A-Z]?)$/,
  /^([T\d]P?[VS])(\d+)(_(?:\d+|X)[A-Z]?)$/,
];
/** The same, but with stems that other keywords may have by chance, such as `SPEC2`. */
const OF_FRAME =
  /^(WCAX|WCS[NTX]?|LONP|LATP|EQUI|RADE|RFRQ|RWAV|SPEC|SOBS|SSRC|VSYS|ZSOU|VANG|OBSG[XYZLBH]|DOBS|DAVG|MJDOB|MJDA)([1-9]\d*)([A-Z]?)$/;
/** An element of the matrix of a list of pixels has the numbers of two columns. */
const OF_TWO_COLUMNS = /^(TPC?|TCD?)(\d+)_(\d+)([A-Z]?)$/;

/** The standard's other spellings, which leave more room for numbers. */
const SHORT_STEMS: [RegExp, string][] = [
  [/^TPC$/, 'TP'],
  [/^TCD$/, 'TC'],
  [/^(.)P([VS])$/, '$1$2'],
  [/^(.)CDLT$/, '$1CDE'],
  [/^(.)CPER$/, '$1CPR'],
  [/^(.C(?:TY|UN|RV|RP|NA|RD|SY|ZP)).$/, '$1'],
];

export const isOfLayout = (keyword: string): boolean => LAYOUT.test(keyword);

function spelled(stem: string, rest: string, old: string): string {
  const short = SHORT_STEMS.find(([pattern]) => pattern.test(stem));
  return (
    [stem + rest, (short ? stem.replace(...short) : stem) + rest].find(
      ({ length }) => length <= KEYWORD,
    ) ?? badRequest(`${old} would become ${stem + rest}, which is too long; put its column earlier`)
  );
}

/** `numbers` has the new number of each column that is kept. */
export function withoutLayout(header: Header, numbers: Map<number, number>): Header {
  const columns = header.numberIfAny('TFIELDS') ?? 0;
  return header.renamed((keyword) => {
    if (isOfLayout(keyword)) return undefined;
    const pair = OF_TWO_COLUMNS.exec(keyword);
    if (pair) {
      const [row, column] = [numbers.get(Number(pair[2])), numbers.get(Number(pair[3]))];
      return row && column ? spelled(pair[1], `${row}_${column}${pair[4]}`, keyword) : undefined;
    }
    const pattern = [...OF_COLUMN, OF_FRAME].find((each) => each.test(keyword));
    if (!pattern) return keyword;
    const [, stem, old, rest] = pattern.exec(keyword)!;
    const number = numbers.get(Number(old));
    if (number) return spelled(stem, number + rest, keyword);
    return pattern === OF_FRAME && Number(old) > columns ? keyword : undefined;
  });
}
