/** This process and others. */
import * as system from '#system';
import { state } from '../../core/state.ts';
import { systemError } from '../../host/system/records.ts';
import { arrayOfElements, type NdArray } from '../arrays/arrays.ts';
import { NOT_IMPLEMENTED, OS_ERROR, raise } from '../control/errors.ts';
import type { Reference } from '../values/references.ts';
import { structOf, type Struct } from '../values/structs.ts';
import { LONG, STRING } from '../values/types.ts';
import { boxDouble, Scalar, type Value } from '../values/values.ts';
import { inheritedStreams } from './channels.ts';
import { describeErrno, looking, statusOfCall, trying } from './errno.ts';

const USAGE_COUNTS =
  'maxrss minflt majflt inblock oublock nvcsw nivcsw ixrss idrss isrss nswap msgsnd msgrcv nsignals';
const CHILDREN = -1;

export function wholeEnvironment(): NdArray {
  return arrayOfElements(
    STRING,
    system.environmentNames().map((name) => name + '=' + system.environmentValue(name)),
  );
}

/** With no `=`, the variable is removed. */
export function putEnvironment(setting: string): void {
  const at = setting.indexOf('=');
  system.setEnvironment(
    at < 0 ? setting : setting.slice(0, at),
    at < 0 ? undefined : setting.slice(at + 1),
  );
}

export const runCommand = (command: string): number =>
  looking(-1, () => system.runCommand(command, inheritedStreams()));

export function sleep(seconds: number): void {
  state.stdout?.flush();
  if (seconds > 0) system.pause(seconds);
}

const identity = (name: Parameters<typeof system.identity>[0]) => (): number =>
  trying(-1, () => system.identity(name));

export const processId = /* @__PURE__ */ identity('pid');
export const parentId = /* @__PURE__ */ identity('ppid');
export const userId = /* @__PURE__ */ identity('uid');
export const effectiveUserId = /* @__PURE__ */ identity('euid');
export const groupId = /* @__PURE__ */ identity('gid');
export const effectiveGroupId = /* @__PURE__ */ identity('egid');
export const setUserId = (id: number): number => statusOfCall(() => system.setIdentity('uid', id));
export const setGroupId = (id: number): number => statusOfCall(() => system.setIdentity('gid', id));
export const processGroup = (id = 0): number => trying(-1, () => system.processField(id, 'group'));
export const sessionId = (id = 0): number => trying(-1, () => system.processField(id, 'session'));

/** It succeeds only where the process is in that group already. */
export function setProcessGroup(id: number, group: number): number {
  const current = processGroup(id);
  if (current < 0) return current;
  return current === (group || id || processId())
    ? 0
    : raise(NOT_IMPLEMENTED, 'setpgid: Node cannot move a process to another group');
}

export function signalProcess(id: number, signal: number): number {
  state.stdout?.flush();
  return statusOfCall(() => system.signalProcess(id, signal));
}

export const signalGroup = (group: number, signal: number): number => signalProcess(-group, signal);

/** `SIG_DFL` and `SIG_APP` bring back the default, and `SIG_IGN` is 1. */
export function setSignalAction(signal: number, action: Value, old?: Reference): void {
  if (typeof action !== 'number') {
    raise(NOT_IMPLEMENTED, 'signal: Node cannot run a handler while a script is running');
  }
  const wasIgnored = trying(null, () => system.setSignalIgnored(signal, action === 1));
  if (wasIgnored === null) raise(OS_ERROR, 'signal failed: ' + describeErrno());
  old?.set(+wasIgnored);
}

function checkWhich(which: number): void {
  if (which === 1 || which === 2) {
    raise(NOT_IMPLEMENTED, 'Node has priorities only for single processes');
  }
  if (which !== 0) throw systemError('EINVAL');
}

export const getPriority = (which: number, id: number): number | null =>
  trying(null, () => (checkWhich(which), system.priorityOf(id)));
export const setPriority = (which: number, id: number, priority: number): number =>
  statusOfCall(() => (checkWhich(which), system.setPriorityOf(id, priority)));

export function resourceUsage(who = 0): Struct | null {
  return trying(null, () => {
    if (who !== 0 && who !== CHILDREN) throw systemError('EINVAL');
    const usage = system.usageOf(who === CHILDREN);
    const struct = structOf({
      ru_utimesecs: boxDouble(usage.user),
      ru_stimesecs: boxDouble(usage.system),
    });
    USAGE_COUNTS.split(' ').forEach(
      (name, at) => (struct[`$ru_${name}`] = new Scalar(LONG, usage.counts[at] ?? 0)),
    );
    return struct;
  });
}

export function describeSystem(): Struct | null {
  return trying(null, () => {
    const [sysname, nodename, release, version, machine] = system.systemNames();
    return structOf({ sysname, nodename, release, version, machine });
  });
}
