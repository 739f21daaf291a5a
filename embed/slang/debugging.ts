/** The debugging intrinsics, and what code that is compiled for them calls. */
import type { Scope } from '../../compiler/slang/index.ts';
import * as runtime from '../../runtime/slang/index.ts';
import type { Debugger, Frame, HandlerName } from './debugger.ts';
import { currentSession } from './session.ts';

const watcher = (): Debugger => currentSession().debugger;

export const describeFrame = (boxes: runtime.Box[]): unknown => (watcher().frame.boxes = boxes);
export const reachLine = (line: number): unknown => (watcher().frame.line = line);
export const beginStatement = (file: string, line: number): void =>
  watcher().callHandler('bos', [file, line]);
export const endStatement = (): void => watcher().callHandler('eos', []);

export function invokeTraced(
  callee: runtime.Callable,
  count: number,
  qualifiers: runtime.Qualifiers,
): void {
  watcher().traced(callee.name, count, true, () => callee.invoke(count, qualifiers));
}

export const getStatementHooks = (): number => currentSession().load.statementHooks;
export const setStatementHooks = (level: number): unknown =>
  (currentSession().load.statementHooks = level);
export const getFunctionHooks = (): number => currentSession().load.functionHooks;
export const setFunctionHooks = (level: number): unknown =>
  (currentSession().load.functionHooks = level);
export const getTraceLevel = (): number => watcher().traceLevel;
export const setTraceLevel = (level: number): unknown => (watcher().traceLevel = level);
export const traceFunction = (name: string): unknown => (watcher().tracedName = name);

/** Each gives the handler that there was. */
const setter =
  (name: HandlerName) =>
  (handler: runtime.Value): runtime.Value => {
    const { handlers } = watcher();
    const old = handlers[name] ?? null;
    handlers[name] = handler === null ? undefined : runtime.asCallable(handler);
    return old;
  };

export const setBeginStatementHandler = setter('bos');
export const setEndStatementHandler = setter('eos');
export const setBeginFunctionHandler = setter('bof');
export const setEndFunctionHandler = setter('eof');
export const setStatementCompileHook = setter('bosCompile');
export const setFunctionCompileHook = setter('bofCompile');
export const setDebugHook = setter('debug');

export const frameDepth = (): number => watcher().frames.length;

/** From 1, the outermost. 0 is the current frame, and a negative depth counts back from that. */
function frameAt(depth: number): Frame {
  const { frames } = watcher();
  return (
    frames[depth > 0 ? depth - 1 : frames.length - 1 + depth] ??
    runtime.raise(runtime.INVALID_PARAMETER, 'Invalid Frame Depth')
  );
}

const scopeOf = ({ definition, load }: Frame): Scope => (definition ?? load!).scope;

export function frameInfo(depth: number): runtime.Struct {
  const frame = frameAt(depth);
  const { file, line, definition } = frame;
  const names = [...(definition?.locals.keys() ?? [])];
  return runtime.structOf({
    file,
    line,
    function: definition?.name ?? null,
    locals: names.length > 0 ? runtime.arrayOf(runtime.STRING, names) : null,
    namespace: scopeOf(frame).namespace || null,
  });
}

function variableIn(depth: number, name: string): runtime.Reference {
  const frame = frameAt(depth);
  const variable =
    frame.boxes.find((box) => box.name === name) ??
    currentSession().program.names.meaningOf(scopeOf(frame), name)?.reference;
  return variable ?? runtime.raise(runtime.UNDEFINED_NAME, `Name ${name} is unknown`);
}

export const getFrameVariable = (depth: number, name: string): runtime.Value =>
  variableIn(depth, name).get();

export function setFrameVariable(depth: number, name: string, value: runtime.Value): void {
  variableIn(depth, name).set(value);
}

export function useFrameNamespace(depth: number): void {
  currentSession().load.scope = scopeOf(frameAt(depth));
}
