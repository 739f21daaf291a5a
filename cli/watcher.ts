import { statSync, type Stats } from 'node:fs';

const POLL_MILLISECONDS = 100;

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

const stampOf = (status: Stats | undefined): string =>
  status ? `${status.ino} ${status.size} ${status.mtimeMs} ${status.ctimeMs}` : '';

/** Polling sees editors that save by renaming, and files that do not exist yet. */
export class Watcher {
  private stamps = new Map<string, string | undefined>();

  constructor(private readonly onChange: () => void) {
    setInterval(() => this.poll(), POLL_MILLISECONDS);
  }

  /** `since` is when a build began to read them. A file that is new here and was saved later counts as changed. */
  follow(paths: string[], since = Infinity): void {
    const firstStamp = (path: string): string | undefined => {
      const status = statusOf(path);
      return status && Math.floor(status.ctimeMs) > since ? undefined : stampOf(status);
    };
    this.stamps = new Map(
      paths.map((path) => [path, this.stamps.has(path) ? this.stamps.get(path) : firstStamp(path)]),
    );
  }

  private poll(): void {
    let hasChanged = false;
    for (const [path, before] of this.stamps) {
      const now = stampOf(statusOf(path));
      hasChanged ||= now !== before;
      this.stamps.set(path, now);
    }
    if (hasChanged) this.onChange();
  }
}
