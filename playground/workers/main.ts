/** The script of both workers, the one that runs and the one that compiles, so that they share a download. */
import type { CompilerRequest, RunnerRequest } from '../messages.ts';

async function handle(request: RunnerRequest | CompilerRequest): Promise<void> {
  if (request.kind !== 'compile') return (await import('./running.ts')).serve(request);
  postMessage(await (await import('./compiling.ts')).compile(request));
}

let queue = Promise.resolve();

addEventListener('message', ({ data }) => {
  queue = queue.then(() => handle(data)).catch(reportError);
});
