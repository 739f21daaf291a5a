import { functions, lines } from './lines.mjs';

export default {
  'functions.sl': (count) => `define f0 (x) { return x; } variable total = 0;
${functions(
  count,
  (own, other) => `define f${own} (x) {
  if (x < 0)
    return f${other} (x - 1) * ${own};
  return x; }
total += f${own} (5);`,
)}
() = printf ("%d", total);`,
  'body.sl': (count) => `define main (a) { variable total = 0;
${lines(count, (at) => `if (a[0] < ${at + 1}) total++; else message ("${at}");`)}
return total; } () = printf ("%d", main ([0]));`,
  'clauses.sl': (count) => `define name (n) {
${lines(count, (at) => `if (n == ${at}) return ${at + 1}; else`)}
return 0; } () = printf ("%d", name (atoi ("${count - 1}")));`,
  'literal.sl': (count) => `variable rows = {
${lines(count, (at) => `{${at}, ${at}.5, "text ${at}"},`)}
}; () = printf ("%d", length (rows));`,
  'locals.sl': (count) => `define main (v0) {
${lines(count, (at) => `variable v${at + 1} = v${at} + 1; if (v${at >> 1} < 0) v${at + 1} = 0;`)}
return v${count}; } () = printf ("%d", main (atoi ("0")));`,
  'loops.sl': (count) => `define main (n) { variable total = 0;
${lines(
  count / 4,
  (at) => `variable i${at}, sum${at} = 0;
for (i${at} = 0; i${at} < n; i${at}++)
  sum${at} += 1.0;
total += int (sum${at});`,
)}
return total; } () = printf ("%d", main (4));`,
  'globals.sl': (count) => `variable v0 = 0;
${lines(
  count / 2,
  (at) => `variable v${at + 1}; define set${at} () { v${at + 1} = v${at} + 2; }
set${at} ();`,
)}
() = printf ("%d", v${count / 2});`,
  'script.sl': (count) => `variable total = 0;
${lines(count, (at) => `variable a${at} = [1:3] * ${at + 1}; if (sum (a${at}) > 0) total++;`)}
() = printf ("%d", total);`,
  'chain.sl': (count) => `define f0 (n) { return 0; }
${lines(count, (at) => `define f${at + 1} (n) { if (n == 0) return ${at + 1}; return f${at} (n - 1) + 1; }`)}
() = printf ("%d", f${count} (100));`,
  'switch.sl': (count) => `define name (key) { variable n; switch (key)
${lines(count, (at) => `{ case "key-${at}": n = ${at + 1}; }`)}
return n; } () = printf ("%d", name ("key-" + string (${count - 1})));`,
  'operands.sl': (count) => `define rows (x) { return [
${lines(count, (at) => `abs (x + ${at}),`)}
]; } () = printf ("%d", length (rows (atoi ("1"))));`,
  'structs.sl': (count) => `variable total = 0;
${lines(
  count / 4,
  (at) => `typedef struct { a, b${at} } T${at};
variable s${at} = @T${at};
try { s${at}.a = 4; } catch AnyError: { message ("${at}"); }
total += s${at}.a;`,
)}
() = printf ("%d", total);`,
};
