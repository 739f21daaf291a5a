import { state } from '../core/state.ts';
import type { Board } from './boards/board.ts';

/** What the program around a compiled one may give it. It goes in `globalThis.cellcHost`. */
export interface HostOptions {
  /** Receives standard output, in pieces of any size. */
  stdout?: (text: string) => void;
  /** Receives standard error. */
  stderr?: (text: string) => void;
  /** All of standard input. Not for Node, which has its own. */
  stdin?: string | Uint8Array;
  /** The file system, by path; files that are written appear here. Not for Node. */
  files?: Record<string, string | Uint8Array>;
  /** What `command-line` gives. Not for Node. */
  commandLine?: string[];
  /** LambLisp's pins and clock. The default is `arduino` if there is a global `digitalWrite`. */
  board?: Board | 'simulated' | 'arduino';
  /** Is handed each cycle of a LambLisp program's loop, to run when it chooses. */
  nextCycle?: (run: () => void) => void;
  /** Receives the whole plot, as the text of an SVG file, each time that ChIPS redraws it. */
  plot?: (svg: string) => void;
  /**
   * Answers `chips_pickpoints`, which still wants `remaining` points: with a click, with null to stop,
   * or with the reason that there can be none.
   */
  pick?: (remaining: number) => Click | null | string;
}

/** A place on the latest plot, in the units of its `viewBox`. */
export interface Click {
  x: number;
  y: number;
}

declare module '../core/state.ts' {
  interface ProgramState {
    /** An embedded environment has options of its own. */
    host?: HostOptions;
  }
}

declare const cellcHost: HostOptions | undefined;

/** Every bundle has its own copy of the runtime, and a global is what they all can see. */
export function hostOptions(): HostOptions {
  return state.host ?? (typeof cellcHost === 'object' ? cellcHost : {});
}
