/** The record of each call, and the handlers, that the debugging intrinsics work with. */
import { statementLines, type Code, type Load } from '../../compiler/slang/index.ts';
import { positionAt, type SourceFile } from '../../compiler/source/file.ts';
import * as runtime from '../../runtime/slang/index.ts';

/** A call of a function, or a file that is being run. */
export interface Frame {
  definition?: Code;
  load?: Load;
  file: string;
  line: number;
  boxes: runtime.Box[];
}

export type HandlerName = 'bos' | 'eos' | 'bof' | 'eof' | 'bosCompile' | 'bofCompile' | 'debug';

const OMITS_LOCALS = 2;

export class Debugger {
  isOn = false;
  readonly frames: Frame[] = [];
  readonly handlers: Partial<Record<HandlerName, runtime.Callable>> = {};
  traceLevel = 0;
  tracedName: string | undefined = undefined;
  /** How deep the calls are inside the function that is traced. */
  private traceDepth = 0;
  private readonly running = new Set<HandlerName>();

  constructor(private readonly pathOf: (file: SourceFile) => string) {}

  turnOn(): void {
    this.isOn = true;
    runtime.state.watchError = (isNew) => {
      if (isNew) this.callHandler('debug', [this.frame.file, this.frame.line]);
      return this.describeLocals();
    };
  }

  get frame(): Frame {
    return this.frames.at(-1) ?? { file: '', line: 0, boxes: [] };
  }

  inFrame<Result>(frame: Frame, run: () => Result): Result {
    this.frames.push(frame);
    try {
      return run();
    } finally {
      this.frames.pop();
    }
  }

  private describeLocals(): string {
    const { definition, boxes } = this.frame;
    const level = runtime.getTracebackLevel();
    if (boxes.length === 0 || !(level & runtime.FULL_TRACEBACK) || level & OMITS_LOCALS) return '';
    const lines = boxes.map(({ name, value }) => {
      const shown = value === undefined ? runtime.VOID.name : runtime.showQuoted(value);
      return `\t${(value === undefined ? runtime.VOID : runtime.typeOf(value)).name} ${name} = ${shown}\n`;
    });
    return `  Local variables for ${definition!.name}:\n${lines.join('')}`;
  }

  /** A handler sets off no other, unless it has an error, and one that fails is removed. */
  callHandler(name: HandlerName, operands: runtime.Value[]): void {
    const handler = this.handlers[name];
    if (!handler || this.running.has(name) || (name !== 'debug' && this.running.size > 0)) return;
    this.running.add(name);
    try {
      runtime.pushAll(operands);
      handler.invoke(operands.length, null);
    } catch (error) {
      delete this.handlers[name];
      throw error;
    } finally {
      this.running.delete(name);
    }
  }

  /** Tells the compile hooks of code that will call the handlers. */
  noteCompiled(code: Code): void {
    const { name, span, statementHooks, functionHooks } = code;
    const file = this.pathOf(span.file);
    if (statementHooks && this.handlers.bosCompile) {
      for (const line of statementLines(code)) this.callHandler('bosCompile', [file, line]);
    }
    if (functionHooks && name !== undefined) this.callHandler('bofCompile', [file, name]);
  }

  /** Shows a call, if it is of the traced function or inside that. */
  traced(name: string, count: number, isIntrinsic: boolean, call: () => void): void {
    const isInside =
      this.traceDepth > 0
        ? !isIntrinsic || this.traceLevel > 0
        : !isIntrinsic && name === this.tracedName;
    if (this.traceLevel === 0 || !isInside) return call();
    const indent = '  '.repeat(this.traceDepth++);
    const depth = runtime.stack.length - count;
    runtime.writeError(`${indent}>>${name} (${count} args)\n`);
    try {
      call();
    } finally {
      this.traceDepth--;
    }
    runtime.writeError(`${indent} <<${name} (returning ${runtime.stack.length - depth} values)\n`);
  }

  watching(definition: Code, entry: runtime.StackEntry): runtime.StackEntry {
    const { name, span, functionHooks } = definition;
    const file = this.pathOf(span.file);
    return (count, qualifiers) => {
      if (!this.isOn) return entry(count, qualifiers);
      const call = (): void => {
        if (!functionHooks) return entry(count, qualifiers);
        this.callHandler('bof', [name!, file]);
        try {
          entry(count, qualifiers);
        } finally {
          this.callHandler('eof', []);
        }
      };
      const frame = { definition, file, line: positionAt(span.file, span.start).line, boxes: [] };
      this.traced(name!, count, false, () => this.inFrame(frame, call));
    };
  }
}
