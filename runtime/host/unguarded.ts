/** What `gated/host.ts` checks. An ordinary program may do anything, and these drop out of its bundle. */

/** The script is about to reach for JavaScript that nobody has handed to it. */
export function checkJavaScript(_resource: string): void {}

/** It is about to use a property of a value that has been handed to it. */
export function checkProperty(_target: unknown, _name: PropertyKey): void {}

/** Whether the host has defined a port of this name. */
export function hasDevice(_name: string): boolean {
  return false;
}
