/** What the page and its two workers say to each other. */
import type { Diagnostic } from 'cellc';
import type { Program } from './program.ts';
import type { Piece } from './scrollback.ts';

export type Files = Map<string, Blob>;

export interface Pin {
  number: number;
  /** What the program has last used it as. */
  role: 'output' | 'duty' | 'tone' | 'input' | 'analog';
  value: number;
}

export interface Outcome {
  milliseconds: number;
  exitStatus?: number;
  /** The message and the traceback, if it failed. */
  report?: string;
  diagnostic?: Diagnostic;
}

/** The first is always `open`. */
export type RunnerRequest =
  | { kind: 'open'; program: Program; files: Files }
  | { kind: 'run' }
  | { kind: 'line'; text: string }
  | { kind: 'complete'; text: string }
  | { kind: 'file'; name: string; contents: Blob | undefined }
  | { kind: 'pin'; number: number; value: number }
  | { kind: 'stop' };

export type RunnerReply =
  | { kind: 'output'; pieces: Piece[]; isCut: boolean }
  | { kind: 'pins'; pins: Pin[] }
  | { kind: 'written'; files: Files }
  /** The program has started its control loop, and the worker listens between cycles. */
  | { kind: 'looping' }
  | { kind: 'ran'; outcome: Outcome }
  | { kind: 'evaluated'; outcome: Outcome }
  | { kind: 'incomplete'; text: string }
  | { kind: 'completions'; text: string; names: string[]; start: string };

/** Its reply is a `Listing`. */
export interface CompilerRequest {
  kind: 'compile';
  program: Program;
  files: Files;
}
