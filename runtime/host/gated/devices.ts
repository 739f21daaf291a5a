/** Ports that a host defines. To every language they are files, with paths such as `log:errors`. */
import { bytesOfString, encodeUtf8, stringOfBytes } from '../../core/unicode.ts';
import { madeUpStatus, systemError, type FileStatus, type OpenMode } from '../system/records.ts';

export interface Connection {
  /** Some bytes or text. More than `size` bytes are kept for later. Nothing, or none, is the end. */
  read?(size: number): Uint8Array | string | null | undefined;
  write?(bytes: Uint8Array): void;
  /** From the start. Without it the port is a stream. */
  seek?(position: number): void;
  /** For seeking from the end. */
  size?(): number;
  /** Called exactly once. */
  close?(): void;
}

export interface Device {
  /** `address` is what follows `name:` or `name://`. */
  open(address: string, mode: { reads: boolean; writes: boolean; appends: boolean }): Connection;
}

/** What a device throws is an error of input or output, unless it has a code such as `ENOENT`. */
function onDevice<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    const { code, fatal, message = String(thrown) } = Object(thrown);
    throw fatal ? thrown : systemError(typeof code === 'string' ? code : 'EIO', message);
  }
}

export class DeviceFile {
  private readonly connection: Connection;
  private position = 0;
  private unread = '';

  constructor(device: Device, address: string, { reads, writes, appends = false }: OpenMode) {
    this.connection = onDevice(() => device.open(address, { reads, writes, appends }));
  }

  private moveTo(position: number | null): void {
    if (position === null || position === this.position) return;
    onDevice(() => this.connection.seek!(position));
    [this.position, this.unread] = [position, ''];
  }

  read(count: number, position: number | null): string {
    if (!this.connection.read) throw systemError('EBADF', 'the port cannot be read');
    this.moveTo(position);
    if (!this.unread) {
      const data = onDevice(() => this.connection.read!(count)) ?? '';
      this.unread = stringOfBytes(typeof data === 'string' ? encodeUtf8(data) : data);
    }
    const piece = this.unread.slice(0, count);
    this.unread = this.unread.slice(count);
    this.position += piece.length;
    return piece;
  }

  write(data: string, position: number | null): void {
    if (!this.connection.write) throw systemError('EBADF', 'the port cannot be written');
    if (position !== null) {
      // The device is ahead by what it has given and the script has not read.
      this.position += this.unread.length;
      this.unread = '';
    }
    this.moveTo(position);
    onDevice(() => this.connection.write!(bytesOfString(data)));
    this.position += data.length;
  }

  status(): FileStatus {
    const { connection } = this;
    return madeUpStatus(!!connection.seek, onDevice(() => connection.size?.()) ?? 0);
  }

  close(): void {
    onDevice(() => this.connection.close?.());
  }
}
