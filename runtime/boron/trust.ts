/**
 * How much of what the compiler saw still holds, in a program that evaluates text. It only ever falls.
 * Below both of these, the evaluator has assigned to one of the program's functions.
 */

/** No function is anywhere but where the compiled code may have put it. */
export const NOTHING_ADDED = 2;
/** Each global that the program gives only functions has one of those. */
export const NOTHING_REDEFINED = 1;
