/**
 * The part of a program that was compiled ahead of time although the program may call `eval` or the like. It is valid
 * until text that is compiled at run time touches what it assumes. It keeps a log of what it has declared, and the
 * compiler is not loaded before something asks for it. `compiler/slang/analysis/guards/` makes the calls of this.
 */
import { environmentValue } from '#system';
import { state } from '../core/state.ts';
import { NdArray } from './arrays/arrays.ts';
import { byteStringOfText, textOfByteString } from './values/byte-strings.ts';
import type { List } from './values/lists.ts';
import { Callable, type Box } from './values/references.ts';
import { stack } from './control/stack.ts';
import { readWholeFile } from './system/standard-io.ts';
import { typeOf, type Value } from './values/values.ts';

type Directive = (...operands: unknown[]) => unknown;

/** What the compiler does for it. */
export interface Evaluator {
  /** An intrinsic that needs the compiler, by the name of its implementation. */
  directive(name: string): Directive;
  /** Takes in what has been added to the log. */
  catchUp(): void;
  /** From now on all is compiled from the source, as it is reached. */
  takeOver(): void;
  /** Runs the rest of a file. */
  resume(place: number): void;
  textOfName(name: string): string;
  publicFunction(name: string): Callable;
}

/** As much of the compiler's `Script` as is needed without the compiler. */
interface Sources {
  sources: { text: string; isMisencoded?: boolean }[];
  table: { expectations: { paths: string[]; source: number }[] };
}

/** An array of numbers that is this long is worth a compilation for its type. */
const LONG_ARRAY = 1000;

/** So is a function that is called this often through its entry for any types. */
const MANY_CALLS = 100000;

/** Whether code that knew the value's type would be much faster than code that takes any. */
function isWorthTyping(value: Value | undefined, loops: number): boolean {
  if (value === undefined) return false;
  if (!(value instanceof NdArray)) return loops !== 0 && typeOf(value).rank > 0;
  return value.element.rank > 0 && (loops !== 0 || value.length >= LONG_ARRAY);
}

export class CompiledAhead {
  isValid = true;
  /** Ranges of the table's changes, as pairs of a start and an end, in the order that they took effect. */
  readonly log: number[] = [];
  /** The top-level statement that is running. */
  place = 0;
  /** The `Box` or `Callable` for each of the table's bindings, or NULL. */
  objects: Value[] = [];
  private sharedPublisher: Callable | undefined;
  /** Where the evaluator is to go on, once the code that is running has returned. */
  private pending: number | undefined;
  /** How many calls into the compiled code are under way. */
  private depth = 0;
  private genericCalls = 0;
  private parsed: unknown;
  private opened: Evaluator | undefined;

  /** `text` is a `Script` as JSON. `modules` are the JavaScript modules and the libraries that it may import. */
  constructor(
    private readonly text: string,
    readonly modules: [specifier: string, exports: unknown][],
    private readonly open: (ahead: CompiledAhead) => Evaluator,
  ) {}

  script(): unknown {
    return (this.parsed ??= JSON.parse(this.text));
  }

  private evaluator(): Evaluator {
    return (this.opened ??= this.open(this));
  }

  /** Copies to their boxes the globals that functions keep in variables of the module. */
  publishShared(): void {
    this.sharedPublisher!.invoke(0, null);
  }

  run(main: () => void): void {
    state.evaluateText = this.directive('evaluateString');
    this.depth++;
    try {
      main();
      this.finish();
    } finally {
      this.depth--;
    }
  }

  directive(name: string): Directive {
    let found: Directive | undefined;
    return (...operands) => (found ??= this.evaluator().directive(name))(...operands);
  }

  /** For a name in a `$` string that meant nothing when it was read. */
  lateText(name: string): string {
    return this.opened ? this.opened.textOfName(name) : (environmentValue(name) ?? '');
  }

  /** What JavaScript calls. Nothing may take over while compiled code waits for JavaScript. */
  exported(callable: Callable, loops: number): Callable {
    const invoke: Callable['invoke'] = (count, qualifiers) => {
      if (this.depth++ === 0) this.takeOverIfWorthIt(count, loops);
      try {
        const name = textOfByteString(callable.name);
        (this.isValid ? callable : this.evaluator().publicFunction(name)).invoke(count, qualifiers);
      } finally {
        this.depth--;
      }
    };
    return new Callable(callable.name, invoke, callable.arity);
  }

  private takeOverIfWorthIt(count: number, loops: number): void {
    for (let at = Math.max(stack.length - count, 0); this.isValid && at < stack.length; at++) {
      if (isWorthTyping(stack[at], loops)) this.evaluator().takeOver();
    }
  }

  // Compiled code takes the rest as plain functions.

  readonly attach = (objects: List, sharedPublisher: Callable): void => {
    this.objects = objects.items;
    this.sharedPublisher = sharedPublisher;
  };

  readonly note = (start: number, end: number): void => {
    this.log.push(start, end);
    this.opened?.catchUp();
  };

  readonly enter = (place: number): void => {
    this.place = place;
  };

  readonly holds = (): boolean => this.isValid;

  /** How code that may outlive its validity calls a function. The compiled entry takes arguments of any type. */
  readonly current = (callable: Callable, loops?: number): Callable => {
    if (!this.isValid || loops === undefined) return callable;
    if (++this.genericCalls === MANY_CALLS) this.evaluator().takeOver();
    return new Callable(callable.name, (count, qualifiers) => {
      this.takeOverIfWorthIt(callable.arity ?? count, loops);
      callable.invoke(count, qualifiers);
    });
  };

  /** This and the next two give whether the top level must return, and leave what follows `place` to the evaluator. */
  readonly leavesIfInvalid = (place: number): boolean => {
    if (!this.isValid) this.pending = place;
    return !this.isValid;
  };

  /** Before a statement that works on these variables, whose types were not known when it was compiled. */
  readonly leavesIfWorthTyping = (place: number, loops: number, boxes: Value[]): boolean => {
    if (boxes.some((box) => isWorthTyping((box as Box).value, loops))) this.evaluator().takeOver();
    return this.leavesIfInvalid(place);
  };

  /** Before a file that the program may have written. One that is not there was built into a bundle. */
  readonly leavesIfChanged = (place: number, expectation: number): boolean => {
    if (!state.mayHaveChangedFiles) return this.leavesIfInvalid(place);
    const { sources, table } = this.script() as Sources;
    const { paths, source } = table.expectations[expectation];
    const { text, isMisencoded } = sources[source];
    let contents: string | undefined;
    for (let at = 0; contents === undefined && at < paths.length; at++) {
      contents = readWholeFile(byteStringOfText(paths[at]));
    }
    const expected = isMisencoded ? text : byteStringOfText(text);
    if (contents !== undefined && contents !== expected) this.evaluator().takeOver();
    return this.leavesIfInvalid(place);
  };

  readonly finish = (): void => {
    const { pending } = this;
    this.pending = undefined;
    if (pending !== undefined) this.evaluator().resume(pending);
  };
}
