/**
 * What one program compiles as it runs. The front end works every time, since it depends on the state of the program and
 * changes that state. The back end's text is kept by a digest of the IR, and V8's code by a digest of that text.
 */
import { Script } from 'node:vm';
import type { BackEndOptions, CodeStore, LoweredCode } from '../../compiler/backend.ts';
import type { GeneratedText, Mark } from '../../compiler/emit/generator.ts';
import type { Origin } from '../../compiler/ir/nodes.ts';
import { fingerprintOf } from './fingerprint.ts';
import type { CacheFolder } from './folder.ts';

/** A program may make new code without end. Past so many pieces or characters, the store stands aside. */
const MOST_PIECES = 8000;
const MOST_CODE = 3_000_000;
/** What this run did not reach is kept for others, up to so many bytes. */
const MOST_UNUSED = 2_000_000;
const NO_ORIGIN = -1;

type Linker = ReturnType<CodeStore['functionOf']>;

function digestOf(text: string): string {
  const { hash } = process.getBuiltinModule('node:crypto');
  // In UTF-8, every lone surrogate would be the same character.
  return hash('sha256', /\p{Surrogate}/u.test(text) ? JSON.stringify(text) : text, 'base64');
}

/** Undefined if the back end has made an origin of its own. */
function encodeText(
  { code, marks }: GeneratedText,
  origins: Map<Origin, number>,
): Buffer | undefined {
  if (marks.some(({ origin }) => origin && !origins.has(origin))) return undefined;
  const places = marks.map(({ line, column, origin }) => [
    line,
    column,
    origin ? origins.get(origin) : NO_ORIGIN,
  ]);
  return Buffer.from(`${JSON.stringify(code)}\n${JSON.stringify(places)}`);
}

/** Only a traceback needs the marks. */
function decodeText(data: Buffer, origins: Origin[]): GeneratedText {
  const end = data.indexOf('\n');
  return {
    code: JSON.parse(data.toString('utf8', 0, end)),
    get marks(): Mark[] {
      const places = JSON.parse(data.toString('utf8', end)) as number[][];
      return places.map(([line, column, at]) => ({ line, column, origin: origins[at] }));
    },
  };
}

export class ReachedCode implements CodeStore {
  private readonly earlier = new Map<string, Buffer>();
  /** V8's code is asked for last, when it has the functions that were called. */
  private readonly used = new Map<string, Buffer | Script>();
  private hasNews = false;
  private pieces = 0;
  private size = 0;

  constructor(
    private readonly folder: CacheFolder,
    private readonly key: string,
  ) {
    folder.atExit(() => this.save());
    const [digests, ...values] = folder.read(key) ?? [];
    if (digests) {
      String(digests)
        .split(' ')
        .forEach((digest, at) => this.earlier.set(digest, values[at]));
    }
  }

  private get isFull(): boolean {
    return this.pieces >= MOST_PIECES || this.size >= MOST_CODE;
  }

  private keep(digest: string, value: Buffer | Script): void {
    this.hasNews ||= value !== this.earlier.get(digest);
    this.used.set(digest, value);
  }

  textOf(
    { module, convention }: LoweredCode,
    options: BackEndOptions,
    generate: () => GeneratedText,
  ): GeneratedText {
    // Metering depends on more of a convention than its name.
    if (this.isFull || options.metering) return generate();
    const { text, origins } = fingerprintOf(module);
    const digest = digestOf(`${convention.name} ${JSON.stringify(options)} ${text}`);
    const known = (this.used.get(digest) as Buffer | undefined) ?? this.earlier.get(digest);
    const generated = known ? decodeText(known, [...origins.keys()]) : generate();
    const data = known ?? encodeText(generated, origins);
    if (data) this.keep(digest, data);
    return generated;
  }

  functionOf(parameters: string, body: string): Linker {
    if (this.isFull) return new Function(parameters, body) as Linker;
    // The same lines as `new Function` makes, which the positions count on.
    const source = `(function anonymous(${parameters}\n) {\n${body}\n})`;
    const digest = digestOf(source);
    const known = this.used.get(digest);
    if (known instanceof Script) return known.runInThisContext();
    const cachedData = this.earlier.get(digest);
    const script = new Script(source, { cachedData });
    this.keep(digest, cachedData && !script.cachedDataRejected ? cachedData : script);
    if (!known) {
      this.pieces++;
      this.size += source.length;
    }
    return script.runInThisContext();
  }

  private save(): void {
    if (!this.hasNews) return;
    this.folder.write(this.key, () => {
      const kept = new Map<string, Buffer>();
      for (const [digest, value] of this.used) {
        kept.set(digest, value instanceof Script ? value.createCachedData() : value);
      }
      let unused = 0;
      for (const [digest, value] of this.earlier) {
        if (!kept.has(digest) && (unused += value.length) <= MOST_UNUSED) kept.set(digest, value);
      }
      return [Buffer.from([...kept.keys()].join(' ')), ...kept.values()];
    });
  }
}
