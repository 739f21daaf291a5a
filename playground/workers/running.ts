/** The requests to a worker that runs a program. It loads only that program's language. */
import type { RunnerRequest } from '../messages.ts';
import type { LanguageName } from '../program.ts';
import { Disk } from './disk.ts';
import { Session, type LanguageModule } from './session.ts';

const LOADERS: Record<LanguageName, () => Promise<LanguageModule>> = {
  scheme: () => import('./languages/scheme.ts'),
  lamblisp: () => import('./languages/scheme.ts'),
  slang: () => import('./languages/slang.ts'),
  boron: () => import('./languages/boron.ts'),
};

// The engine's own errors, such as a stack overflow, would have only ten frames.
Error.stackTraceLimit = 200;

const disk = new Disk();
let session: Session;

export async function serve(request: RunnerRequest): Promise<void> {
  switch (request.kind) {
    case 'open': {
      const { program, files } = request;
      for (const [name, contents] of files) await disk.put(name, contents);
      for (const { name, text } of program.sources) await disk.put(name, new Blob([text]));
      session = new Session(program, await LOADERS[program.language](), disk);
      return;
    }
    case 'run':
      // A control loop goes on while other requests are served.
      return void session.run();
    case 'line':
      return session.evaluate(request.text);
    case 'complete':
      return session.complete(request.text);
    case 'file':
      return disk.put(request.name, request.contents);
    case 'pin':
      return session.drive(request.number, request.value);
    case 'stop':
      return session.stop();
  }
}
