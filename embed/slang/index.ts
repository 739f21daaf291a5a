/** What the module of a program that needs the compiler imports. */
import { SLANG_LIBRARY_PREFIX } from '../../compiler/options.ts';
import type { Load, Script } from '../../compiler/slang/index.ts';
import type { Failure } from '../../runtime/core/errors.ts';
import * as runtime from '../../runtime/slang/index.ts';
import { DIRECTIVES, linkedCode } from './linked.ts';
import { loadFile } from './loading.ts';
import { textOfName } from './names.ts';
import { Session, type LibraryCode } from './session.ts';

type Modules = [specifier: string, exports: unknown][];
type Work = (...operands: never[]) => unknown;

const sessions = new Map<string, Session>();

function sessionOf(script: Script, linked: object, given: Modules, code?: LibraryCode): Session {
  const modules = new Map(given);
  const libraryCode = code ?? ((name) => modules.get(SLANG_LIBRARY_PREFIX + name) as object);
  return new Session(script, { linked, modules, libraryCode });
}

/** Several modules may share the runtime, so whatever enters one says whose session is current. */
function inSession<Result>(session: Session, work: () => Result): Result {
  const { state } = runtime;
  const outer = state.slangSession;
  state.slangSession = session;
  try {
    return work();
  } finally {
    state.slangSession = outer;
  }
}

/** Runs top-level code, and adds to an error that ends it what the debugger has seen of local variables. */
function runToEnd(session: Session, run: () => void, callsMain: boolean): void {
  try {
    run();
    if (callsMain) session.within(session.load, () => session.callMain());
  } catch (thrown) {
    const error = thrown as Failure;
    const locals = error?.raised
      ? runtime.exceptionOf(error).places.map((place) => place.locals ?? '')
      : [];
    if (locals.length > 0) error.notes = runtime.textOfByteString(locals.join(''));
    throw error;
  }
}

function callableNamed({ program }: Session, name: string): runtime.Callable {
  return (
    program.names.publicFunction(name) ??
    runtime.raise(runtime.UNDEFINED_NAME, `${name} is undefined`)
  );
}

/** Compiles all of a program as it is reached. `text` is a `Script` as JSON, and `modules` are what it may import. */
export function runSource(text: string, modules: Modules, libraryCode?: LibraryCode): void {
  const script = JSON.parse(text) as Script;
  const session = sessionOf(script, linkedCode(), modules, libraryCode);
  sessions.set(text, (runtime.state.slangSession = session));
  if (script.debug) runtime.setTracebackLevel(runtime.FULL_TRACEBACK);
  runToEnd(session, () => session.run(script.sources[0], ''), script.callsMain);
}

/** For an export of such a program. */
export function publicFunction(
  text: string,
  name: string,
  arity: number | undefined,
): runtime.Callable {
  const invoke: runtime.StackEntry = (count, qualifiers) => {
    const session = sessions.get(text)!;
    inSession(session, () => callableNamed(session, name).invoke(count, qualifiers));
  };
  return new runtime.Callable(name, invoke, arity);
}

/** For a program that was compiled ahead of time, when it first needs the compiler. */
export function openEvaluator(
  ahead: runtime.CompiledAhead,
  libraryCode?: LibraryCode,
): runtime.Evaluator {
  const script = ahead.script() as Script;
  const { places } = script.table!;
  const loads: Load[] = [];
  /** Its code may be called from that which was compiled ahead, which knows of no session. */
  const entering =
    <Each extends Work>(work: Each) =>
    (...operands: Parameters<Each>) =>
      inSession(session, () => {
        if (session.loads.length === 1) {
          session.loads[0] = { ...(loads[ahead.place] ??= program.loadAt(places[ahead.place])) };
        }
        return work(...operands) as ReturnType<Each>;
      });
  const directives = Object.fromEntries(
    Object.entries(DIRECTIVES).map(([name, work]) => [name, entering(work as Work)]),
  ) as Record<string, (...operands: unknown[]) => unknown>;
  const session = sessionOf(script, { ...runtime, ...directives }, ahead.modules, libraryCode);
  const { program } = session;
  program.follow(ahead, entering(loadFile));
  return {
    directive: (name) => directives[name],
    catchUp: () => program.catchUp(),
    takeOver: () => program.takeOver(),
    resume: entering((index: number) => {
      const place = places[index];
      const run = (): void => {
        program.resume(place);
        if (place.isMain) session.loads[0] = program.loadAt(places[(ahead.place = 0)]);
      };
      runToEnd(session, run, !!place.isMain && script.callsMain);
    }),
    textOfName: entering((name: string) => textOfName(name, session.load.scope)),
    publicFunction: (name) => callableNamed(session, name),
  };
}
