/** Words that show a line to be a heading, where its shape alone would leave that open. */

const USUAL_NAME =
  /^(name|id|identifier|label|source|src|object|obj|target|type|class|category|kind|comments?|notes?|description|filter|band|instrument|file|filename|date|time|mjd|jd|year|ra|dec|lon|lat|flux|mag|rate|counts?|energy|wavelength|freq|frequency|channel|phase|value|err|sigma|mass|redshift|index|col\d+)$/i;

/** `Flux (Jy)`, `flux_err` and `src_name` count too. */
export function isUsualName(cell: string): boolean {
  const name = cell.replace(/ ?[([].*/s, '');
  return name.split('_').some((part) => USUAL_NAME.test(part) && !/_\d/.test(name));
}

const PREFIXED_UNIT =
  /^([pnumckMGT]|\xc2?\xb5|\xce\xbc)?(m|s|g|K|W|J|V|Hz|eV|Jy|Pa|pc|yr|rad|mag|mol|as|sec|Crab)$/;
const OTHER_UNIT =
  /^(d|h|hr|min|(day|hour|second|year|degree|count|photon|pixel|erg|angstrom|micron)s?|deg|arcsec|arcmin|sr|au|cts?|ph|pix|adu|chan|bin|beam|dex|[mlr]_?sun|mjd|jd|utc?|hms|dms|hh|dd|mm|ss|yyyy|%|\xc2?\xb0[cf]?|\xc3\x85|char|str|string|text|int|integer|long|float|real|double)$/i;

/** `[anything]`, `km/s`, `erg cm-2 s-1`, `hh:mm:ss`, or the name of a type. */
export function isUnit(cell: string): boolean {
  if (/^[([].*[)\]]$/.test(cell)) return !/^.[-+<>\d.,]+.$/.test(cell);
  const factors = cell.split(/[-+\d/*^.:() ]+/).filter(Boolean);
  // Alone, `A` is more likely a name than Ångströms.
  const isFactor = (factor: string): boolean =>
    PREFIXED_UNIT.test(factor) || OTHER_UNIT.test(factor) || (factor === 'A' && factors.length > 1);
  return (
    !/^[-+<>]?\d(?!\/|0\^|0\*\*|e[-+]?\d)/.test(cell) &&
    factors.length > 0 &&
    factors.every(isFactor)
  );
}
