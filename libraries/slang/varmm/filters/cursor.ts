import { badRequest, quoted } from '../faults.ts';

const DEEPEST = 100;

/** A place in the text of a filter. Blanks between its parts do not count. */
export class Cursor {
  private at = 0;

  constructor(
    private readonly text: string,
    private depth = 0,
  ) {}

  get isAtEnd(): boolean {
    return this.sees(/$/y);
  }

  /** The pattern must be sticky. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    while (/\s/.test(this.text.charAt(this.at))) this.at++;
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text) ?? undefined;
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  sees(pattern: RegExp): boolean {
    const { at } = this;
    const found = this.take(pattern);
    this.at = at;
    return found !== undefined;
  }

  expect(pattern: RegExp, what: string): RegExpExecArray {
    return this.take(pattern) ?? this.fail(what);
  }

  fail(expected: string): never {
    const rest = this.text.slice(this.at).trim();
    return badRequest(`expected ${expected} at ${rest ? quoted(rest) : 'the end'}`);
  }

  nested<Result>(parse: () => Result): Result {
    if (++this.depth > DEEPEST) badRequest(`filters may be nested ${DEEPEST} deep`);
    const result = parse();
    this.depth--;
    return result;
  }

  /** For the text of a file that this one names. */
  within(text: string): Cursor {
    return this.nested(() => new Cursor(text, this.depth));
  }
}
