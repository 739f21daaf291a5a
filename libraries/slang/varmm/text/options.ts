/** What a script may say of a text table, so that nothing need be guessed. */
export interface TextOptions {
  delimiter?: string | undefined;
  /** The decimal mark. */
  point?: string | undefined;
  encoding?: string | undefined;
  /** Cells that stand for NaN. */
  missing: string[];
  /** The first two lines name and define the columns, and tabs separate them. */
  isRdb?: boolean;
}
