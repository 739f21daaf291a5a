/** What encloses the code that is being lowered, which a jump may have to leave. */
import type { Expression } from '../ir/nodes.ts';
import type { Statement } from '../syntax/tree.ts';
import type { Join } from './control.ts';

export type Enclosure =
  | { kind: 'loop'; broken: Join; continued: Join }
  /** A guard that fails goes to `skipped`. */
  | { kind: 'case'; subject: Expression; skipped: Join }
  /** Code that must run on the way out: `leave` goes there, and later goes on with `resume`. */
  | { kind: 'cleanup'; leave(resume: () => void): void }
  /** A jump out of a `finally` block only ends the block, as in slsh. */
  | { kind: 'finally'; ended: Join }
  | { kind: 'error-block'; body: Statement };

type Of<Kind> = Extract<Enclosure, { kind: Kind }>;

export class Enclosures {
  /** The innermost is last. */
  private all: Enclosure[] = [];

  private during(all: Enclosure[], lower: () => void): void {
    const outer = this.all;
    this.all = all;
    lower();
    this.all = outer;
  }

  within(enclosure: Enclosure, lower: () => void): void {
    this.during([...this.all, enclosure], lower);
  }

  outside(enclosure: Enclosure, lower: () => void): void {
    this.during(
      this.all.filter((each) => each !== enclosure),
      lower,
    );
  }

  ofKind<Kind extends Enclosure['kind']>(kind: Kind): Of<Kind>[] {
    return this.all.filter((each): each is Of<Kind> => each.kind === kind);
  }

  innermost<Kind extends Enclosure['kind']>(kind: Kind): Of<Kind> | undefined {
    return this.ofKind(kind).at(-1);
  }

  /** Goes out through the enclosures inside `target`, or all of them, and then does `arrive`. */
  leaveTo(target: Enclosure | undefined, arrive: () => void): void {
    const inside = this.all.slice(this.all.indexOf(target!) + 1);
    const first = inside.findLast((each) => each.kind === 'cleanup' || each.kind === 'finally');
    if (first?.kind === 'finally') first.ended.jump();
    else if (first) first.leave(() => this.leaveTo(target, arrive));
    else arrive();
  }
}
