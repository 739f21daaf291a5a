/** Parses statements. */
import { positionAt, type Span } from '../../source/file.ts';
import { closestSpelling } from '../../source/spelling.ts';
import { ExpressionParser } from './expressions.ts';
import { indentationOf, isOutdented, startsLine } from './layout.ts';
import type { Token } from './lexer.ts';
import { KEYWORDS, type Tokens } from './tokens.ts';
import type { Catch, Expression, Loop, Name, PostfixWord, Statement, Visibility } from './tree.ts';

/** A statement before it has its span. */
type Bare<Each = Statement> = Each extends unknown ? Omit<Each, 'span'> : never;

const HANDLER = /^(ERROR_BLOCK|EXIT_BLOCK|USER_BLOCK[0-4])$/;
const CONDITIONALS = ['if', 'ifnot', '!if'];
const LOOPS = ['while', 'do', 'for', 'forever', 'loop', '_for', 'foreach'];
const VISIBILITIES = ['private', 'static', 'public'];
/** Each keyword that goes on with an earlier statement, and that statement. */
const CLAUSES = new Map([
  ['else', 'if'],
  ['then', 'loop'],
  ['catch', 'try'],
  ['finally', 'try'],
]);
const MOST_THROWN = 3;

export const UNCLOSED_BLOCK = 'this block is never closed';

function endHint({ kind, span }: Token): string | undefined {
  const { line } = positionAt(span.file, span.start);
  return kind === 'end' ? undefined : `by its indentation, it ends before line ${line}`;
}

const nothing = (): Bare => ({ kind: 'expressions', items: [] });

/** For one top-level statement. */
export class StatementParser {
  /** Some `}` is not under the line of its `{`. */
  isMisaligned = false;
  private readonly expressions: ExpressionParser;
  /** How many loops of the current function are around this point. */
  private loops = 0;

  /** `followsFault` says that the top-level statement before this one had a fault. */
  constructor(
    private readonly tokens: Tokens,
    private readonly followsFault: boolean,
  ) {
    this.expressions = new ExpressionParser(tokens);
  }

  statement(): Statement {
    const { tokens } = this;
    const outer = tokens.head;
    const first = tokens.begin();
    const node = this.bare(first) as Statement;
    node.span = tokens.since(first);
    tokens.head = outer;
    return node;
  }

  /** Braces count as nesting themselves, so the statement that they belong to does not. */
  private body(): Statement {
    const { tokens } = this;
    if (tokens.at('{')) return this.statement();
    if (!tokens.at('}')) return tokens.nested(() => this.statement());
    tokens.expected('a statement');
    return { ...nothing(), span: tokens.peek().span };
  }

  private bare(first: Token): Bare {
    const { tokens } = this;
    const { kind, text } = first;
    if (kind === 'postfix') return this.postfixLine();
    if (tokens.accept(';')) return nothing();
    if (text === '{') return tokens.nested(() => this.block(tokens.take()));
    if (text === '}' || text === '#') return this.strayMark(first);
    if (KEYWORDS.has(text)) {
      if (CONDITIONALS.includes(text)) return this.conditional();
      if (LOOPS.includes(text)) return this.loop();
      if (text === 'break' || text === 'continue') return this.jump();
      if (text === 'return' || text === 'throw') return this.leaving();
      if (tokens.accept('switch')) return this.switch();
      if (tokens.accept('try')) return this.try();
      if (tokens.accept('typedef')) return this.typedef();
      if (text === 'variable' || text === 'define' || VISIBILITIES.includes(text)) {
        return this.declaration();
      }
      if (HANDLER.test(text)) {
        return { kind: 'handler', name: tokens.take().text, body: this.body() };
      }
      if (CLAUSES.has(text)) return this.strayClause();
    }
    const items = this.expressions.list();
    if (tokens.accept(':')) return { kind: 'guard', test: items };
    // Nothing could be made of this token, and it must not be met again.
    if (tokens.peek() === first && kind !== 'end') tokens.take();
    this.end(items[0]);
    return { kind: 'expressions', items };
  }

  /** The last statement of a file, or of what `eval` is given, needs no semicolon. */
  private end(leading?: Expression): void {
    const { tokens } = this;
    if (tokens.accept(';') || tokens.peek().kind === 'end') return;
    if (!tokens.at('{') && isOutdented(tokens.peek(), tokens.head!)) return tokens.expected("';'");
    // In `retrun x;` or `whlie (x) {`, the fault is the first word.
    const word = leading?.kind === 'call' ? leading.callee : leading;
    const keyword = word?.kind === 'name' ? closestSpelling(word.name, KEYWORDS) : undefined;
    tokens.expected("';'", keyword && `did you mean ${keyword}?`);
    if (word?.kind === 'name') tokens.recovery!.skipped.add(word.name);
    tokens.skipStatement();
  }

