/** `fail` is told why, if the worker cannot be loaded or throws. */
export function startWorker(fail: (reason: string) => void): Worker {
  const worker = new Worker(new URL('../workers/main.ts', import.meta.url), { type: 'module' });
  worker.onerror = (event) => {
    event.preventDefault();
    fail(event.message ?? 'Its worker could not be loaded.');
  };
  return worker;
}
