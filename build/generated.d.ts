/** Modules that the build makes. */

declare module '#version' {
  const version: string;
  export default version;
}

declare module '#build' {
  /** A digest of all that the package was built from. */
  const build: string;
  export default build;
}

declare module '#standard-library' {
  const images: import('../compiler/scheme/analysis/libraries/images.ts').StandardLibrary;
  export default images;
}

declare module '#compiled-library' {}

declare module '#scheme-runtime' {
  /** All that compiled Scheme may import, by name: the runtime, and the standard library over it. */
  const everything: object;
  export default everything;
}

declare module '#boron-thread' {
  const program: string;
  export default program;
}
