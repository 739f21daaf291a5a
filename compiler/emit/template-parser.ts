/**
 * Parses the JavaScript that primitives are written in. That is expressions, with functions whose statements are
 * expressions or `return`. A full parser would be a quarter of every bundle that has the compiler in it.
 */
import type * as ES from 'estree';

const TOKEN =
  /\s*((?:0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)n?|[\w$\u0080-\uffff]+|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\.\.\.|=>|\?\.(?!\d)|[=!]==?|\+\+|--|(?:>>>|<<|>>|\*\*|&&|\|\||\?\?|[-+*/%&|^<>])=?|\S)/giy;

/** From the loosest to the tightest. */
const LEVELS = [
  ['??', '||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!=', '===', '!=='],
  ['<', '>', '<=', '>=', 'in', 'instanceof'],
  ['<<', '>>', '>>>'],
  ['+', '-'],
  ['*', '/', '%'],
  ['**'],
];
const UNARY = ['!', '-', '+', '~', 'typeof', 'void', 'delete'];
const ASSIGNMENT = /^(?:[-+*/%&|^]|>>>|<<|>>|\*\*|&&|\|\||\?\?)?=$/;
const NAME = /^[a-z_$\u0080-\uffff]/i;

const ESCAPES: Readonly<Record<string, string>> = {
  0: '\0',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

const levelOf = (token: string): number => LEVELS.findIndex((level) => level.includes(token));

function stringOf(token: string): string {
  return token
    .slice(1, -1)
    .replace(/\\(x..|u....|.)/g, (_, code: string) =>
      code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
    );
}

function literalOf(raw: string): ES.Literal | undefined {
  const type = 'Literal';
  if (/^['"]/.test(raw)) return { type, value: stringOf(raw), raw };
  if (raw === 'true' || raw === 'false' || raw === 'null') {
    return { type, value: JSON.parse(raw), raw };
  }
  if (!/^\.?\d/.test(raw)) return undefined;
  return raw.endsWith('n')
    ? { type, bigint: raw.slice(0, -1), raw }
    : { type, value: Number(raw), raw };
}

/** A node's fields are in the order that they are evaluated. */
class Parser {
  private readonly tokens: string[];
  private at = 0;

  constructor(private readonly code: string) {
    this.tokens = Array.from(code.matchAll(TOKEN), ([, token]) => token);
  }

  private get token(): string {
    return this.tokens[this.at] ?? '';
  }

  private take(token: string): boolean {
    if (this.token !== token) return false;
    this.at++;
    return true;
  }

  private next(): string {
    return this.tokens[this.at++] ?? '';
  }

  private unexpected(): never {
    throw new Error(`a template may not have "${this.token}" here: ${this.code}`);
  }

  expect(token: string): void {
    if (!this.take(token)) this.unexpected();
  }

  private name(): ES.Identifier {
    return NAME.test(this.token) ? { type: 'Identifier', name: this.next() } : this.unexpected();
  }

  private list<Item>(end: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.take(end)) {
      items.push(item());
      if (this.token !== end) this.expect(',');
    }
    return items;
  }

  private operands(end: string): (ES.Expression | ES.SpreadElement)[] {
    return this.list(end, () =>
      this.take('...') ? { type: 'SpreadElement', argument: this.assignment() } : this.assignment(),
    );
  }

  expression(): ES.Expression {
    const expressions = [this.assignment()];
    while (this.take(',')) expressions.push(this.assignment());
    return expressions.length > 1 ? { type: 'SequenceExpression', expressions } : expressions[0];
  }

  private assignment(): ES.Expression {
    const left = this.binary(0);
    if (this.take('?')) {
      const consequent = this.assignment();
      this.expect(':');
      return {
        type: 'ConditionalExpression',
        test: left,
        consequent,
        alternate: this.assignment(),
      };
    }
    if (!ASSIGNMENT.test(this.token)) return left;
    const operator = this.next();
    return {
      type: 'AssignmentExpression',
      operator,
      left,
      right: this.assignment(),
    } as ES.Expression;
  }

  private binary(loosest: number): ES.Expression {
    let left = this.unary();
    for (let level; (level = levelOf(this.token)) >= loosest;) {
      const operator = this.next();
      const type = level <= 1 ? 'LogicalExpression' : 'BinaryExpression';
      const right = this.binary(operator === '**' ? level : level + 1);
      left = { type, left, operator, right } as ES.Expression;
    }
    return left;
  }

  private unary(): ES.Expression {
    const isUpdate = (): boolean => this.token === '++' || this.token === '--';
    if (UNARY.includes(this.token) || isUpdate()) {
      const type = isUpdate() ? 'UpdateExpression' : 'UnaryExpression';
      return { type, operator: this.next(), prefix: true, argument: this.unary() } as ES.Expression;
    }
    const argument = this.suffixes(this.primary(), true);
    if (!isUpdate()) return argument;
    return {
      type: 'UpdateExpression',
      operator: this.next(),
      prefix: false,
      argument,
    } as ES.Expression;
  }

  private suffixes(base: ES.Expression, withCalls: boolean): ES.Expression {
    let object = base;
    for (let isChain = false; ;) {
      const optional = this.take('?.');
      isChain ||= optional;
      if (this.take('[')) {
        object = {
          type: 'MemberExpression',
          object,
          property: this.expression(),
          computed: true,
          optional,
        };
        this.expect(']');
      } else if (withCalls && this.take('(')) {
        object = {
          type: 'CallExpression',
          callee: object,
          arguments: this.operands(')'),
          optional,
        };
      } else if (optional || this.take('.')) {
        object = {
          type: 'MemberExpression',
          object,
          property: this.name(),
          computed: false,
          optional,
        };
      } else {
        return isChain
          ? { type: 'ChainExpression', expression: object as ES.ChainElement }
          : object;
      }
    }
  }

  private primary(): ES.Expression {
    const literal = literalOf(this.token);
    if (literal) {
      this.at++;
      return literal;
    }
    if (this.take('this')) return { type: 'ThisExpression' };
    if (this.take('function')) return this.function();
    if (this.take('[')) return { type: 'ArrayExpression', elements: this.operands(']') };
    if (this.take('{')) {
      return { type: 'ObjectExpression', properties: this.list('}', () => this.property()) };
    }
    if (this.take('new')) {
      const callee = this.suffixes(this.primary(), false);
      return { type: 'NewExpression', callee, arguments: this.take('(') ? this.operands(')') : [] };
    }
    if (!this.take('(')) return this.name();
    if (this.take(')')) {
      this.expect('=>');
      const body = this.token === '{' ? this.block() : this.assignment();
      return {
        type: 'ArrowFunctionExpression',
        params: [],
        body,
        expression: body.type !== 'BlockStatement',
      };
    }
    const inner = this.expression();
    this.expect(')');
    return inner;
  }

  private property(): ES.Property {
    const computed = this.take('[');
    const isName = !computed && NAME.test(this.token);
    const key = isName ? this.name() : this.assignment();
    if (computed) this.expect(']');
    this.expect(':');
    const value = this.assignment();
    return {
      type: 'Property',
      key,
      value,
      kind: 'init',
      computed,
      method: false,
      shorthand: false,
    };
  }

  private function(): ES.FunctionExpression {
    const id = this.token === '(' ? null : this.name();
    this.expect('(');
    return {
      type: 'FunctionExpression',
      id,
      params: this.list(')', () => this.name()),
      body: this.block(),
    };
  }

  private block(): ES.BlockStatement {
    const body: ES.Statement[] = [];
    for (this.expect('{'); !this.take('}'); this.take(';')) {
      body.push(
        this.take('return')
          ? { type: 'ReturnStatement', argument: this.expression() }
          : { type: 'ExpressionStatement', expression: this.expression() },
      );
    }
    return { type: 'BlockStatement', body };
  }
}

export function parseExpression(code: string): ES.Expression {
  const parser = new Parser(code);
  const expression = parser.expression();
  parser.expect('');
  return expression;
}
