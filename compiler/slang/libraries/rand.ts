import type { Library } from './library.ts';

export const rand: Library = {
  declarations: {
    Rand_Type: { dataType: 'RANDOM' },
    rand_new: 'newGenerator(any?): any',
    srand: 'seedGenerator(any, any?): void',
    rand: 'randomWords(...any): any',
    rand_uniform: 'randomUniform(...any): any',
    rand_uniform_pos: 'randomPositive(...any): any',
    rand_flat: 'randomFlat(...any): any',
    rand_int: 'randomIntegers(...any): any',
    rand_gauss: 'randomNormal(...any): any',
    rand_exp: 'randomExponential(...any): any',
    rand_cauchy: 'randomCauchy(...any): any',
    rand_gamma: 'randomGamma(...any): any',
    rand_chisq: 'randomChiSquare(...any): any',
    rand_fdist: 'randomFisher(...any): any',
    rand_tdist: 'randomStudent(...any): any',
    rand_beta: 'randomBeta(...any): any',
    rand_poisson: 'randomPoisson(...any): any',
    rand_binomial: 'randomBinomial(...any): any',
    rand_geometric: 'randomGeometric(...any): any',
    rand_permutation: 'randomPermutation(...any): int[]',
    rand_sample: 'randomSample(...any): stack',
  },
  shortForms: {
    rand_uniform: 'nextUniform(): double',
    rand_uniform_pos: 'nextPositive(): double',
    rand_gauss: 'nextNormal(double): double',
  },
};
