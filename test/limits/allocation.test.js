/** Growth that `growth.test.js` cannot reach: through syntax, compiled forms, shared parts, files and compression. */
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { environmentOf, pickerFor, thrownBy } from '../embed/support.js';
import { cli, folderWith, node } from '../support.js';

const LIMIT = 100_000;

const limited = (language, options) =>
  environmentOf(language, { limits: { allocation: LIMIT }, ...options });

const SHARED_PAIRS = '(do ((i 0 (+ i 1)) (x 1 (list x x))) ((= i 40) x))';
const SHARED_BLOCKS = 'b: [1] loop 40 [b: reduce [b b]]';

test.each([
  ['slang', 'variable s = {1}; loop (30) s = list_concat (s, s);'],
  ['slang', 'variable s = {1}; loop (30) s = {__push_list (s), __push_list (s)};'],
  ['slang', 'variable s = [1]; loop (30) s = [s, s];'],
  ['slang', 'variable s = "a"; loop (30) s = "$s$s"$;'],
  ['slang', 'variable s = "a"; loop (30) s = _$ ("$s$s");'],
  ['slang', 'variable s = "a"B; loop (30) s += s;'],
  ['slang', 'variable s = ["a"]; loop (30) s += s;'],
  ['slang', 'variable s = "aa"; loop (30) s = strreplace (s, "a", s);'],
  ['slang', 'variable s = "a"; loop (30) s = Sprintf ("%s%s", s, s, 2);'],
  ['slang', 'variable i = Int_Type[90000], s = String_Type[1, 1]; s[i, i];'],
  ['slang', 'define order (s, i, j) { return 0; } array_sort (1, &order, 2000000000);'],
  ['slang', 'variable s = Assoc_Type[], i; _for i (0, 200000, 1) s[string (i)] = i;'],
  ['slang', 'require ("json"); variable s = {}; loop (40) s = {s, s}; json_encode (s);'],
  ['scheme', "(let more ((l '(1))) (more `(,@l ,@l)))"],
  ['scheme', "(import (srfi 1)) (let more ((l '(1))) (more (append-reverse l l)))"],
  ['scheme', '(import (srfi 1)) (let more ((l (list 1))) (more (append! (list-copy l) l)))'],
  ['scheme', '(apply append (make-list 90000 (make-list 90000 1)))'],
  ['scheme', '(let ((port (open-output-string))) (do () (#f) (write-char #\\a port)))'],
  ['scheme', '(let ((port (open-output-bytevector))) (do () (#f) (write-u8 1 port)))'],
  ['scheme', `(display ${SHARED_PAIRS})`],
  ['scheme', `(import (lamblisp)) (json-write ${SHARED_PAIRS})`],
  ['scheme', '(let ((l (list 1))) (set-cdr! l l) (write-simple l))'],
  ['boron', 'make bitset! 8000000000'],
  ['boron', 's: "a" loop 30 [s: rejoin ["" s s]]'],
  ['boron', 's: "^^" loop 30 [s: mold s]'],
  ['boron', 'b: [] loop 200000 [append b 1]'],
  ['boron', 'm: make hash-map! 1 loop [i 200000] [poke m i i]'],
  ['boron', `${SHARED_BLOCKS} mold b`],
  ['boron', `${SHARED_BLOCKS} print b`],
])('the limit stops, in %s, %s', (language, text) => {
  const env = limited(language);
  expect(thrownBy(() => env.evaluate(text)).limit).toBe('allocation');
});

