/** An assigned variable that closures or saved frames share. */
export class Shared {
  constructor(public value: unknown) {}
}
