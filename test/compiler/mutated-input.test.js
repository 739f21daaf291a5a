/** Any input gets a result or a diagnostic: never an internal error, a hang, or an overflow of the engine's stack. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../../dist/index.js';
import { environmentOf } from '../embed/support.js';
import { LONG_RUN, mutant, seeds } from '../mutation.js';
import { fixtures } from '../support.js';

const bytesOf = (text) => new Uint8Array(Buffer.from(text, 'latin1'));
const textsOf = (language) => fixtures(language).map(({ path }) => readFileSync(path, 'latin1'));

/** The faults that `attempt` finds, each kind with its shortest input. */
function faultsIn(samples, count, attempt) {
  const faults = {};
  for (const seed of seeds(count)) {
    const input = mutant(samples, seed);
    const fault = attempt(input);
    if (fault && !(faults[fault]?.input.length <= input.length)) faults[fault] = { seed, input };
  }
  return faults;
}

/** Short runs of paragraphs, so that many mutants get past the reader. */
const piecesOf = (text) =>
  text.split(/\n\n/).map((paragraph, at, all) => (at > 0 ? `${all[0]}\n${paragraph}` : paragraph));

test.for([
  ['scheme', 'a.scm'],
  ['slang', 'a.sl'],
  ['boron', 'a.b'],
])('the compiler of %s', LONG_RUN, ([language, filename]) => {
  const samples = fixtures(language).flatMap(({ path }) => piecesOf(readFileSync(path, 'latin1')));
  const parts = {
    'show.sl': 'define show () { _pop_n (_NARGS); }',
    'show.scm': '(define (show . all) all)',
  };
  const readFile = (path) => parts[path.split('/').pop()];
  const faults = faultsIn(samples, 150, (text) => {
    try {
      const options = { filename, readFile, unknownNames: 'allow', runtimeExpression: 'runtime' };
      const { code, diagnostics } = compile(bytesOf(text), { ...options, describesExports: false });
      if (code === undefined) {
        return diagnostics.length > 0 ? undefined : 'no code and no diagnostic';
      }
      if (!/^import /m.test(code)) new Function(code);
    } catch (error) {
      return error.stack.split('\n').slice(0, 2).join();
    }
  });
  expect(faults).toEqual({});
});

const lines = (language) => textsOf(language).flatMap((text) => text.split('\n').filter(Boolean));

const FORMATS = [
  '%d %5.2f|%-10s',
  '%+08.3e %#x %c',
  '%*.*g %S%%',
  '%lu %hd %o %B',
  '%[a-z] %3d %*s %f',
];
const PATTERNS = [
  '^\\(a*\\)b+[^c-e]\\1$',
  '\\<[A-Z][a-z]*\\>\\d\\{2,3\\}',
  '\\c.?x\\{4\\}[]a-]\\e\\C',
  '[[:alpha:]]\\(.*\\)\\.\\(sl\\)',
];

const SERIALIZED = `reduce [
  serialize [1 -70000 2.5 "text" %file word set: :get 'lit /option (a/b c/d:) #{00FF} 'c' 1,2 1.0,2,3 #[1 2] 0:01]
  serialize reduce [context [a: 1 b: [a]] make bitset! "abc" int!/word! none true 2020-01-02]
]`;

/** Each has a function `attempt` of some bytes, and the samples for it. */
const READERS = {
  "Scheme's read": [
    'scheme',
    `(define (attempt bytes)
       (let ((port (open-input-string (utf8->string bytes))))
         (do ((datum (read port) (read port))) ((eof-object? datum))
           (write datum (open-output-string)))))`,
    () => lines('scheme'),
  ],
  "Boron's reader": [
    'boron',
    'attempt: func [bytes] [mold to-block to-string bytes none]',
    () => lines('boron'),
  ],
  "Boron's unserialize": [
    'boron',
    'attempt: func [bytes] [mold unserialize bytes none]',
    (env) => env.evaluate(SERIALIZED).map((bytes) => Buffer.from(bytes).toString('latin1')),
  ],
  "S-Lang's sprintf": ['slang', 'sprintf (text, 3, 2.5, "a", 7, 8)', () => FORMATS],
  "S-Lang's sscanf": ['slang', 'sscanf ("abc 12 x 2.5", text, &$1, &$2, &$3, &$4)', () => FORMATS],
  "S-Lang's strftime": [
    'slang',
    'strftime (text, gmtime (0))',
    () => ['%Y-%m-%d %H:%M:%S %j %10a %-e %%'],
  ],
  "S-Lang's pack": [
    'slang',
    'unpack (text, pack (text, 1, 2, "a", 2.5))',
    () => ['>j2 s4 d', '<kK z3 x2 F'],
  ],
  "S-Lang's regular expressions": [
    'slang',
    'string_matches ("aab-aa Word12 xxxx] a.sl", text)',
    () => PATTERNS,
  ],
};

test('a pattern of many word starts fails at once, and a huge one is refused', () => {
  const env = environmentOf('slang', { limits: { milliseconds: 20_000 } });
  expect(env.call('string_match', 'a', `${'\\<'.repeat(100)}b`)).toBe(0);
  expect(() => env.call('string_match', 'a', 'a'.repeat(50_000))).toThrow('Pattern too large');
});

test.for(Object.keys(READERS))('%s', LONG_RUN, (name) => {
  const [language, code, samplesFor] = READERS[name];
  const env = environmentOf(language, { limits: { milliseconds: 20_000 } });
  const inSLang = `define attempt (bytes) { variable text = typecast (array_to_bstring (bytes), String_Type); () = {${code}}; }`;
  env.evaluate(language === 'slang' ? inSLang : code);
  const faults = faultsIn(samplesFor(env), 400, (text) => {
    try {
      env.call('attempt', bytesOf(text));
    } catch ({ message, cause, limit }) {
      if (cause || limit || /stack overflow|call stack/i.test(message)) {
        return message.slice(0, 100);
      }
    }
  });
  expect(faults).toEqual({});
});
