/**
 * A collector does not close files while a script runs. So when many are open, the oldest give their
 * descriptors back until they are next used.
 */
import type * as system from './node.ts';
import { systemError, type OpenMode } from './records.ts';

type Calls = Pick<typeof system, 'openDescriptor' | 'closeDescriptor' | 'statusOf'>;

export interface Parking {
  readonly calls: Calls;
  /** The regular files that hold a descriptor, the oldest first. */
  held: ParkableFile[];
  readonly mostHeld: number;
}

export class ParkableFile {
  /** To open it again by, and to know it by. */
  origin: { path: string; inode: number } | undefined = undefined;

  constructor(
    private readonly parking: Parking,
    private own: number | undefined,
    readonly mode: OpenMode,
  ) {}

  get descriptor(): number {
    if (this.own !== undefined) return this.own;
    if (!this.isInPlace()) throw systemError('ESTALE');
    const { reads, writes, appends } = this.mode;
    this.own = this.parking.calls.openDescriptor(this.origin!.path, { reads, writes, appends }, 0);
    this.hold();
    return this.own;
  }

  /** For a regular file, whose reads and writes say where. The path is absolute. */
  allowParking(path: string, inode: number): void {
    if (inode === 0) return;
    this.origin = { path, inode };
    this.hold();
  }

  close(): void {
    const at = this.origin ? this.parking.held.lastIndexOf(this) : -1;
    if (at >= 0) this.parking.held.splice(at, 1);
    this.release();
  }

  private isInPlace(): boolean {
    try {
      return this.parking.calls.statusOf(this.origin!.path).ino === this.origin!.inode;
    } catch {
      return false;
    }
  }

  private hold(): void {
    const { held, mostHeld } = this.parking;
    if (held.push(this) <= mostHeld) return;
    for (const old of held.splice(0, mostHeld / 4)) if (old.isInPlace()) old.release();
  }

  private release(): void {
    const { own } = this;
    this.own = undefined;
    if (own !== undefined && own > 2) this.parking.calls.closeDescriptor(own);
  }
}
