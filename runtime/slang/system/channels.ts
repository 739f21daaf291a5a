/**
 * Open files, by number. Node can neither seek nor duplicate a descriptor, so the numbers and the
 * positions are kept here.
 */
import * as system from '#system';
import { state } from '../../core/state.ts';
import { ParkableFile, type Parking } from '../../host/system/parking.ts';
import {
  FILE_KIND,
  REGULAR_FILE,
  systemError,
  type OpenMode,
  type Streams,
} from '../../host/system/records.ts';
import { detachOutput } from '../output.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    channels?: (Channel | undefined)[];
    /** No number beneath this is free. */
    lowestFree?: number;
    parking?: Parking;
  }
}

/** The usual limit is 1,024. */
const MOST_HELD = 900;
const HIGHEST_NUMBER = 0xfffff;

function parking(): Parking {
  const calls = {
    openDescriptor: system.openDescriptor,
    closeDescriptor: system.closeDescriptor,
    statusOf: system.statusOf,
  };
  return (state.parking ??= { calls, held: [], mostHeld: MOST_HELD });
}

export class Channel extends ParkableFile {
  position = 0;
  /** Reads and writes say where. */
  isPositioned = false;
  users = 0;

  constructor(descriptor: number, mode: OpenMode) {
    super(parking(), descriptor, mode);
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
    let size = 0;
    // Only a regular file is ever positioned.
    if (!this.isPositioned || whence === 2) {
      const status = system.statusOf(this.descriptor);
      if ((status.mode & FILE_KIND) !== REGULAR_FILE) throw systemError('ESPIPE');
      size = status.size;
    }
    const position = offset + [0, this.position, size][whence];
    if (!(position >= 0)) throw systemError('EINVAL');
    this.isPositioned ||= position !== this.position;
    return (this.position = position);
  }
}

function channels(): (Channel | undefined)[] {
  if (!state.channels) {
    state.channels = [];
    state.lowestFree = 0;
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
  if (number === 1) detachOutput();
  if (number === 1 || number === 2) {
    state.writeRedirected = (to, data) => findChannel(to)?.write(data);
  }
  channels()[number] = undefined;
  state.lowestFree = Math.min(state.lowestFree!, number);
  if (--channel.users === 0) channel.close();
}

/** Gives it the lowest number that is free, unless one is asked for. */
export function addChannel(channel: Channel, number?: number): number {
  const all = channels();
  while (all[state.lowestFree!]) state.lowestFree!++;
  number ??= state.lowestFree!;
  if (number < 0 || number > HIGHEST_NUMBER) throw systemError('EBADF');
  channel.users++;
  if (all[number]) closeChannel(number);
  all[number] = channel;
  return number;
}

export function openChannel(path: string, mode: OpenMode, permissions = 0o666): number {
  if (mode.writes) state.mayHaveChangedFiles = true;
  const channel = new Channel(system.openDescriptor(path, mode, permissions), mode);
  const status = system.statusOf(channel.descriptor);
  if ((status.mode & FILE_KIND) === REGULAR_FILE) {
    channel.isPositioned = true;
    if (mode.appends && !mode.reads) channel.position = status.size;
    const absolute = path.charAt(0) === '/' ? path : system.workingDirectory() + '/' + path;
    channel.allowParking(absolute, status.ino);
  }
  return addChannel(channel);
}

/** What a child process inherits, once all that was written has gone out. */
export function inheritedStreams(): Streams {
  state.mayHaveChangedFiles = true;
  state.stdout?.flush();
  return [0, 1, 2].map((number) => findChannel(number)?.descriptor ?? 'ignore');
}
