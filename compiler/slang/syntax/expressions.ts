/** Parses expressions. The levels of precedence are those that slsh 2.3.3 shows when it is run. */
import { startsLine } from './layout.ts';
import type { Expression, Field, Name } from './tree.ts';
import type { Tokens } from './tokens.ts';

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];
const ASSIGNMENTS = ['=', '+=', '-=', '*=', '/=', '&=', '|='];

/** From the loosest. Unary operators come next, and then `^`. */
const LEVELS = [
  ['or', '||'],
  ['and', '&&'],
  ['|'],
  ['xor'],
  ['&'],
  COMPARISONS,
  ['shl', 'shr', '<<', '>>'],
  ['+', '-'],
  ['*', '/', 'mod', '#'],
];

const LEVEL_OF = new Map(
  LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level] as const)),
);

const STEPS = ['++', '--'];
const UNARY = ['-', '+', '~', 'not', 'case'];
const SHORT_CIRCUITS = ['andelse', 'orelse'];
const OPENERS = ['[', '{', 'struct', '@', '&', '__tmp', 'pop', 'exch'];
/** A call may yet turn out to be `@(f (x))`; the resolver decides. */
const PLACES = ['name', 'index', 'field', 'dereference', 'call', 'omitted'];

const levelOf = (tokens: Tokens): number => LEVEL_OF.get(tokens.peek().text) ?? -1;

export class ExpressionParser {
  constructor(private readonly tokens: Tokens) {}

  private checkPlace(target: Expression, verb = 'assigned to'): Expression {
    if (target.kind === 'group') target.items.forEach((item) => this.checkPlace(item, verb));
    else if (!PLACES.includes(target.kind)) {
      this.tokens.complain(`this cannot be ${verb}`, target.span);
    }
    return target;
  }

  /** Expressions and assignments with commas between them. A leading comma omits one. */
  list(): Expression[] {
    const { tokens } = this;
    const items: Expression[] = [];
    do items.push(tokens.at(',') ? this.omitted() : this.assignment());
    while (tokens.accept(','));
    return items;
  }

  /** `( … )`, in which any item may be omitted. */
  parenthesized(): Expression[] {
    this.tokens.expect('(');
    const items = this.omissible(() => this.assignment(), [')']);
    this.tokens.close(')');
    return items;
  }

  private omitted(): Expression {
    const { span } = this.tokens.peek();
    return { kind: 'omitted', span: { ...span, end: span.start } };
  }

  private omissible(item: () => Expression, closers: string[]): Expression[] {
    const { tokens } = this;
    const items: Expression[] = [];
    if (tokens.atAny(closers)) return items;
    do items.push(tokens.at(',') || tokens.atAny(closers) ? this.omitted() : item());
    while (tokens.accept(','));
    return items;
  }

  assignable(): Expression {
    return this.checkPlace(this.expression());
  }

  private assignment(): Expression {
    const { tokens } = this;
    const first = tokens.peek();
    const prefix = tokens.acceptAny(STEPS);
    const target = this.expression();
    const operator = prefix ?? tokens.acceptAny(ASSIGNMENTS) ?? tokens.acceptAny(STEPS);
    if (!operator) return target;
    this.checkPlace(target);
    const value = ASSIGNMENTS.includes(operator) ? this.expression() : undefined;
    return { kind: 'assignment', operator, target, value, span: tokens.since(first) };
  }

  expression(): Expression {
    return this.tokens.nested(() =>
      this.tokens.atAny(SHORT_CIRCUITS) ? this.shortCircuit() : this.conditional(),
    );
  }

  private shortCircuit(): Expression {
    const { tokens } = this;
    const first = tokens.take();
    const operands: Expression[][] = [];
    do {
      tokens.expect('{');
      operands.push(this.list());
      tokens.close('}');
    } while (tokens.at('{'));
    return { kind: first.text as 'andelse' | 'orelse', operands, span: tokens.since(first) };
  }

  private conditional(): Expression {
    const { tokens } = this;
    const clauses: { test: Expression; value: Expression }[] = [];
    let otherwise = this.binary(0);
    while (tokens.accept('?')) {
      clauses.push({ test: otherwise, value: this.expression() });
      tokens.expect(':');
      otherwise = tokens.atAny(SHORT_CIRCUITS) ? this.shortCircuit() : this.binary(0);
    }
    return clauses.length === 0
      ? otherwise
      : { kind: 'conditional', clauses, otherwise, span: tokens.since(clauses[0].test) };
  }

  private binary(loosest: number): Expression {
    const { tokens } = this;
    let left = this.unary();
    for (let level = levelOf(tokens); level >= loosest; level = levelOf(tokens)) {
      if (LEVELS[level] === COMPARISONS) {
        const [operators, operands] = [[] as string[], [left]];
        while (tokens.atAny(COMPARISONS)) {
          operators.push(tokens.take().text);
          operands.push(this.binary(level + 1));
        }
        left = { kind: 'comparison', operators, operands, span: tokens.since(left) };
      } else {
        const operator = tokens.take().text;
        const right = this.binary(level + 1);
        left = { kind: 'binary', operator, left, right, span: tokens.since(left) };
      }
    }
    return left;
  }

  private unary(): Expression {
    const { tokens } = this;
    const first = tokens.peek();
    const operator = tokens.acceptAny(UNARY);
    if (operator) {
      const operand = tokens.nested(() => this.unary());
      return { kind: 'unary', operator, operand, span: tokens.since(first) };
    }
    const left = this.postfix();
    if (!tokens.accept('^')) return left;
    const right = tokens.nested(() => this.unary());
    return { kind: 'binary', operator: '^', left, right, span: tokens.since(left) };
  }

