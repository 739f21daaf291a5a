/**
 * Compiled programs in the cache. An entry holds a copy of every file that the compiler read, and serves only while they
 * are the same byte for byte. So an edit replaces the program's entry, and does not add one.
 */
import { crc32 } from 'node:zlib';
import type { CompileOptions, InternalOptions } from '../../compiler/options.ts';
import type { Contents } from '../../compiler/source/decoding.ts';
import type { Diagnostic } from '../../compiler/source/diagnostics.ts';
import { areUnchanged, type Inputs, type Reader } from '../../plugin/inputs.ts';
import type { PositionTable } from '../../runtime/core/traceback.ts';
import { MOST_BYTES, type CacheFolder } from './folder.ts';

/** All that a run needs of a compilation. */
export interface CompiledProgram {
  code: string;
  /** It means the same in the body of a function as in a module. */
  isEnclosable: boolean;
  warnings: Diagnostic[];
  /** Each JavaScript module that it imports, with an error at that place, which lacks only its message. */
  imports: [specifier: string, place: Diagnostic][];
  places(): Places;
  /** V8's code for it, from an earlier run. */
  engineCode?: Buffer | undefined;
}

/** What tracebacks are made from. */
export interface Places {
  positions: PositionTable;
  sources: [file: string, text: string][];
}

interface Header extends Pick<CompiledProgram, 'isEnclosable' | 'warnings' | 'imports'> {
  inputs: [path: string, isFound: boolean][];
}

const NOTHING = Buffer.alloc(0);
const jsonOf = (value: unknown): Buffer => Buffer.from(JSON.stringify(value));

/** What the compiler learns through a function has to be recorded, as `readFile`'s answers are. */
function refusingFunctions(name: string, value: unknown): unknown {
  if (typeof value === 'function') throw new Error(`the option ${name} cannot be part of a key`);
  return value;
}

export class ProgramEntry {
  readonly key: string;
  private readonly source: Buffer;
  /** The header, the code, the places, the source and each input. V8's code goes before them. */
  private parts: Uint8Array[] | undefined;

  /** Programs that are not files all have the same name, so their text tells them apart. */
  constructor(
    private readonly folder: CacheFolder,
    compiler: string,
    options: CompileOptions & InternalOptions,
    contents: Contents,
    isFile: boolean,
  ) {
    this.source = typeof contents === 'string' ? jsonOf(contents) : Buffer.from(contents);
    const text = isFile ? undefined : crc32(this.source);
    this.key = JSON.stringify(['program', compiler, options, text], refusingFunctions);
  }

  load(read: Reader): CompiledProgram | undefined {
    const [engineCode, ...parts] = this.folder.read(this.key) ?? [];
    const [header, code, places, source, ...copies] = parts;
    if (!source?.equals(this.source)) return undefined;
    const { inputs, ...program } = JSON.parse(String(header)) as Header;
    const recorded: Inputs = new Map(
      inputs.map(([path, isFound], at) => [path, isFound ? copies[at] : undefined]),
    );
    if (!areUnchanged(recorded, read)) return undefined;
    this.parts = parts;
    return {
      ...program,
      code: String(code),
      places: () => JSON.parse(String(places)),
      engineCode: engineCode.length > 0 ? engineCode : undefined,
    };
  }

  /** This comes before the program runs, since a signal may be what ends it. */
  save({ code, places, isEnclosable, warnings, imports }: CompiledProgram, inputs: Inputs): void {
    const copies = [this.source, ...[...inputs.values()].map((contents) => contents ?? NOTHING)];
    if (copies.reduce((size, { length }) => size + length, code.length) > MOST_BYTES) return;
    const header: Header = {
      isEnclosable,
      warnings,
      imports,
      inputs: [...inputs].map(([path, contents]) => [path, contents !== undefined]),
    };
    this.folder.write(this.key, () => {
      this.parts = [jsonOf(header), Buffer.from(code), jsonOf(places()), ...copies];
      return [NOTHING, ...this.parts];
    });
  }

  /** At the end of the run. It does nothing unless the program was loaded or saved. */
  addEngineCode(make: () => Buffer): void {
    const { parts } = this;
    if (parts) this.folder.atExit(() => this.folder.write(this.key, () => [make(), ...parts]));
  }
}
