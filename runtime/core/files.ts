import { decodeText, openFile } from '#host';
import { BUFFER_SIZE, ByteReader, ByteWriter } from './byte-streams.ts';
import { state } from './state.ts';
import { TextReader, TextWriter } from './text-streams.ts';
import { endOfWholeCharacters } from './unicode.ts';

export interface OpenFile<Stream> {
  stream: Stream;
  close(): void;
}

declare module './state.ts' {
  interface ProgramState {
    /** The open files that may have something to write. */
    writers?: FileWriter[];
  }
}

type FileWriter = FileTextWriter | FileByteWriter;

/** Scripts often leave a file unclosed and read it back, so every look at a file comes after this. */
function flushFiles(): void {
  for (let writer; (writer = state.writers!.pop());) {
    writer.isListed = false;
    writer.flush();
  }
}

function list(writer: FileWriter): void {
  writer.isListed = true;
  (state.writers ??= []).push(writer);
  state.flushFiles = flushFiles;
}

class FileTextWriter extends TextWriter {
  isListed = false;

  override write(text: string): void {
    if (!this.isListed) list(this);
    super.write(text);
  }
}

class FileByteWriter extends ByteWriter {
  isListed = false;

  protected override reserve(count: number): void {
    if (!this.isListed) list(this);
    super.reserve(count);
  }
}

export function openForReading(path: string): OpenFile<ByteReader> {
  state.flushFiles?.();
  const file = openFile(path, false);
  const stream = new ByteReader(new Uint8Array(BUFFER_SIZE), 0, file.read);
  return { stream, close: file.close };
}

export function readWholeFile(path: string): Uint8Array {
  const { stream, close } = openForReading(path);
  const contents = new ByteWriter();
  try {
    for (let piece; (piece = stream.take(BUFFER_SIZE)).length > 0;) contents.write(piece);
  } finally {
    close();
  }
  return contents.bytes.subarray(0, contents.length);
}

export function readIfThere(path: string): Uint8Array | undefined {
  try {
    return readWholeFile(path);
  } catch {
    return undefined;
  }
}

function openForWriting<Writer extends TextWriter | ByteWriter>(
  path: string,
  makeWriter: (sink: (data: string | Uint8Array) => void) => Writer,
): OpenFile<Writer> {
  state.flushFiles?.();
  const file = openFile(path, true);
  const stream = makeWriter(file.write);
  const close = (): void => {
    try {
      stream.flush();
    } finally {
      file.close();
    }
  };
  return { stream, close };
}

export function openForText(path: string): OpenFile<TextWriter> {
  return openForWriting(path, (sink) => new FileTextWriter(sink, BUFFER_SIZE));
}

export function openForBytes(path: string): OpenFile<ByteWriter> {
  return openForWriting(path, (sink) => new FileByteWriter(sink));
}

/** Reads UTF-8, without a leading byte-order mark. */
export function decodingReader(input: ByteReader): TextReader {
  let atStart = true;
  const next = (): string => {
    let end = endOfWholeCharacters(input.bytes, input.position, input.end);
    while (end === input.position) {
      if (!input.extend()) {
        end = input.end;
        break;
      }
      end = endOfWholeCharacters(input.bytes, input.position, input.end);
    }
    const text = decodeText(input.bytes, input.position, end);
    input.position = end;
    const hasMark = atStart && text.charCodeAt(0) === 0xfeff;
    atStart = false;
    return hasMark ? text.slice(1) || next() : text;
  };
  return new TextReader('', next);
}
