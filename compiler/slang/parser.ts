/** Parses statements. A file is run a statement at a time, so that is how it is parsed. */
import { refuse } from '../source/diagnostics.ts';
import type { SourceFile, Span } from '../source/file.ts';
import { ExpressionParser } from './expressions.ts';
import { Lexer, type Token } from './lexer.ts';
import type { Conditions } from './preprocessor.ts';
import type {
  Catch,
  Expression,
  Loop,
  Name,
  PostfixWord,
  Statement,
  Visibility,
} from './syntax.ts';
import { Tokens } from './tokens.ts';

/** A statement before it has its span. */
type Bare<Each = Statement> = Each extends unknown ? Omit<Each, 'span'> : never;

const HANDLER = /^(ERROR_BLOCK|EXIT_BLOCK|USER_BLOCK[0-4])$/;
const CONDITIONALS = ['if', 'ifnot', '!if'];
const LOOPS = ['while', 'do', 'for', 'forever', 'loop', '_for', 'foreach'];
const MOST_THROWN = 3;

export class Parser {
  private readonly tokens: Tokens;
  private readonly expressions: ExpressionParser;
  /** How many loops of the current function are around this point. */
  private loops = 0;
  private unclosed: Span | undefined;

  constructor(file: SourceFile, conditions: Conditions, nesting: number) {
    this.tokens = new Tokens(new Lexer(file, conditions), nesting);
    this.expressions = new ExpressionParser(this.tokens);
  }

  /**
   * The next top-level statement, or undefined at the end. `resolve` sees it even if the file ends
   * inside it, so that errors are found in the order of the text.
   */
  next(resolve?: (statement: Statement) => void): Statement | undefined {
    if (this.tokens.peek().kind === 'end') return undefined;
    const statement = this.statement();
    resolve?.(statement);
    if (this.unclosed) refuse('bad-syntax', 'this block is never closed', this.unclosed);
    return statement;
  }

  private statement(): Statement {
    const first = this.tokens.peek();
    return { ...this.bare(first), span: this.tokens.since(first) };
  }

  /** Braces count as nesting themselves, so the statement that they belong to does not. */
  private body(): Statement {
    return this.tokens.at('{') ? this.statement() : this.tokens.nested(() => this.statement());
  }

  private bare({ kind, text }: Token): Bare {
    const { tokens } = this;
    if (kind === 'postfix') return this.postfixLine();
    if (tokens.accept(';')) return { kind: 'expressions', items: [] };
    if (tokens.at('{')) return tokens.nested(() => this.block());
    if (tokens.at(...CONDITIONALS)) return this.conditional();
    if (tokens.at(...LOOPS)) return this.loop();
    if (tokens.at('break', 'continue')) return this.jump();
    if (tokens.at('return', 'throw')) return this.leaving();
    if (tokens.accept('switch')) return this.switch();
    if (tokens.accept('try')) return this.try();
    if (tokens.accept('typedef')) return this.typedef();
    if (tokens.at('private', 'static', 'public', 'variable', 'define')) return this.declaration();
    if (kind === 'word' && HANDLER.test(text)) {
      return { kind: 'handler', name: tokens.take().text, body: this.body() };
    }
    const items = this.expressions.list();
    if (tokens.accept(':')) return { kind: 'guard', test: items };
    this.end();
    return { kind: 'expressions', items };
  }

  /** The last statement of a file, or of what `eval` is given, needs no semicolon. */
  private end(): void {
    if (this.tokens.peek().kind !== 'end') this.tokens.expect(';');
  }

  private block(): Bare {
    const { tokens } = this;
    const { span } = tokens.take();
    const statements: Statement[] = [];
    while (!tokens.accept('}')) {
      if (tokens.peek().kind === 'end') {
        this.unclosed ??= span;
        break;
      }
      statements.push(this.statement());
    }
    return { kind: 'block', statements };
  }

  private postfixLine(): Bare {
    const { tokens } = this;
    const words: PostfixWord[] = [];
    for (tokens.take(); !tokens.lexer.isAtLineEnd();) {
      const token = tokens.take();
      words.push({
        ...(token.kind === 'literal' ? token.literal : { kind: 'word', text: token.text }),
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
    } while (tokens.at(...CONDITIONALS));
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
          tokens.expect(closer);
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
    if (this.loops === 0) refuse('bad-syntax', `${text} must be inside a loop`, span);
    const count = tokens.peek();
    const levels =
      count.kind === 'literal' && count.literal.kind === 'integer'
        ? Number(count.literal.value)
        : undefined;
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
      refuse(
        'bad-syntax',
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
    if (target) tokens.expect(')');
    const body = this.body();
    if (!tokens.at('catch', 'finally')) tokens.expected("'catch' or 'finally'");
    const catches: Catch[] = [];
    while (tokens.accept('catch')) {
      const classes = tokens.separated(() => expressions.expression(), ':');
      const hasBody = !tokens.accept(';');
      if (hasBody) tokens.expect(':');
      catches.push({ classes, body: hasBody ? this.body() : undefined });
    }
    const hasCleanup = tokens.accept('finally');
    if (hasCleanup) tokens.accept(':');
    return { kind: 'try', target, body, catches, cleanup: hasCleanup ? this.body() : undefined };
  }

  private typedef(): Bare {
    const { tokens, expressions } = this;
    tokens.expect('struct');
    tokens.expect('{');
    if (tokens.at('}')) tokens.expected('the name of a field');
    const fields = tokens.separated(() => expressions.fieldName(), '}');
    tokens.expect('}');
    const name = expressions.identifier('the name of the type');
    this.end();
    return { kind: 'typedef', name, fields };
  }

  private declaration(): Bare {
    const { tokens, expressions } = this;
    const visibility = tokens.accept('private', 'static', 'public') as Visibility | undefined;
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
    const parameters = tokens.separated(
      () => expressions.identifier('the name of a parameter'),
      ')',
    );
    tokens.expect(')');
    if (!tokens.at('{', ';')) tokens.expected("'{' or ';'");
    this.loops = 0;
    const body = tokens.accept(';') ? undefined : this.statement();
    this.loops = loops;
    return { kind: 'define', visibility, name, parameters, body };
  }
}