test.each([
  ['scheme', '(read-line (open-input-file "@/line"))'],
  ['scheme', '(read-string 200000 (open-input-file "@/line"))'],
  ['scheme', '(read-bytevector 200000 (open-binary-input-file "@/line"))'],
  ['slang', 'variable s; fgets (&s, fopen ("@/line", "r"));'],
  ['slang', 'variable s; fread_bytes (&s, 200000, fopen ("@/line", "r"));'],
  ['slang', 'variable s; read (open ("@/line", O_RDONLY), &s, 200000);'],
  ['slang', 'fgetslines (fopen ("@/lines", "r"));'],
  ['slang', 'variable s; readascii ("@/lines", &s);'],
  ['slang', 'require ("csv"); csv_readcol ("@/lines");'],
  ['slang', 'require ("varmm"); readfile ("@/lines");'],
  [
    'slang',
    'require ("zlib"); variable s; () = fread_bytes (&s, 99999, fopen ("@/packed", "r")); zlib_inflate (s);',
  ],
  ['boron', 'read %@/line'],
  ['boron', 'read/text %@/line'],
  ['boron', 'decompress read %@/packed'],
])('the limit stops what %s reads with %s', (language, text) => {
  const folder = folderWith({
    line: 'a'.repeat(LIMIT + 1),
    lines: '1\n'.repeat(LIMIT + 2),
    packed: deflateSync(Buffer.alloc(50 * LIMIT)),
  });
  const env = limited(language, { access: ({ kind }) => (kind === 'read' ? 'allow' : 'deny') });
  expect(thrownBy(() => env.evaluate(text.replace('@/', `${folder}/`))).limit).toBe('allocation');
});

test.each([
  ['scheme', '(display (make-list 1000 1234))', '(string-length given)', '(load "@") loaded'],
  ['slang', 'print (Int_Type[1000] + 1234)', 'strlen (given)', '() = evalfile ("@")'],
  ['boron', 'print append/repeat copy [] 1234 1000', 'size? given', 'do %@'],
])('%s may print, be given and load more than the limit', (language, printing, size, loading) => {
  const text = pickerFor(language)('(define loaded 7)', '7;', '7');
  const path = join(folderWith({ part: text.padStart(5000) }), 'part');
  const env = environmentOf(language, { limits: { allocation: 1000 }, access: () => 'allow' });
  env.evaluate(printing);
  expect(env.printed.out.match(/1234/g)).toHaveLength(1000);
  env.define('given', 'a'.repeat(5000));
  expect(env.evaluate(size)).toBe(5000);
  expect(env.evaluate(loading.replace('@', path))).toBe(7);
});

test.each([
  [
    'a.sl',
    `variable s = "a", l = {1}, one = String_Type[1, 1], i = Int_Type[20000];
     try { s = String_Type[200000000]; } catch MallocError: message ("array");
     try { s = String_Type[90000000]; } catch MallocError: message ("heap");
     try { s = Complex_Type[20000] # Complex_Type[1, 20000]; } catch MallocError: message ("product");
     try { s = one[i, i]; } catch MallocError: message ("part");
     try { forever s += s; } catch MallocError: message ("string");`,
    'array\nheap\nproduct\npart\nstring\n',
  ],
  [
    'a.scm',
    `(define (try thunk) (guard (e (#t (display (error-object-message e)) (newline))) (thunk)))
     (define (doubled n) (do ((n n (- n 1)) (s "a" (string-append s s))) ((= n 0) s)))
     (try (lambda () (doubled 40)))
     (try (lambda () (string->vector (doubled 28))))
     (try (lambda () (string-set! (doubled 28) 0 #\\b)))
     (try (lambda () (make-list 90000000)))
     (try (lambda () (apply append (make-list 90000 (make-list 90000 1)))))`,
    `string-append: the string would be over the limit of 536870888 characters
string->vector: the length is over the limit of 100000000:
string-set!: the length is over the limit of 100000000:
make-list: not enough memory for the length:
append: not enough memory for the length:
`,
  ],
  [
    'a.b',
    `show: func [code] [print first split to-string try code '^/']
     show [s: "a" forever [append s s]]
     print size? s
     show [append/repeat [] 1 200000000]
     show [make bitset! 80000000000]`,
    'Internal Error: Out of memory\n268435456\nInternal Error: Out of memory\nInternal Error: Out of memory\n',
  ],
])(
  "with no limit, %s gets an error that it can catch in place of the engine's",
  async (name, text, out) => {
    const cwd = folderWith({ [name]: text });
    const result = await node(['--max-old-space-size=256', cli, 'run', name], { cwd });
    expect(result).toEqual({ status: 0, out, err: '' });
  },
);
