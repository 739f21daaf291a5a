/** Modules that `rollup.config.mjs` makes. */

declare module '#version' {
  const version: string;
  export default version;
}

declare module '#standard-library' {
  const images: import('../compiler/scheme/images.ts').StandardLibrary;
  export default images;
}

declare module '#compiled-library' {}

declare module '#boron-thread' {
  const program: string;
  export default program;
}
