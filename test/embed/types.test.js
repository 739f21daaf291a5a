import { describe, expect, test } from 'vitest';
import { environmentOf, LANGUAGES, pickerFor } from './support.js';

class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

const money = {
  name: 'money',
  is: (value) => value instanceof Money,
  make: (dollars, cents = 0) => new Money(100 * dollars + cents),
  convert: (from) => (typeof from === 'number' ? new Money(100 * from) : undefined),
  copy: ({ cents }) => new Money(cents),
  compare: (a, b) => a.cents - b.cents,
  operate(operator, a, b) {
    if (operator === 'mul') return new Money((a.cents ?? a) * (b.cents ?? b));
    if (!money.is(a) || !money.is(b)) return undefined;
    return { add: new Money(a.cents + b.cents), div: a.cents / b.cents }[operator];
  },
  select: ({ cents }, key) => (key === 'cents' ? cents : undefined),
  assign: (own, _key, cents) => void (own.cents = cents),
  toData: ({ cents }) => `money:${cents}`,
  toText: ({ cents }) => `$${cents / 100}`,
};

describe.each(Object.keys(LANGUAGES))("the host's own things in %s", (language) => {
  const pick = pickerFor(language);

  function withMoney() {
    const env = environmentOf(language);
    env.defineType(money);
    env.define('price', new Money(250));
    return env;
  }

  test.each([
    ['make', ['(make-money 1 5)', '@Money_Type (1, 5)', 'make money! [1 add 2 3]'], new Money(105)],
    ['convert', ['(->money 3)', 'typecast (3, Money_Type)', 'to-money 3'], new Money(300)],
    [
      'add',
      ['(+ price price price)', 'price + price + price', 'add price add price price'],
      new Money(750),
    ],
    ['scale', ['(* 2 price)', '2 * price', 'mul 2 price'], new Money(500)],
    ['divide', ['(+ 1 (/ price price))', '1 + price / price', 'add 1 div price price'], 2],
    [
      'fold',
      ['(apply + (list price price))', '([price, price] * 2)[1]', 'f: :add f price price'],
      new Money(500),
    ],
    ['select', ["(money-ref price 'cents)", 'price.cents', 'price/cents'], 250],
    [
      'test',
      ['(if (money? price) 1 0)', 'int (typeof (price) == Money_Type)', 'either money? price 1 0'],
      1,
    ],
    ['order', ['(if (< 2 price 3) 1 0)', 'int (2 < price < 3)', 'either lt? price 3 1 0'], 1],
    [
      'equal',
      [
        '(if (equal? (list price) (list (money-copy price))) 1 0)',
        'int (_eqs ({price}, {@price}))',
        'either eq? reduce [price] reduce [copy price] 1 0',
      ],
      1,
    ],
    [
      'copy and assign',
      [
        "(define c (money-copy price)) (money-set! c 'cents 1) (+ c price)",
        'variable c = @price; c.cents = 1; c + price',
        'c: copy price c/cents: 1 add c price',
      ],
      new Money(251),
    ],
  ])('a type can %s', (_, texts, expected) => {
    expect(withMoney().evaluate(pick(...texts))).toEqual(expected);
  });

  test('a type prints, has its errors, and leaves numbers alone', () => {
    const env = withMoney();
    env.evaluate(
      pick(
        '(display price) (write (list price))',
        '() = printf ("%S", price);',
        'prin price prin mold reduce [price]',
      ),
    );
    expect(env.printed.out).toBe(pick('$2.5(money:250)', '$2.5', '$2.5[money:250]'));
    expect(() => env.evaluate(pick('(+ price 1)', 'price + 1', 'add price 1'))).toThrow(
      /no such operation|not possible|operator is unset/,
    );
    expect(() => env.evaluate(pick("(money-ref price 'x)", 'price.x', 'price/x'))).toThrow(
      'has no part x',
    );
    expect(env.evaluate(pick('(+ 1 (* 2 3.5))', '1 + 2 * 3.5', 'add 1 mul 2 3.5'))).toBe(8);
    env.define('cents', ({ cents }) => cents, { parameters: [money] });
    expect(env.fork().call('cents', new Money(4))).toBe(4);
    expect(() => env.call('cents', 4)).toThrow('argument 1 must be of the type money');
  });

  test('a port is a file to the script', () => {
    const env = environmentOf(language);
    const log = [];
    env.definePort('bus', {
      open(address, { writes }) {
        const pieces = ['pi', 'ng\n'];
        log.push(`open ${address} ${writes}`);
        return {
          read: () => pieces.shift(),
          write: (bytes) => log.push(Buffer.from(bytes).toString()),
          close: () => log.push('close'),
        };
      },
    });
    env.evaluate(
      pick(
        '(call-with-output-file "bus://a" (lambda (port) (display "é" port)))',
        'variable f = fopen ("bus://a", "w"); () = fputs ("é", f); () = fclose (f);',
        'p: open/write "bus://a" write p "é" close p',
      ),
    );
    expect(log).toEqual(['open a true', 'é', 'close']);
    const reading = pick(
      '(read-line (open-input-file "bus:b"))',
      'fgetslines (fopen ("bus:b", "r"))[0]',
      'read/text %bus:b',
    );
    expect(env.evaluate(reading).trim()).toBe('ping');
    env.dispose();
    expect(log.slice(3)).toEqual(['open b false', 'close']);
  });

  test('bytes are shared, not copied', () => {
    const env = environmentOf(language);
    const memory = new Uint8Array(8);
    const freed = [];
    env.define(
      'view',
      env.wrap(memory.subarray(4), (bytes) => freed.push(bytes.length)),
    );
    env.evaluate(pick('(bytevector-u8-set! view 1 9)', 'view[1] = 9', 'poke view 2 9'));
    memory[4] = 7;
    expect([
      memory[5],
      env.evaluate(pick('(bytevector-u8-ref view 0)', 'view[0]', 'first view')),
    ]).toEqual([9, 7]);
    env.dispose();
    expect(freed).toEqual([4]);
  });

  test('a deleter runs once: when asked, or on dispose, whatever the others throw', () => {
    const env = environmentOf(language);
    const freed = [];
    const wrap = (id) =>
      env.wrap({ id }, () => {
        freed.push(id);
        if (id === 'bad') throw new Error('cannot free');
      });
    const [first] = ['first', 'second', 'bad', 'last'].map(wrap);
    env.define('first', first);
    expect(env.get('first')).toBe(first);
    env.destroy(first);
    env.destroy(first);
    expect(freed).toEqual(['first']);
    expect(() => env.define('again', first)).toThrow('has been released');
    expect(() => env[Symbol.dispose]()).toThrow('cannot free');
    env.dispose();
    expect(freed.sort()).toEqual(['bad', 'first', 'last', 'second']);
  });

  test('a script can destroy a value of a type', () => {
    const env = environmentOf(language);
    const destroyed = [];
    env.defineType({ ...money, destroy: ({ cents }) => destroyed.push(cents) });
    env.evaluate(
      pick(
        '(define a (make-money 1)) (define b (make-money 2)) (money-destroy a) (money-destroy a)',
        'variable a = @Money_Type (1), b = @Money_Type (2); money_destroy (a); money_destroy (a);',
        'a: make money! 1 b: make money! 2 free a free a',
      ),
    );
    expect(destroyed).toEqual([100]);
    expect(() => env.evaluate(pick('(* 2 a)', '2 * a', 'mul 2 a'))).toThrow('has been released');
    env.dispose();
    expect(destroyed).toEqual([100, 200]);
  });
});

test("a host's type can be named in a Boron function's specification", () => {
  const env = environmentOf('boron');
  env.defineType(money);
  env.evaluate('cents: func [m money!] [m/cents]');
  expect(env.call('cents', new Money(3))).toBe(3);
  expect(() => env.call('cents', 3)).toThrow('Unexpected int!');
});

test('a port that can seek does so for S-Lang', () => {
  const env = environmentOf('slang');
  let at = 0;
  const connection = {
    read: (size) => 'abcdef'.slice(at, (at += size)),
    seek: (to) => (at = to),
    size: () => 6,
  };
  env.definePort('rom', { open: () => connection });
  env.evaluate('variable f = fopen ("rom:", "r"), s; () = fseek (f, -2, SEEK_END);');
  expect(env.evaluate('() = fgets (&s, f); s')).toBe('ef');
});

test("S-Lang's own finalizers and exit hooks run on dispose", () => {
  const env = environmentOf('slang');
  env.evaluate(`typedef struct { id } T;
    define bye (t) { message (t.id); }
    define last () { message ("exit"); }
    __add_destroy (T, &bye); atexit (&last);
    variable t = @T; t.id = "t";`);
  env.dispose();
  expect(env.printed.out).toBe('exit\nt\n');
});
