/**
 * S-Lang programs, aimed at what the compiler assumes: the types of variables across branches, loops
 * and handlers, stack effects, the types of fields, which arrays may be fused or used again, and which definition a name has.
 */
import { withPrelude } from '../prelude.js';
import { Statements } from './statements.js';

const PRELUDE = {
  G: 'variable G = 1;',
  H: 'variable H = [1:4];',
  K: 'variable K = 2;',
  Outer: 'variable Outer = struct { inner = struct { f = 2, v = [1:4], late } };',
  Kept: 'variable Kept = {};',
  show: `define show (values)
{
   foreach (values)
   {
      variable v = (), text = sprintf ("%S:%S", typeof (v), v);
      if (typeof (v) == Array_Type) foreach v (v) text += sprintf (",%S", v);
      message (text);
   }
}`,
  note: 'define note (v) { show ({v}); return v; }',
  hide: 'define hide (v) { return list_pop (list_concat ({v}, {})); }',
  Pair: 'typedef struct { f, v } Pair;',
  made: 'define made (f) { return struct { f = f, v = [1:4], late }; }',
  set_f: 'define set_f (p, v) { p.f = v; }',
  same: 'define same (v) { return v; }',
  doubled: 'define doubled (v) { variable w = v + v; return w; }',
  bump: 'define bump (v) { v[0] = 1; G += 1; K++; return 2; }',
  keep: 'define keep (v) { list_append (Kept, v); return v; }',
  picky: 'define picky (v) { if (v > 1) throw DataError, "large"; return v; }',
  relay: 'define relay (v) { try { return picky (v) + picky (v + 1); } finally { G += 1; } }',
  pair: 'define pair (p, q) { return q, p; }',
  some: 'define some (n) { if (n > 1) return 1, 2.5; return 3; }',
  replace: 'define replace (r, v) { variable old = @r; @r = v; return old; }',
  total: `define total ()
{
   variable t = qualifier ("from", 0);
   loop (_NARGS) { variable v = (); t += v; }
   return t;
}`,
  second_of: 'define second_of () { variable all = __pop_list (_NARGS); return all[1]; }',
  countdown: `define countdown ();
define countdown (n, v) { if (n <= 0) return v; return countdown (n - 1, v * 2) + 1; }`,
  walk: 'define walk (v, t) { variable k; _for k (0, 3, 1) t = t * 3 + v[k]; return t; }',
};

const VARIABLES = {
  i: 'integer',
  j: 'integer',
  x: 'number',
  y: 'number',
  z: 'number',
  a: 'array',
  b: 'array',
  c: 'array',
};

const mentions = (text, name) => new RegExp(`(?<![\\w'.])${name}(?![\\w'])`).test(text);

class Generator extends Statements {
  /** Declares the variables that `text` uses. The values are chosen first, so that they shrink apart. */
  declarations(except = []) {
    const values = {
      ...Object.fromEntries(
        Object.entries(VARIABLES).map(([name, kind]) => [name, this.literal(kind)]),
      ),
      ...{
        t: '"t"',
        s: 'struct { f = 1, v = [1:4], late }',
        r: 'struct { f = 0.5, v = [1:4] * 0.5, late }',
        late: '0',
        n0: '0',
        n1: '0',
        n2: '0',
        big: '[0]',
        items: '{1.5}',
        others: '{2}',
        table: 'Assoc_Type[Int_Type, 0]',
        single: '0',
        other: '0',
      },
    };
    return (text) =>
      Object.entries(values)
        .filter(([name]) => !except.includes(name) && mentions(text, name))
        .map(([name, value]) => `variable ${name} = ${value};\n`)
        .join('');
  }

  /** What shows the variables that `text` uses. */
  shown(text) {
    const names = [...Object.keys(VARIABLES), 't', 's.f', 's.v', 'r.f', 'G', 'H', 'K'];
    return `show ({${names.filter((name) => mentions(text, name)).join(', ')}});`;
  }

  /** It calls only the functions that were first defined before it, so that no calls form a cycle. */
  definition(name) {
    const { chance, pick } = this.choices;
    const all = this.functions;
    this.functions = all.includes(name) ? all.slice(0, all.indexOf(name)) : all;
    const declare = this.declarations(['x', 'a']);
    const header = pick(['(x, a)\n{', '(x, a)\n{', '()\n{\nvariable x, a; (x, a) = ();']);
    const exit = chance(0.1) ? 'EXIT_BLOCK { G += x; }\n' : '';
    const statements = this.statements(1, 4, 2, { loops: 0, inFunction: true });
    // A local that only the next statement reads is replaced by its value.
    const ending = chance(0.4)
      ? `variable once = ${this.array(2)};\nreturn sum (once * ${this.number(0)});`
      : `return ${this.number(2)};`;
    // To show an array is to share it, and then its memory is not used again.
    const shown = chance(0.4) ? this.shown(statements) : '';
    const body = `${exit}${statements}\n${shown}\n${ending}`;
    this.functions = all.includes(name) ? all : [...all, name];
    return `define ${name} ${header}\n${declare(body)}${body}\n}`;
  }

  topLevel() {
    const { oneOf, pick } = this.choices;
    const call = () =>
      `show ({${this.call(
        () => this.number(0),
        () => this.array(0),
      )}});`;
    const statement = () => this.statement(2, { loops: 0 });
    return oneOf(
      () => this.guarded(statement()),
      () => this.guarded(statement()),
      () => this.guarded(call()),
      () => `${this.definition(pick(this.functions) ?? 'f0')}\n${this.guarded(call())}`,
    );
  }

  guarded(text) {
    if (!this.choices.chance(0.25) && !this.makesMistakes) return text;
    return `try (e) { ${text} }\ncatch AnyError: message ("!" + e.descr);`;
  }

  program() {
    const { several } = this.choices;
    const declare = this.declarations();
    const functions = several(1, 2, 'function', () => this.definition(`f${this.functions.length}`));
    const calls = this.functions.map((name) =>
      this.guarded(`show ({${name} (${this.literal('number')}, a)});`),
    );
    const statements = [...calls, ...several(1, 3, 'top', () => this.topLevel())].join('\n');
    const text = [
      ...functions,
      `${declare(statements)}variable e;`,
      statements,
      this.shown(statements),
      functions.concat(statements).join().includes('keep') ? 'show (Kept);' : '',
      'vmessage ("depth:%d\\nend", _stkdepth ());\n',
    ].join('\n');
    // slsh takes no line of more than 256 bytes.
    return withPrelude(PRELUDE, text).replace(/([^\n]{100,}?) /g, '$1\n');
  }
}

export function slangProgram(choices) {
  const generator = new Generator(choices);
  return { source: generator.program(), isPortable: !generator.makesMistakes };
}
