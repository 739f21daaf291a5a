/** Where the plots of ChIPS go. */
import { state } from '../../core/state.ts';
import { hostOptions } from '../../host/options.ts';
import { plotsInPage, plotsToPage, type PlotOptions } from '../../host/plots.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    pagePlots?: PlotOptions;
  }
}

declare const WorkerGlobalScope: unknown;

export interface PlotHooks extends Partial<PlotOptions> {
  /** There is no screen, and nothing else takes the plots. */
  isFile?: boolean;
}

export function plotHooks(): PlotHooks {
  const { plot, pick } = hostOptions();
  // An embedded environment reaches only what it is given.
  if (plot || state.host) return { plot, pick };
  if (typeof document === 'object') state.pagePlots ??= plotsInPage();
  else if (typeof WorkerGlobalScope === 'function') state.pagePlots ??= plotsToPage();
  else return { pick, isFile: true };
  return { plot: state.pagePlots.plot, pick: pick ?? state.pagePlots.pick };
}
