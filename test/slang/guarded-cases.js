/**
 * Programs that need the compiler, and are compiled ahead of time all the same. Each has its main file, slsh's output,
 * its other files, and what becomes of the compiler: it is `unused`, it `helps`, or it `takes over`.
 */

const COUNTER = 'variable count = 0;\ndefine bump () { count++; return count; }\n';
const SUM = 'define total (n) { variable i, s = 0; _for i (1, n, 1) s += i; return s; }\n';
/** It gives a name that the compiler cannot fold. */
const named = (name) => `strlow ("${name}")`;

export const CASES = {
  'an eval that is not reached': [
    `${COUNTER}if (__argc > 9) eval (__argv[9]);\nprint (bump ());`,
    '1\n',
    {},
    'unused',
  ],
  'a file of settings that is not there': [
    `${SUM}define configure () { variable path = ${named('rc.sl')}; if (stat_file (path) != NULL) () = evalfile (path); }\ndefine slsh_main () { configure (); print (total (100)); }`,
    '5050\n',
    {},
    'unused',
  ],
  'a file that a command may have changed, and has not': [
    '() = system ("true");\n() = evalfile ("lib");\nprint (bump ());',
    '1\n',
    { 'lib.sl': COUNTER },
    'unused',
  ],
  'a file that the program has changed': [
    `variable out = fopen (path_concat (path_dirname (__FILE__), "lib.sl"), "w");\n() = fputs ("define bump () { return 7; }", out);\n() = fclose (out);\nevalfile ("lib");\npop;\nprint (bump ());`,
    '7\n',
    { 'lib.sl': COUNTER },
    'takes over',
  ],
  'text that reads variables': [
    `${COUNTER}variable x = 2.0, a = [1:3], never;\n() = bump ();\neval ("print (x * count + sum (a));");\nx = "later";\neval ("message (x);");\nprint (bump ());`,
    '8.0\nlater\n2\n',
    {},
    'helps',
  ],
  'text that calls functions, and defines its own': [
    `${COUNTER}private variable name = "none";\ndefine set_name (to) { name = to; }\n() = evalfile (${named('rc.sl')});\nvmessage ("%s %d", name, bump ());`,
    'set 3\n',
    { 'rc.sl': 'private define twice () { loop (2) () = bump (); }\ntwice ();\nset_name ("set");' },
    'helps',
  ],
  'a function by a computed name': [
    `${COUNTER}variable f = __get_reference (${named('bump')});\nprint (f == &bump);\nprint ((@f) ());\nprint (is_defined (${named('later')}));\ndefine later () { }`,
    '1\n1\n0\n',
    {},
    'helps',
  ],
  'text that reads what it has just changed': [
    `${COUNTER}eval ("{ () = bump (); print (count); }");\nprint (bump ());`,
    '1\n2\n',
    {},
    'takes over',
  ],
  'text that gives a variable another type': [
    `${COUNTER}variable x = 1;\neval ("count = 0.5; x = \\"one\\";");\nprint (bump ());\nprint (x);`,
    '1.5\n"one"\n',
    {},
    'takes over',
  ],
  'text that keeps an array': [
    'variable a = [1:2000] * 1.0;\neval ("variable kept = a;");\na = a * 2;\na = a + 1;\neval ("print (kept[0]);");',
    '1.0\n',
    {},
    'helps',
  ],
  'text that changes a field, and a shape': [
    'variable s = struct { n = 1 }, a = [1:4];\ndefine show () { vmessage ("%S %S", s.n, a[1, 1]); }\neval ("s.n = 1.5; reshape (a, [2, 2]);");\nshow ();',
    '1.5 4\n',
    {},
    'helps',
  ],
  'text that redefines a function, in the middle of another': [
    'define name () { return "old"; }\ndefine report () { message (name ()); }\nvariable held = &report;\ndefine run (text) { report (); eval (text); report (); }\nrun (";");\nrun (`define name () { return "new"; }`);\n(@held) ();',
    'old\nold\nold\nnew\nnew\n',
    {},
    'takes over',
  ],
  'a function that text defines, and compiled code calls': [
    `${COUNTER}define twice (f) { () = bump (); (@f) (); () = bump (); (@f) (); }\neval ("define show () { print (count); }");\ntwice (__get_reference (${named('show')}));`,
    '1\n2\n',
    {},
    'takes over',
  ],
  'a private name that came after a function': [
    'variable x = "public";\ndefine early () { return x; }\nprivate variable x = "private";\ndefine late () { return\n#ifexists later\n"wrong";\n#else\nx;\n#endif\n}\ndefine later () { }\neval ("x = \\"changed\\";");\nvmessage ("%s %s", early (), late ());',
    'changed private\n',
    {},
    'takes over',
  ],
  'text that defines what the program asks about': [
    `eval ("define " + ${named('extra')} + " () { }");\n#ifexists extra\nmessage ("there");\n#endif\nprint (is_defined ("extra"));`,
    'there\n2\n',
    {},
    'takes over',
  ],
  'a takeover inside files that load each other': [
    'evalfile ("outer");\nvariable result = ();\nprint (result);\nrequire ("inner");\nprint (bump ());\ndefine slsh_main () { message ("main"); }',
    'inner\nouter\n1\n11\nmain\n',
    {
      'outer.sl': 'require ("inner");\nmessage ("outer");',
      'inner.sl': `${COUNTER}#iftrue\neval ("count = 10;");\nmessage ("inner");\n#else\nnot S-Lang\n#endif`,
    },
    'takes over',
  ],
  'a takeover inside a file that fails in a try': [
    'provide ("main");\ntry require ("inner"); catch DataError: vmessage ("%S %d", eval ("count"), _featurep ("inner"));\nprint (is_defined ("late"));',
    '10 0\n0\n',
    { 'inner.sl': `${COUNTER}eval ("count = 10;");\nthrow DataError;\ndefine late () { }` },
    'takes over',
  ],
  'text that loads a file before the program does': [
    `define load () { eval ("require (\\"lib\\");"); require ("lib"); }\nload ();\nrequire ("lib");\nprint (bump ());`,
    'loading\n1\n',
    { 'lib.sl': `message ("loading");\n${COUNTER}` },
    'takes over',
  ],
  'an autoload that is still to happen': [
    'autoload ("bump", "lib");\nvariable x = 1;\neval ("x = 2;");\nprint (bump () + x);',
    '3\n',
    { 'lib.sl': COUNTER },
    'takes over',
  ],
  'a namespace, a type and a class of error': [
    'implements ("space");\ntypedef struct { x } Point;\nnew_exception ("MyError", DataError, "Mine");\nvariable hidden = 1;\ndefine make () { return @Point; }\neval ("space->hidden = 2;");\nvariable e;\ntry (e) throw MyError; catch DataError: vmessage ("%s %S %d %s %d", e.descr, typeof (make ()), hidden, current_namespace (), e.line);',
    'Mine Point 2 space 8\n',
    {},
    'takes over',
  ],
  'a name in a string, which text declares': [
    'define show (text) { eval (text); message ("[$fresh]"$); }\nshow (";");\nshow ("variable fresh = 5;");',
    '[]\n[5]\n',
    {},
    'takes over',
  ],
  'text that asks where an error came from': [
    'define fail ()\n{\n   throw DataError;\n}\neval ("variable e; try (e) fail (); catch DataError: print (e.line);");',
    '3\n',
    {},
    'takes over',
  ],
  'text that asks about an error that the program has caught': [
    'define fail ()\n{\n   throw DataError;\n}\ntry fail (); catch DataError: eval ("print (__get_exception_info ().line);");',
    '3\n',
    {},
    'helps',
  ],
  'a file that assigns a setting': [
    `variable level = 0;\ndefine show () { print (level); }\nshow ();\n() = evalfile (${named('rc.sl')});\nshow ();`,
    '0\n"high"\n',
    { 'rc.sl': 'level = "high";' },
    'helps',
  ],
  'a recursion, after a takeover': [
    'variable x = 1;\ndefine down ();\ndefine down (n) { return n ? down (n - 1) : x; }\neval ("x = 2;");\nprint (down (3));',
    '2\n',
    {},
    'takes over',
  ],
  'a loop over what eval gave': [
    `${SUM}variable n = eval ("100");\nprint (total (n));`,
    '5050\n',
    {},
    'takes over',
  ],
  'a loop in a function, over what eval gave': [
    `${SUM}define slsh_main () { variable n = eval ("100"); print (total (n)); }`,
    '5050\n',
    {},
    'takes over',
  ],
  'a loop that eval has nothing to do with': [
    `${SUM}eval ("message (\\"first\\");");\nprint (total (100));`,
    'first\n5050\n',
    {},
    'helps',
  ],
  'the same text again and again': [
    'variable x, s = 0;\n_for x (1, 3, 1) s += eval ("x * x");\nprint (s);',
    '14\n',
    {},
    'takes over',
  ],
};
