/**
 * The callers that wait on the heap. The newest are in one array that is reused, so deep recursion
 * allocates nothing. Capturing a continuation moves them into a linked list, which never changes and
 * so can be shared; each frame is moved at most once.
 */

// Each frame has argument types of its own, which only its compiler knows.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Resume = (fuel: number, value: any, a: any, b: any, c: any) => unknown;

export class Frame {
  /** The length of the list from here on. */
  readonly depth: number;

  constructor(
    readonly resume: Resume,
    readonly next: Frame | null,
    readonly a: unknown,
    readonly b: unknown,
    readonly c: unknown,
  ) {
    this.depth = next === null ? 1 : next.depth + 1;
  }
}

/** A frame in the array is its resume function and three saved values. */
export const SLOTS = 4;

export const frames = {
  /** The outermost first. The current activation's are from `base` up to `top`. */
  stack: [] as unknown[],
  base: 0,
  top: 0,
  /** Where those of the unwinding in progress start. They are innermost first until it ends. */
  unwoundFrom: 0,
  /** What lies beneath the current activation's part of the array. */
  linked: null as Frame | null,
  /** An array for `deep-recursion.ts` to use again. */
  spare: undefined as unknown[] | undefined,
};

/** Records a caller as the stack unwinds through it. */
export function save(resume: Resume, a?: unknown, b?: unknown, c?: unknown): null {
  const { stack, top } = frames;
  stack[top] = resume;
  stack[top + 1] = a;
  stack[top + 2] = b;
  stack[top + 3] = c;
  frames.top = top + SLOTS;
  return null;
}

/** Adds a caller to the continuation. Only code that runs on an empty stack may do this. */
export function push(resume: Resume, a?: unknown, b?: unknown, c?: unknown): void {
  save(resume, a, b, c);
}

/**
 * Adds a variable to those that a huge function keeps in an array. If its place is taken, a continuation
 * has come this way again, and the earlier one must still see what it saw.
 */
export function keep(kept: unknown[], index: number, value: unknown): unknown[] {
  const own = kept.length === index ? kept : kept.slice(0, index);
  own.push(value);
  return own;
}

/** Starts to unwind the stack. When it is empty, `resume` is called with `a`, `b` and `c`. */
export function unwind(resume: Resume, a?: unknown, b?: unknown, c?: unknown): null {
  frames.unwoundFrom = frames.top;
  return save(resume, a, b, c);
}

/** Puts the frames of an unwinding in order. */
export function finishUnwinding(): void {
  const { stack } = frames;
  for (
    let low = frames.unwoundFrom, high = frames.top - SLOTS;
    low < high;
    low += SLOTS, high -= SLOTS
  ) {
    for (let slot = 0; slot < SLOTS; slot++) {
      const held = stack[low + slot];
      stack[low + slot] = stack[high + slot];
      stack[high + slot] = held;
    }
  }
}

export function pendingCount(): number {
  const { top, base, linked } = frames;
  return (top - base) / SLOTS + (linked === null ? 0 : linked.depth);
}

/** Drops the current continuation for another. */
export function replaceFrames(linked: Frame | null): void {
  const { stack, base } = frames;
  for (let at = frames.top; at > base;) stack[--at] = undefined;
  frames.top = base;
  frames.linked = linked;
}

/** The current continuation, as a value that nothing will change. */
export function captureFrames(): Frame | null {
  const { stack, top } = frames;
  let { linked } = frames;
  for (let at = frames.base; at < top; at += SLOTS) {
    linked = new Frame(stack[at] as Resume, linked, stack[at + 1], stack[at + 2], stack[at + 3]);
  }
  replaceFrames(linked);
  return linked;
}

/** Just what a traceback needs of a continuation. */
export interface WaitingCalls {
  /** The innermost first. */
  newest: Resume[];
  linked: Frame | null;
  /** The name of the function that caught the error, if these were on the JavaScript stack beneath it. */
  catcher: string | undefined;
}

/** In a program with no trampoline a bundler sees that this stays false, and drops what it guards. */
export let mayHaveWaitingCalls = false;

export function waitingCalls(catcher?: string): WaitingCalls {
  mayHaveWaitingCalls = true;
  // The program goes on, and may fail again and again above the same frames.
  if (catcher !== undefined) captureFrames();
  const { stack, base, top, linked } = frames;
  const newest = new Array<Resume>((top - base) / SLOTS);
  for (let index = 0; index < newest.length; index++) {
    newest[index] = stack[top - SLOTS * (index + 1)] as Resume;
  }
  return { newest, linked, catcher };
}

export function forEachWaiting(
  calls: WaitingCalls | undefined,
  visit: (resume: Resume) => void,
): void {
  calls?.newest.forEach((resume) => visit(resume));
  for (let frame = calls?.linked; frame; frame = frame.next) visit(frame.resume);
}
