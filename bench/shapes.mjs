/** Programs of any number of lines, in the shapes that strain a compiler. Each prints that number. */
import boron from './shapes/boron.mjs';
import scheme from './shapes/scheme.mjs';
import slang from './shapes/slang.mjs';

export const SHAPES = { ...scheme, ...slang, ...boron };
