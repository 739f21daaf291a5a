/** An open file, as every host gives it. Errors are thrown with a message fit for the user. */
export interface HostFile {
  /** Puts bytes at the start of `into` and gives their number: 0 at the end. */
  read(into: Uint8Array): number;
  write(data: string | Uint8Array): void;
  close(): void;
}