  /** With `stopsAtCall`, for the operand of `@`: `@f (x)` calls what `f` refers to. */
  private postfix(stopsAtCall = false): Expression {
    const { tokens } = this;
    let target = this.primary();
    while (target.kind !== 'string' || target.type === 'BString' || target.expands) {
      if (tokens.accept('.')) {
        const name = this.fieldName();
        target = { kind: 'field', target, name, span: tokens.since(target) };
      } else if (tokens.accept('[')) {
        const indices = tokens.separated(() => this.index(), ']');
        tokens.close(']');
        target = { kind: 'index', target, indices, span: tokens.since(target) };
      } else if (tokens.at('(') && !stopsAtCall) {
        target = this.call(target);
      } else {
        break;
      }
    }
    return target;
  }

  private index(): Expression {
    const { span } = this.tokens.peek();
    return this.tokens.accept('*') ? { kind: 'range', span } : this.expression();
  }

  private call(callee: Expression): Expression {
    const { tokens } = this;
    if (callee.kind === 'integer' || callee.kind === 'real') {
      tokens.complain('a number cannot be called', callee.span, 'is an operator missing after it?');
    }
    tokens.expect('(');
    const operands = this.omissible(() => this.expression(), [')', ';']);
    let qualifiers: Field[] | Expression = [];
    // In `f (x;` and a new line, it is the `)` that is missing.
    const isCutShort = tokens.recovery && tokens.at(';') && !tokens.findCloser(')');
    if (!isCutShort && tokens.accept(';')) {
      if (!tokens.accept(';')) qualifiers = this.fields(')');
      else if (!tokens.at(')')) qualifiers = this.expression();
    }
    tokens.close(')');
    return { kind: 'call', callee, operands, qualifiers, span: tokens.since(callee) };
  }

  /** Empty after a fault. */
  fieldName(): string {
    const { kind, text, literal } = this.tokens.peek();
    if (kind !== 'word' && literal?.kind !== 'string') {
      this.tokens.expected('the name of a field');
      return '';
    }
    this.tokens.take();
    return literal?.kind === 'string' ? literal.bytes : text;
  }

  private fields(closer: string): Field[] {
    const { tokens } = this;
    const field = (): Field => {
      if (tokens.accept('@')) return { spread: this.expression() };
      const { span } = tokens.peek();
      const name = this.fieldName();
      return { name, span, value: tokens.accept('=') ? this.expression() : undefined };
    };
    return tokens.separated(field, closer);
  }

  /** After a fault, the name is empty. */
  identifier(what: string): Name {
    const { tokens } = this;
    const token = tokens.peek();
    const isGood = tokens.atIdentifier();
    if (!isGood) tokens.expected(what);
    const isInItsPlace = token.kind === 'invalid' || (token.kind === 'word' && !startsLine(token));
    if (isGood || isInItsPlace) tokens.take();
    return { kind: 'name', namespace: undefined, name: isGood ? token.text : '', span: token.span };
  }

  private name(): Name {
    const first = this.identifier('an expression');
    if (!this.tokens.accept('->')) return first;
    const { name } = this.identifier('a name after ->');
    return { kind: 'name', namespace: first.name, name, span: this.tokens.since(first) };
  }

  private primary(): Expression {
    const { tokens } = this;
    const first = tokens.peek();
    if (first.literal) return { ...first.literal, span: tokens.take().span };
    if (tokens.at('(')) {
      return { kind: 'group', items: this.parenthesized(), span: tokens.since(first) };
    }
    const opener = tokens.acceptAny(OPENERS);
    switch (opener) {
      case '[':
        return { ...this.bracketed(), span: tokens.since(first) };
      case '{': {
        const items = tokens.separated(() => this.expression(), '}');
        tokens.close('}');
        return { kind: 'list', items, span: tokens.since(first) };
      }
      case 'struct': {
        tokens.expect('{');
        if (tokens.at('}')) tokens.expected('the name of a field');
        const fields = this.fields('}');
        tokens.close('}');
        return { kind: 'struct', fields, span: tokens.since(first) };
      }
      case '@':
        return {
          kind: 'dereference',
          target: tokens.nested(() => this.postfix(true)),
          span: tokens.since(first),
        };
      case '&': {
        const target = tokens.nested(() => this.postfix());
        if (target.kind === 'dereference') {
          tokens.complain('this cannot be referred to', target.span);
        }
        this.checkPlace(target, 'referred to');
        return { kind: 'reference', target, span: tokens.since(first) };
      }
      case '__tmp': {
        tokens.expect('(');
        const target = this.name();
        tokens.close(')');
        return { kind: 'take', target, span: tokens.since(first) };
      }
      case 'pop':
      case 'exch':
        return { kind: 'stack', operation: opener, span: first.span };
      default:
        return this.name();
    }
  }

  /** After a `[`: an array, or a range. */
  private bracketed(): Expression {
    const { tokens } = this;
    const { span } = tokens.peek();
    const first = tokens.at(':') || tokens.at(']') ? undefined : this.index();
    let result: Expression;
    if (tokens.accept(':')) {
      result = {
        kind: 'range',
        first,
        last: tokens.at(':') || tokens.at(']') ? undefined : this.expression(),
        span,
      };
      if (tokens.accept(':')) result[tokens.accept('#') ? 'count' : 'step'] = this.expression();
    } else {
      const others = first && tokens.accept(',') ? tokens.separated(() => this.index(), ']') : [];
      result = { kind: 'array', items: first ? [first, ...others] : [], span };
    }
    tokens.close(']');
    return result;
  }
}
