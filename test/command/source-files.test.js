import { describe, expect, test } from 'vitest';
import { compile } from '../../dist/index.js';
import { cellc, cli, execute, folderWith } from '../support.js';

/** Each has a comment on its first line and strings that span lines, and fails on a known line. */
const PROGRAMS = {
  scm: {
    text: '; é\n(define s "a\nb é")\n(write (string-length s)) (write (string-length "x\\\n y"))\n(define (f x)\n  (car x))\n(f 1)\n',
    out: '52',
    place: ':7:3)',
    hello: '(display 1)',
    flood: '(do () (#f) (display "line") (newline))',
    pasted: ['(display “a”)', '(display\u00a01)'],
  },
  sl: {
    text: '% é\nvariable s = `a\nb é`;\n#ifdef UNIX\n() = printf ("%d%d", strlen (s), strlen ("x\\\ny"));\n#endif\ndefine f (x)\n{ return x.a; }\nf (1);\n',
    out: '52',
    place: ':9:10)',
    hello: 'message ("a");',
    flood: 'forever message ("line");',
    pasted: ['message (“a”);', 'message\u00a0("a");'],
  },
  b: {
    text: '; é\ns: {a\nb é}\nprin size? s\nprin size? {{\n  x\n}}\nf: func [x] [\n  first x]\nf 1\n',
    out: '52',
    place: ':9:3)',
    hello: 'print 1',
    flood: 'forever [print "line"]',
    pasted: ['print “a”', 'print\u00a01'],
  },
};

const withShebang = (text) => text.replace(/.*/, '#!/usr/bin/env cellc');

const SAVED = {
  'with a byte-order mark and a shebang': (text) => `\ufeff${withShebang(text)}`,
  'in UTF-16, with CRLF': (text) =>
    Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'in big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'with CR, and none at the end': (text) => withShebang(text).trimEnd().replaceAll('\n', '\r'),
  'by DOS, with its end mark': (text) => `${text.replaceAll('\n', '\r\n')}\x1a`,
};

describe.each(Object.entries(PROGRAMS))('a .%s file', (extension, program) => {
  const filename = `a.${extension}`;
  const messagesFor = (contents) =>
    compile(contents, { filename })
      .diagnostics.map(({ message, hint }) => `${message}; ${hint}`)
      .join();

  test.for(Object.keys(SAVED))('is the same %s, under any name', async (how) => {
    const name = `résumé 1.${extension.toUpperCase()}`;
    const cwd = folderWith({ [name]: SAVED[how](program.text) });
    const { out, err } = await cellc([name], { cwd, env: { ...process.env, LC_ALL: 'C.UTF-8' } });
    expect(out).toBe(program.out);
    expect(err).toContain(`at f (${name}${program.place}`);
    expect(err).not.toContain('warning');
  });

  test('in Latin-1 keeps its bytes in S-Lang, and is named as the cause elsewhere', async () => {
    const cwd = folderWith({ [filename]: Buffer.from(program.text, 'latin1') });
    const { out, err } = await cellc([filename], { cwd, env: { ...process.env, LC_ALL: 'C' } });
    if (extension === 'sl') expect(out).toBe(program.out);
    else expect(err).toMatch(/:3:3: error: this is not valid UTF-8[^]*Latin-1/);
  });

  test('in UTF-32, or pasted from a web page, says so', () => {
    expect(messagesFor(Uint8Array.of(0xff, 0xfe, 0, 0, 0x31, 0, 0, 0))).toContain('UTF-32');
    expect(messagesFor(program.pasted[0])).toContain('curly quote');
    expect(messagesFor(program.pasted[1])).toContain('non-breaking');
  });

  test('ends quietly when its pipe closes', async () => {
    const cwd = folderWith({ [filename]: program.flood });
    const command = `"$0" "$1" ${filename} | head -n 1`;
    expect(await execute('sh', ['-c', command, process.execPath, cli], { cwd })).toEqual({
      status: 0,
      out: 'line\n',
      err: '',
    });
  });

  test('fails when the disk is full', async () => {
    const cwd = folderWith({ [filename]: program.hello });
    const { status, err } = await execute(
      'sh',
      ['-c', `"$0" "$1" ${filename} >/dev/full`, process.execPath, cli],
      { cwd },
    );
    expect(status).not.toBe(0);
    expect(err).toMatch(/no space left on device/i);
  });
});
