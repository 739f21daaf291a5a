/** What the module of a program that needs the compiler imports; see `compiler/slang/deferred.ts`. */
import { SLANG_LIBRARY_PREFIX } from '../../compiler/options.ts';
import type { UserFunction } from '../../compiler/slang/bindings.ts';
import type { Script } from '../../compiler/slang/deferred.ts';
import type { Failure } from '../../runtime/core/errors.ts';
import * as runtime from '../../runtime/slang/index.ts';
import { linkedCode } from './linked.ts';
import { Session, type LibraryCode } from './session.ts';

const sessions = new Map<string, Session>();

function publicCallable(session: Session, name: string): runtime.Callable | undefined {
  const binding = session.namespaces.global.find(name);
  return binding?.kind === 'function' ? session.referenceTo(binding as UserFunction) : undefined;
}

/** `script` is a `Script`, as JSON. `modules` are the JavaScript modules and the libraries that it may import. */
export function runSource(
  script: string,
  modules: [specifier: string, exports: unknown][],
  libraryCode?: LibraryCode,
): void {
  const given = JSON.parse(script) as Script;
  const imported = new Map(modules);
  const session = new Session(given, imported, linkedCode());
  session.libraryCode =
    libraryCode ?? ((name) => imported.get(SLANG_LIBRARY_PREFIX + name) as object);
  sessions.set(script, (runtime.state.slangSession = session));
  if (given.debug) runtime.setTracebackLevel(runtime.FULL_TRACEBACK);
  try {
    session.run(given.main, '');
    if (given.callsMain) {
      session.within(session.load, () => publicCallable(session, 'slsh_main')?.invoke(0, null));
    }
  } catch (thrown) {
    const error = thrown as Failure;
    const locals = error?.raised
      ? runtime.exceptionOf(error).places.map((place) => place.locals ?? '')
      : [];
    if (locals.length > 0) error.notes = runtime.textOfByteString(locals.join(''));
    throw error;
  }
}

/** For an export. Several modules may share the runtime, so each call says whose session is current. */
export function publicFunction(
  script: string,
  name: string,
  arity: number | undefined,
): runtime.Callable {
  const invoke: runtime.StackEntry = (count, qualifiers) => {
    const { state } = runtime;
    const outer = state.slangSession;
    const session = (state.slangSession = sessions.get(script)!);
    try {
      const callable =
        publicCallable(session, name) ??
        runtime.raise(runtime.UNDEFINED_NAME, `${name} is undefined`);
      callable.invoke(count, qualifiers);
    } finally {
      state.slangSession = outer;
    }
  };
  return new runtime.Callable(name, invoke, arity);
}
