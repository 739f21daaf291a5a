/**
 * Whether an `nlambda` or a `macro` may reach a call whose operator the compiler does not know. A
 * program is first expanded as if none did, and again if that turns out to be wrong.
 */
export class Assumptions {
  nlambdaEscapes: boolean;
  macroEscapes: boolean;
  /** Variables of these names change, or hold a macro that cannot be run at compile time. */
  readonly unsettled = new Set<string>();
  /** The top-level forms after the one at this position are compiled when they are reached. */
  deferredAfter = Infinity;
  private hasNews = false;

  /** Code that is compiled while the program runs `isOpen`: later code may hand it anything. */
  constructor(readonly isOpen: boolean) {
    this.nlambdaEscapes = this.macroEscapes = isOpen;
  }

  /** A macro's expansion may make an `nlambda`, so the one implies the other. */
  noteEscape(kind: 'nlambda' | 'macro'): void {
    this.hasNews ||= !this[`${kind}Escapes`];
    this.nlambdaEscapes = this[`${kind}Escapes`] = true;
  }

  /** `matters` if code that has been expanded may rely on the variable. */
  noteUnsettled(name: string, matters: boolean): void {
    if (this.isOpen) return;
    this.hasNews ||= matters && !this.unsettled.has(name);
    this.unsettled.add(name);
  }

  /** Whether anything has been learnt since the last call that calls for another attempt. */
  takeNews(): boolean {
    const { hasNews } = this;
    this.hasNews = false;
    return hasNews;
  }
}
