/**
 * Runs tasks until none is stale. A task may assume something of another, such as what a callee returns. When that
 * turns out too narrow, whoever assumed it is made stale. Assumptions only widen, so this ends.
 */

/** A task is run inside the one that asks for it, unless that is this deep. Then the asker is run again later. */
const DEEPEST = 64;

export class Worklist<Task> {
  private readonly stale = new Set<Task>();
  private readonly running = new Set<Task>();

  constructor(private readonly run: (task: Task) => void) {}

  add(task: Task): void {
    this.stale.add(task);
  }

  addAll(tasks: Iterable<Task>): void {
    for (const task of tasks) this.stale.add(task);
  }

  /** Brings a task up to date now if it can, so that a caller seldom has to guess about its callee. */
  demand(task: Task): void {
    const { running, stale } = this;
    if (running.has(task) || running.size >= DEEPEST) return;
    running.add(task);
    while (stale.delete(task)) {
      this.run(task);
      // The outermost task, often the top level, waits for the others: each change in them would make it start again.
      if (running.size === 1 && stale.has(task)) this.finish();
    }
    running.delete(task);
  }

  finish(): void {
    for (const task of this.stale) this.demand(task);
  }
}
