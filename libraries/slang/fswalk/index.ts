/** A walk of a tree of directories, which calls a script's functions. */
import {
  asCallable,
  asInt,
  asString,
  callForValue,
  concatenatePaths,
  describeErrno,
  fileStatus,
  isOfKind,
  isTrue,
  List,
  listDirectory,
  structOf,
  valuesOf,
  writeError,
  type Qualifiers,
  type Struct,
  type Value,
} from '../../../runtime/slang/index.ts';
import { counted, method } from '../conventions.ts';

/** Its result is positive to go on, 0 to pass over the directory or its rest, and negative to stop. */
type Visitor = (path: string, status: Struct) => number;

const [STOP, GO_ON] = [-1, 1];

function visitorOf(callback: Value, extra: Value | undefined): Visitor {
  if (callback === null) return () => GO_ON;
  const callee = asCallable(callback);
  const operands = extra instanceof List ? extra.items : extra === undefined ? [] : [extra];
  return (path, status) => asInt(callForValue(callee, [path, status, ...operands]));
}

function warn(action: string, path: string): number {
  writeError(`Unable to ${action} ${path}: ${describeErrno()}\n`);
  return GO_ON;
}

export function newWalker(qualifiers: Qualifiers, values: Value[]): Struct {
  const usage = 'w = fswalk_new (enterdir_func, file_func [, leavedir_func] [; qualifiers])';
  const [onEntering, onFile, onLeaving = null] = counted(values, 2, 3, usage);
  const enter = visitorOf(onEntering, qualifiers?.$dargs);
  const visitFile = visitorOf(onFile, qualifiers?.$fargs);
  const leave = visitorOf(onLeaving, qualifiers?.$largs);
  const links = qualifiers?.$followlinks;
  const followsLinks = links !== undefined && (links === null || isTrue(links));

  function visitContents(directory: string): number {
    const names = listDirectory(directory);
    if (!names) return warn('open directory', directory);
    for (const name of valuesOf(names)) {
      const outcome = visit(concatenatePaths(directory, asString(name)));
      if (outcome <= 0) return outcome;
    }
    return GO_ON;
  }

  function visit(path: string): number {
    const status = fileStatus(path, followsLinks);
    if (!status) return warn('stat', path);
    if (!isOfKind('dir', asInt(status.$st_mode!))) return visitFile(path, status);
    const choice = enter(path, status);
    if (choice < 0 || (choice > 0 && visitContents(path) < 0)) return STOP;
    return leave(path, status) < 0 ? STOP : GO_ON;
  }

  return structOf({
    walk: method('walk', 'w.walk (topdir)', [1, 1], (_, [top]) => void visit(asString(top))),
  });
}
