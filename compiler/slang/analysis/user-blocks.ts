/** A `USER_BLOCK` is compiled where it is run, so none may run itself, even through another block. */
import type { Span } from '../../source/file.ts';
import type { Name } from '../syntax/tree.ts';

interface Run {
  /** The block that is run. */
  name: string;
  span: Span;
}

/** For one function. */
export class UserBlocks {
  /** By the block that they are in. The empty name is the function's own code. */
  private readonly runs = new Map<string, Run[]>();
  private current = '';

  static isRunner(name: string): boolean {
    return name.startsWith('X_USER_BLOCK') || name === 'EXECUTE_ERROR_BLOCK';
  }

  inside(name: string, resolve: () => void): void {
    const outer = this.current;
    this.current = name;
    resolve();
    this.current = outer;
  }

  noteRun({ name, span }: Name): void {
    const runs = this.runs.get(this.current) ?? [];
    runs.push({ name: name.replace(/^(X|EXECUTE)_/, ''), span });
    this.runs.set(this.current, runs);
  }

  /** Each place where a user block is run while it is running. */
  cycles(): Set<Run> {
    const found = new Set<Run>();
    const finished = new Set<string>();
    const visit = (name: string, running: string[]): void => {
      for (const run of this.runs.get(name) ?? []) {
        if (running.includes(run.name)) {
          if (run.name !== 'ERROR_BLOCK') found.add(run);
        } else if (!finished.has(`${running} ${run.name}`)) {
          finished.add(`${running} ${run.name}`);
          visit(run.name, [...running, run.name]);
        }
      }
    };
    for (const root of ['', 'EXIT_BLOCK', 'ERROR_BLOCK']) visit(root, []);
    return found;
  }
}
