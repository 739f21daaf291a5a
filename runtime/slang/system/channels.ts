/**
 * Open files, by number. Node can neither seek nor duplicate a descriptor, so the numbers and the
 * positions are kept here.
 */
import * as system from '#system';
import { state } from '../../core/state.ts';
import { systemError, type OpenMode, type Streams } from '../../host/system/records.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    channels?: (Channel | undefined)[];
  }
}

const FILE_KIND = 0o170000;
const REGULAR = 0o100000;
/** The usual limit is 1,024. */
const MOST_HELD = 900;
const HIGHEST_NUMBER = 0xfffff;

/** The regular files that hold a descriptor of the host's, the oldest first. */
let held: Channel[] = [];
/** No number beneath this is free. */
let lowestFree = 0;

export class Channel {
  position = 0;
  /** Reads and writes say where. */
  isPositioned = false;
  users = 0;
  /** To open it again by, and to know it by. */
  origin: { path: string; inode: number } | undefined = undefined;

  constructor(
    private own: number | undefined,
    readonly mode: OpenMode,
  ) {}

  get descriptor(): number {
    if (this.own !== undefined) return this.own;
    if (!this.isInPlace()) throw systemError('ESTALE');
    const { reads, writes, appends } = this.mode;
    this.own = system.openDescriptor(this.origin!.path, { reads, writes, appends }, 0);
    this.hold();
    return this.own;
  }

  private isInPlace(): boolean {
    try {
      return system.statusOf(this.origin!.path).ino === this.origin!.inode;
    } catch {
      return false;
    }
  }

  /**
   * slsh closes a file when its last reference goes, and a collector does not while a script runs. So
   * when many are open, the oldest give their descriptors back until they are next used.
   */
  hold(): void {
    if (held.push(this) <= MOST_HELD) return;
    for (const old of held.splice(0, MOST_HELD / 4)) {
      if (old.origin && old.isInPlace()) old.release();
    }
  }

  release(): void {
    const { own } = this;
    this.own = undefined;
    if (own !== undefined && own > 2) system.closeDescriptor(own);
  }

  read(count: number): string {
    if (!this.mode.reads) throw systemError('EBADF');
    const data = system.readDescriptor(
      this.descriptor,
      count,
      this.isPositioned ? this.position : null,
      !this.mode.neverWaits,
    );
    this.position += data.length;
    return data;
  }

  write(data: string): void {
    const { writes, appends } = this.mode;
    if (!writes) throw systemError('EBADF');
    system.writeDescriptor(
      this.descriptor,
      data,
      this.isPositioned && !appends ? this.position : null,
    );
    this.position = appends ? system.statusOf(this.descriptor).size : this.position + data.length;
  }

  /** From the start, the current position or the end. */
  seek(offset: number, whence: number): number {
    const { mode, size } = system.statusOf(this.descriptor);
    if ((mode & FILE_KIND) !== REGULAR) throw systemError('ESPIPE');
    const position = offset + [0, this.position, size][whence];
    if (!(position >= 0)) throw systemError('EINVAL');
    this.isPositioned ||= position !== this.position;
    return (this.position = position);
  }
}

function channels(): (Channel | undefined)[] {
  if (!state.channels) {
    state.channels = [];
    for (const number of [0, 1, 2]) {
      addChannel(new Channel(number, { reads: number === 0, writes: number > 0 }), number);
    }
  }
  return state.channels;
}

export const findChannel = (number: number): Channel | undefined => channels()[number];

export function channelAt(number: number): Channel {
  const channel = findChannel(number);
  if (!channel) throw systemError('EBADF');
  return channel;
}

export function closeChannel(number: number): void {
  const channel = channelAt(number);
  if (number === 1) state.stdout?.flush();
  if (number === 1 || number === 2) {
    state.writeRedirected = (to, data) => findChannel(to)?.write(data);
  }
  channels()[number] = undefined;
  lowestFree = Math.min(lowestFree, number);
  if (--channel.users > 0) return;
  held = channel.origin ? held.filter((each) => each !== channel) : held;
  channel.release();
}

/** Gives it the lowest number that is free, unless one is asked for. */
export function addChannel(channel: Channel, number?: number): number {
  const all = channels();
  while (all[lowestFree]) lowestFree++;
  number ??= lowestFree;
  if (number < 0 || number > HIGHEST_NUMBER) throw systemError('EBADF');
  channel.users++;
  if (all[number]) closeChannel(number);
  all[number] = channel;
  return number;
}

export function openChannel(path: string, mode: OpenMode, permissions = 0o666): number {
  const channel = new Channel(system.openDescriptor(path, mode, permissions), mode);
  const status = system.statusOf(channel.descriptor);
  if ((status.mode & FILE_KIND) === REGULAR) {
    channel.isPositioned = true;
    if (mode.appends && !mode.reads) channel.position = status.size;
    channel.origin = {
      path: path.charAt(0) === '/' ? path : system.workingDirectory() + '/' + path,
      inode: status.ino,
    };
    if (status.ino !== 0) channel.hold();
  }
  return addChannel(channel);
}

/** What a child process inherits, once all that was written has gone out. */
export function inheritedStreams(): Streams {
  state.stdout?.flush();
  return [0, 1, 2].map((number) => findChannel(number)?.descriptor ?? 'ignore');
}
