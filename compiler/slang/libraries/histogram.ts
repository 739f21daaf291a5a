import type { Library } from './library.ts';

export const histogram: Library = {
  runsOnEs5: true,
  declarations: {
    _histogram_module_version: 400,
    _histogram_module_version_string: { string: '0.4.0' },
    hist1d: 'lineHistogram(...any): array',
    hist2d: 'planeHistogram(...any): array',
    whist1d: 'weightedLineHistogram(...any): double[]',
    whist2d: 'weightedPlaneHistogram(...any): double[]',
    hist1d_rebin: 'pure rebinLine(...any): double[]',
    hist2d_rebin: 'pure rebinPlane(...any): double[]',
    hist_bsearch: 'pure findBins(...any): any',
  },
};