  private strayMark(token: Token): Bare {
    const { tokens } = this;
    if (token.text === '}') {
      tokens.complain("this '}' closes nothing", token.span, "is a '{' missing before it?");
      tokens.take();
    } else if (startsLine(token)) {
      const hint = 'a directive starts in the first column, and #else or #endif needs an #if';
      tokens.complain('this is not a directive that can stand here', token.span, hint);
      tokens.take();
      tokens.lexer.skipLine();
    } else {
      tokens.expected('a statement');
      tokens.take();
      tokens.skipStatement();
    }
    return nothing();
  }

  /** After another fault, a clause is likely to have lost its statement to that. */
  private strayClause(): Bare {
    const { tokens } = this;
    const { text, span } = tokens.take();
    if (!tokens.recovery || (tokens.recovery.faults.length === 0 && !this.followsFault)) {
      tokens.complain(`this ${text} belongs to no ${CLAUSES.get(text)}`, span);
    }
    const body = text === 'catch' ? this.catch().body : (tokens.accept(':'), this.body());
    return { kind: 'block', statements: body ? [body] : [] };
  }

  private block(opener: Token): Bare {
    const { tokens } = this;
    const { recovery } = tokens;
    const limit = recovery?.unclosed.get(opener.span.start) ?? Infinity;
    const statements: Statement[] = [];
    for (let next = tokens.peek(); ; next = tokens.peek()) {
      if (next.kind === 'end' || next.span.start >= limit) {
        const hint = limit < Infinity ? endHint(next) : undefined;
        // Counting has shown this, so it does not follow from a fault in the last statement.
        tokens.isLost &&= limit === Infinity;
        tokens.complain(UNCLOSED_BLOCK, opener.span, hint);
        break;
      }
      if (next.text === '}' && !recovery?.strays.has(next.span.start)) {
        this.isMisaligned ||= startsLine(next) && indentationOf(next) !== indentationOf(opener);
        tokens.take();
        break;
      }
      statements.push(this.statement());
    }
    return { kind: 'block', statements };
  }

  /** The body of a function that lacks its `{`: all that is indented under it. */
  private bodyByIndentation(): Statement | undefined {
    const { tokens } = this;
    const first = tokens.peek();
    const statements: Statement[] = [];
    while (tokens.peek().kind !== 'end' && !isOutdented(tokens.peek(), tokens.head!)) {
      if (tokens.at('}') && !startsLine(tokens.peek())) break;
      statements.push(this.statement());
    }
    tokens.accept('}');
    return statements.length > 0
      ? { kind: 'block', statements, span: tokens.since(first) }
      : undefined;
  }

  private postfixLine(): Bare {
    const { tokens } = this;
    const words: PostfixWord[] = [];
    for (tokens.take(); !tokens.lexer.isAtLineEnd();) {
      const token = tokens.take();
      if (token.fault) continue;
      words.push({
        ...(token.literal ?? { kind: 'word', text: token.text }),
        span: token.span,
      });
    }
    return { kind: 'postfix', words };
  }

  private conditional(): Bare {
    const { tokens } = this;
    const clauses = [];
    do {
      const negated = tokens.take().text !== 'if';
      clauses.push({ negated, test: this.expressions.parenthesized(), body: this.body() });
      if (!tokens.accept('else')) return { kind: 'if', clauses, otherwise: undefined };
    } while (tokens.atAny(CONDITIONALS));
    return { kind: 'if', clauses, otherwise: this.body() };
  }

  private loop(): Bare {
    const { tokens } = this;
    const keyword = tokens.take().text;
    const heading = keyword === 'do' ? undefined : this.heading(keyword);
    this.loops++;
    const body = this.body();
    this.loops--;
    const loop = heading ?? this.endOfDo();
    return { kind: 'loop', loop, body, then: tokens.accept('then') ? this.body() : undefined };
  }

  private endOfDo(): Loop {
    this.tokens.expect('while');
    const test = this.expressions.parenthesized();
    this.end();
    return { kind: 'do', test };
  }

  private heading(keyword: string): Loop {
    const { tokens, expressions } = this;
    const variable = (): Name => expressions.identifier("the name of a variable, or '('");
    switch (keyword) {
      case 'while':
        return { kind: 'while', test: expressions.parenthesized() };
      case 'loop':
        return { kind: 'loop', count: expressions.parenthesized() };
      case '_for': {
        const counter = tokens.at('(') ? undefined : variable();
        const bounds = expressions.parenthesized();
        // Two expressions, whatever they push, are followed by a step of 1.
        if (bounds.length === 2) {
          bounds.push({ kind: 'integer', type: 'Int', value: 1n, span: bounds[1].span });
        }
        return { kind: '_for', variable: counter, bounds };
      }
      case 'foreach': {
        const variables = tokens.separated(variable, '(');
        const source = expressions.parenthesized();
        return {
          kind: 'foreach',
          variables,
          source,
          using: tokens.accept('using') ? expressions.parenthesized() : undefined,
        };
      }
      case 'for': {
        tokens.expect('(');
        const [start, test, step] = [';', ';', ')'].map((closer) => {
          const items = tokens.at(closer) ? [] : expressions.list();
          if (closer === ';') tokens.expect(closer);
          else tokens.close(closer);
          return items;
        });
        return { kind: 'for', start, test, step };
      }
      default:
        return { kind: 'forever' };
    }
  }

