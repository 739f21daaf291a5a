/** The extensions of source files, in any case. */
export const SOURCE_EXTENSION = /\.(scm|sld|ss|sls)$/i;
