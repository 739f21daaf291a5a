import { addFinalizer, release, type Finalizer } from '../../core/finalizers.ts';
import { PORT } from '../kinds.ts';
import type { Type, Value } from '../values.ts';

/** What is behind a port. It must not refer to the port, or that is never collected. */
export interface Device {
  /** Up to `size` bytes, or a whole value; null at the end. */
  read(size: number | undefined): Uint8Array | Value;
  write(value: Value): void;
  seek?(offset: number, from: 'head' | 'tail' | 'here'): void;
  /** Whether `read` would give something at once. The default is true. */
  isReady?(): boolean;
  close(): void;
  /** Follows a `close` that the program asked for. */
  join?(): void;
}

export class Port {
  readonly type: Type<Port> = portType;
  readonly finalizer: Finalizer;

  constructor(readonly device: Device) {
    this.finalizer = addFinalizer(this, device.close.bind(device));
  }
}

export const isOpen = (port: Port): boolean => port.finalizer.action !== null;

/** The function `make` opens one. */
export const portType: Type<Port> = {
  name: 'port!',
  id: PORT,
  toData: () => '~port!~',
  destroy: (port) => {
    release(port.finalizer);
    port.device.join?.();
  },
};
