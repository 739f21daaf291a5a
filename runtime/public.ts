/** `cellc/runtime`: what an application may say to the programs that it imports. */
import type { HostOptions } from './host/options.ts';

export { plotsToPage, showPlots } from './host/plots.ts';
export type { HostOptions };

/** Gives compiled code its output sinks and, outside Node, its input and files. */
export function configureHost(options: HostOptions): void {
  (globalThis as { cellcHost?: HostOptions }).cellcHost = options;
}
