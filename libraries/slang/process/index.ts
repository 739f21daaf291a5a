/** `new_process`: a program, with pipes and files on any of its descriptors. */
import {
  asArray,
  asInt,
  asString,
  closeDescriptor,
  concatenatePaths,
  describeErrno,
  fieldNames,
  fileStatus,
  INVALID_PARAMETER,
  isAbsolute,
  keepingEnvironment,
  List,
  newPipe,
  newStruct,
  NOT_IMPLEMENTED,
  numberOf,
  openDescriptor,
  OS_ERROR,
  raise,
  startProcess,
  state,
  streamOfDescriptor,
  structOf,
  trying,
  waitFor,
  type Child,
  type Qualifiers,
  type Struct,
  type Value,
} from '../../../runtime/slang/index.ts';
import { callWith, counted, itemsOf, method } from '../conventions.ts';

const STANDARD_NAMES = ['stdin', 'stdout', 'stderr'];
/** For each way to redirect, the flags of `open`. */
const OPENINGS: Record<string, number> = { '<': 0, '>': 0o1101, '>>': 0o2101, '<>': 0o102 };
const [NO_WAITING, NO_CHILD, HIGHEST_DESCRIPTOR] = [1, 10, 1023];

function descriptorNumber(value: Value): number {
  const number = asInt(value);
  if (number >= 0 && number <= HIGHEST_DESCRIPTOR) return number;
  return raise(INVALID_PARAMETER, `A descriptor's number must be from 0 to ${HIGHEST_DESCRIPTOR}`);
}

/** Which of the script's descriptors each of the child's is to be. */
class Wiring {
  readonly numbers = new Map([0, 1, 2].map((number) => [number, number]));
  /** The script's ends of the pipes, as fields. */
  readonly ends = newStruct([]);
  /** What is opened only for the child's sake, and what is for the script if the child starts. */
  readonly lent: Value[] = [];
  readonly kept: Value[] = [];

  constructor(readonly directory: string) {}

  addPipe(number: number, childReads: boolean): void {
    const [reading, writing] = newPipe() ?? raise(OS_ERROR, 'pipe: ' + describeErrno());
    const [theirs, ours] = childReads ? [reading, writing] : [writing, reading];
    this.lend(number, theirs);
    this.kept.push(ours);
    this.ends[`$fd${number}`] = ours;
    this.ends[`$fp${number}`] = streamOfDescriptor(ours, childReads ? 'w' : 'r');
  }

  /** The target is a file's name, perhaps after `<` or `>`; an open file; or another descriptor's number. */
  redirect(number: number, target: Value): void {
    if (typeof target !== 'string') {
      const own = typeof target === 'number' ? this.numbers.get(target) : undefined;
      this.numbers.set(number, own ?? numberOf(target));
      return;
    }
    const usual = number === 1 || number === 2 ? '>' : '<';
    const [, way = usual, name] = /^(>>|<>|>|<)? *([^]*)$/.exec(target)!;
    const path = isAbsolute(name) ? name : concatenatePaths(this.directory, name);
    const file = openDescriptor(path, OPENINGS[way], 0o666);
    this.lend(number, file ?? raise(OS_ERROR, `${name}: ${describeErrno()}`));
  }

  private lend(number: number, descriptor: Value): void {
    this.lent.push(descriptor);
    this.numbers.set(number, numberOf(descriptor));
  }
}

/** Pipes are made first, then files are opened, and then descriptors are duplicated. */
function connect(wiring: Wiring, options: Struct): void {
  for (const way of ['read', 'write']) {
    const numbers = options[`$${way}`] ?? new List([]);
    for (const number of itemsOf(numbers)) wiring.addPipe(descriptorNumber(number), way === 'read');
  }
  const numbered = (pattern: RegExp): [number, Value][] =>
    fieldNames(options).flatMap((name) => {
      const standard = STANDARD_NAMES.indexOf(name);
      const [, digits] = pattern.exec(standard < 0 ? name : 'fd' + standard) ?? [];
      return digits ? [[descriptorNumber(Number(digits)), options[`$${name}`]!]] : [];
    });
  for (const [number, target] of numbered(/^f[dp](\d+)$/)) wiring.redirect(number, target);
  for (const [number, source] of numbered(/^dup(\d+)$/)) {
    const own = wiring.numbers.get(asInt(source));
    wiring.numbers.set(number, own ?? raise(OS_ERROR, `fd${number}: Bad file number`));
  }
}

function callHook(hook: Value | undefined, first: Value, extra: Value | undefined): void {
  if (hook === undefined || hook === null) return;
  callWith(hook, extra === undefined ? [first] : [first, extra]);
}

/** There is no fork, so the hook runs in the script's process. What it does to the environment is undone. */
function start(words: string[], wiring: Wiring, options: Struct): Child {
  const launch = (): Child => {
    const open = new List([...wiring.numbers.keys()]);
    callHook(options.$pre_exec_hook, open, options.$pre_exec_hook_optarg);
    for (const number of open.items.map(descriptorNumber)) {
      if (!wiring.numbers.has(number)) wiring.numbers.set(number, number);
    }
    const numbers: (number | undefined)[] = [];
    wiring.numbers.forEach((own, number) => (numbers[number] = own));
    const child = startProcess(words, numbers, wiring.directory);
    return child ?? raise(OS_ERROR, `exec failed: ${words[0]} : ${describeErrno()}`);
  };
  return options.$pre_exec_hook ? keepingEnvironment(launch) : launch();
}

function endingOf(id: number, status: number | undefined): Struct {
  const signal = (status ?? 0) & 0x7f;
  return structOf({
    pid: status === undefined ? 0 : id,
    exited: +(status !== undefined && signal === 0),
    exit_status: (status ?? 0) >> 8,
    signal,
    coredump: ((status ?? 0) >> 7) & 1,
    stopped: 0,
    continued: 0,
  });
}

function objectOf(child: Child, ends: Struct): Struct {
  let isCollected = false;
  ends.$pid = child.id;
  ends.$wait = method('wait', 'status = p.wait ([options])', [0, 1], (_, [options = 0]) => {
    if (isCollected) return ((state.errno = NO_CHILD), null);
    state.flushFiles?.();
    const status = asInt(options) & NO_WAITING ? trying(undefined, child.status) : waitFor(child);
    isCollected = status !== undefined;
    return endingOf(child.id, status);
  });
  return ends;
}

export function newProcess(qualifiers: Qualifiers, values: Value[]): Struct {
  const [given] = counted(values, 1, 1, 'obj = new_process (argv [; qualifiers])');
  const [words, options] = [itemsOf(given).map(asString), qualifiers ?? newStruct([])];
  if (words.length === 0) raise(INVALID_PARAMETER, 'new_process needs the name of a program');
  if (options.$exec_hook) raise(NOT_IMPLEMENTED, 'new_process: exec_hook needs fork and execvp');
  const wiring = new Wiring(asString(options.$dir ?? '.'));
  try {
    if (options.$dir && !fileStatus(wiring.directory)) raise(OS_ERROR, 'chdir: ' + describeErrno());
    connect(wiring, options);
    return objectOf(start(words, wiring, options), wiring.ends);
  } catch (error) {
    wiring.kept.forEach(closeDescriptor);
    callHook(options.$exit_hook, asArray(given), options.$exit_hook_arg ?? null);
    throw error;
  } finally {
    wiring.lent.forEach(closeDescriptor);
  }
}
