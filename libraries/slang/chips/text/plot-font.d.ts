/** Made by `build/plot-font.mjs`. */
declare module '#plot-font' {
  /** In thousandths of an em. The outline is an SVG path of relative moves, lines and quadratic curves. */
  const glyphs: Record<string, [width: number, boldWidth: number, outline: string]>;
  export default glyphs;
}