  private jump(): Bare {
    const { tokens } = this;
    const { text, span } = tokens.take();
    // A loop that lacks its `{` seems to end early.
    const mayBeInLoop = this.loops > 0 || !!tokens.recovery?.strays.size;
    if (!mayBeInLoop) tokens.complain(`${text} must be inside a loop`, span);
    const { literal } = tokens.peek();
    const levels = literal?.kind === 'integer' ? Number(literal.value) : undefined;
    if (levels !== undefined && levels < 1) tokens.expected('a number of loops, from 1');
    if (levels !== undefined) tokens.take();
    this.end();
    return { kind: text as 'break' | 'continue', levels: levels ?? 1 };
  }

  private leaving(): Bare {
    const { tokens, expressions } = this;
    const kind = tokens.take().text as 'return' | 'throw';
    let values: Expression[] = [];
    if (!tokens.at(';') && tokens.peek().kind !== 'end') {
      values =
        kind === 'return' ? expressions.list() : tokens.separated(() => expressions.expression());
    }
    if (kind === 'throw' && values.length > MOST_THROWN) {
      tokens.complain(
        'throw takes a class, a message and an object, and no more',
        values[MOST_THROWN].span,
      );
    }
    this.end();
    return { kind, values };
  }

  private switch(): Bare {
    const subject = this.expressions.parenthesized();
    const blocks: Statement[] = [];
    while (this.tokens.at('{')) blocks.push(this.statement());
    return { kind: 'switch', subject, blocks };
  }

  private try(): Bare {
    const { tokens, expressions } = this;
    const target = tokens.accept('(') ? expressions.assignable() : undefined;
    if (target) tokens.close(')');
    const body = this.body();
    if (!tokens.atAny(['catch', 'finally'])) tokens.expected("'catch' or 'finally'");
    const catches: Catch[] = [];
    while (tokens.accept('catch')) catches.push(this.catch());
    const hasCleanup = tokens.accept('finally');
    if (hasCleanup) tokens.accept(':');
    return { kind: 'try', target, body, catches, cleanup: hasCleanup ? this.body() : undefined };
  }

  private catch(): Catch {
    const { tokens } = this;
    const classes = tokens.separated(() => this.expressions.expression(), ':');
    if (tokens.accept(';')) return { classes, body: undefined };
    tokens.expect(':');
    return { classes, body: this.body() };
  }

  private typedef(): Bare {
    const { tokens, expressions } = this;
    tokens.expect('struct');
    tokens.expect('{');
    if (tokens.at('}')) tokens.expected('the name of a field');
    const fieldSpans: Span[] = [];
    const fields = tokens.separated(() => {
      fieldSpans.push(tokens.peek().span);
      return expressions.fieldName();
    }, '}');
    tokens.close('}');
    const name = expressions.identifier('the name of the type');
    this.end();
    return { kind: 'typedef', name, fields, fieldSpans };
  }

  private declaration(): Bare {
    const { tokens, expressions } = this;
    const visibility = tokens.acceptAny(VISIBILITIES) as Visibility | undefined;
    if (tokens.accept('define')) return this.definition(visibility);
    if (!tokens.accept('variable')) tokens.expected("'variable' or 'define'");
    const variables = [];
    do {
      const name = expressions.identifier('the name of a variable');
      variables.push({ name, value: tokens.accept('=') ? expressions.expression() : undefined });
    } while (tokens.accept(',') && tokens.atIdentifier());
    this.end();
    return { kind: 'variables', visibility, variables };
  }

  private definition(visibility: Visibility | undefined): Bare {
    const { tokens, expressions, loops } = this;
    const name = expressions.identifier('the name of a function');
    tokens.expect('(');
    const parameter = (): Name => expressions.identifier('the name of a parameter');
    const parameters =
      tokens.atAny(['{', ';']) && tokens.isLost ? [] : tokens.separated(parameter, ')');
    tokens.close(')');
    const isBare = !tokens.atAny(['{', ';']);
    if (isBare) tokens.expected("'{' or ';'");
    this.loops = 0;
    const body = isBare
      ? this.bodyByIndentation()
      : tokens.accept(';')
        ? undefined
        : this.statement();
    this.loops = loops;
    return { kind: 'define', visibility, name, parameters, body };
  }
}
