/** What a call from the host sets in the trampoline, and what it puts back if it is cut short. */
import { STACK_FUEL } from '#host';
import type { RunningCompiler } from '../../compiler/scheme/index.ts';
import { DEFAULT_LIMITS } from '../../compiler/source/limits.ts';
import { frames } from '../../runtime/core/frames.ts';
import { state } from '../../runtime/core/state.ts';
import { control, limits } from '../../runtime/core/trampoline.ts';
import type { Limits } from '../../runtime/host/gated/limits.ts';
import { bindingsOf } from '../../runtime/scheme/javascript/operations.ts';

/** Calls are counted only as the stack unwinds, so a small limit needs a small stack. A call takes more than this. */
const SLOTS_PER_CALL = 8;

export function checkpoint(
  compiler: RunningCompiler,
  { depth }: Limits,
): (wasCut: boolean) => void {
  const { frames: mostFrames, fuel } = limits;
  const { base, top, linked } = frames;
  const { activation } = control;
  const { handler, wind, inputPort, outputPort, errorPort } = state;
  const resetCompiler = compiler.checkpoint();
  limits.frames = depth ?? DEFAULT_LIMITS.frames;
  limits.fuel = Math.min(limits.frames * SLOTS_PER_CALL, STACK_FUEL);
  return (wasCut) => {
    limits.frames = mostFrames;
    limits.fuel = fuel;
    if (!wasCut) return;
    frames.stack.length = top;
    Object.assign(frames, { base, top, linked });
    control.activation = activation;
    for (const binding of bindingsOf(state.wind)) binding.after(0);
    Object.assign(state, { handler, wind, inputPort, outputPort, errorPort });
    resetCompiler();
  };
}
