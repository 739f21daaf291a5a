import { StringTable } from '#builtins';

const MOST_REMEMBERED = 1000;

/** For formats and patterns that are not constants. Mark each call as pure. */
export function remembering<Result>(compile: (text: string) => Result): (text: string) => Result {
  let known: StringTable<Result> | undefined;
  return (text) => {
    if (!known || known.size > MOST_REMEMBERED) known = new StringTable();
    let result = known.get(text);
    if (result === undefined) known.set(text, (result = compile(text)));
    return result;
  };
}
