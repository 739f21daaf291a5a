/**
 * How much a worker may tell its page. A script that never yields gives no timer a turn, so whatever
 * is held back may never be sent. Messages therefore go at once, until they become a flood.
 */
const MESSAGES_A_MILLISECOND = 0.03;

export class Pacer {
  private credit: number;
  private checked = performance.now();

  constructor(private readonly burst: number) {
    this.credit = burst;
  }

  /** Whether a message may go now. `weight` is how many small ones it is worth. */
  allows(weight = 1): boolean {
    const now = performance.now();
    const earned = (now - this.checked) * MESSAGES_A_MILLISECOND;
    this.checked = now;
    this.credit = Math.min(this.credit + earned, this.burst);
    if (this.credit < 1) return false;
    this.credit = Math.max(this.credit - weight, 0);
    return true;
  }
}
