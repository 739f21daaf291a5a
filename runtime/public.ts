/** `cellc/runtime`: what an application may say to the programs that it imports. */
import { Simulator, type SimulatedBoard } from './host/boards/simulated.ts';
import type { HostOptions } from './host/options.ts';

export { plotsToPage, showPlots } from './host/plots.ts';
export { createArduinoBoard } from './host/boards/arduino.ts';
export type { Board } from './host/boards/board.ts';
export type { HostOptions, SimulatedBoard };

/** Gives compiled code its output sinks and, outside Node, its input and files. */
export function configureHost(options: HostOptions): void {
  (globalThis as { cellcHost?: HostOptions }).cellcHost = options;
}

/** A board for LambLisp programs that records what they do, and gives them scripted input. */
export function createSimulatedBoard(): SimulatedBoard {
  const start = performance.now();
  return new Simulator(() => Math.floor((performance.now() - start) * 1000));
}
