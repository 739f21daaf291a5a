/** Programs that load files and need no compiler to run. Each has its main file, slsh's output, and its other files. */

const LIBRARY = {
  'lib.sl': 'message ("loading");\nvariable count = 0;\ndefine bump () { count++; return count; }',
};

/** Loads `body.sl`, and says how that failed. */
const TRYING =
  'variable e;\ntry (e) () = evalfile ("./body.sl"); catch AnyError: message (e.message);';

export const CASES = {
  'a library in a try': [
    'try { require ("cmdopt"); } catch AnyError: { () = evalfile (__argv[1]); }\n;\n#ifexists cmdopt_new\nprint (typeof (cmdopt_new ()));\n#endif',
    'Struct_Type\n',
  ],
  'a file in a try': [
    'try require ("lib"); catch AnyError;\nprint (bump ());',
    'loading\n1\n',
    LIBRARY,
  ],
  'a file in a branch that is taken': [
    'if (__argc) require ("lib");\nprint (bump ());',
    'loading\n1\n',
    LIBRARY,
  ],
  'a file in a branch that is not taken': [
    TRYING,
    'before\nbump is undefined\n',
    {
      ...LIBRARY,
      'body.sl':
        'if (__argc > 9) require ("lib");\nmessage ("before");\ndefine f () { return bump (); }\nmessage ("after");',
    },
  ],
  'a library in a branch that is not taken': [
    TRYING,
    '0 NULL\ncmdopt_new is undefined\n',
    {
      'body.sl':
        'if (__argc > 9) require ("cmdopt");\nvmessage ("%d %S", is_defined ("cmdopt_new"), __get_reference ("cmdopt_new"));\nif (0) cmdopt_new ();',
    },
  ],
  'a branch that is never taken': [
    'if (_slang_version < 20000) () = evalfile ("absent");\nprint (1);',
    '1\n',
  ],
  'one of two files': [
    'if (__argc > 9) require ("one"); else require ("two");\nmessage (name ());',
    'two\n',
    { 'one.sl': 'define name () { return "one"; }', 'two.sl': 'define name () { return "two"; }' },
  ],
  'a file that redefines a function': [
    'define name () { return "old"; }\ndefine show () { message (name ()); }\nvariable i;\n_for i (0, 1, 1) { if (i) () = evalfile ("./new.sl"); show (); }',
    'old\nnew\n',
    { 'new.sl': 'define name () { return "new"; }' },
  ],
  'require, reached twice': [
    'loop (2) require ("lib");\n() = bump ();\nrequire ("lib");\nprint (bump ());',
    'loading\n2\n',
    LIBRARY,
  ],
  'require, reached only at the second place': [
    'if (__argc > 9) require ("lib");\nmessage ("then");\nrequire ("lib");\nprint (bump ());',
    'then\nloading\n1\n',
    LIBRARY,
  ],
  'evalfile, reached twice': [
    'define load () { return evalfile ("./lib.sl"); }\nprint (load ());\n() = bump ();\n() = load ();\nprint (bump ());',
    'loading\n1\nloading\n1\n',
    LIBRARY,
  ],
  'require in functions': [
    'provide ("main");\ndefine f () { require ("lib"); return (@__get_reference ("bump")) (); }\ndefine g () { require ("lib"); return is_defined ("count"); }\nprint (is_defined ("bump"));\ndefine slsh_main () { print (_featurep ("lib")); print (g ()); print (f ()); print (f ()); }',
    '0\n0\nloading\n-2\n1\n2\n',
    LIBRARY,
  ],
  'a file that two others require': [
    'if (__argc > 9) require ("one");\nif (__argc) require ("two");\nprint (two ());',
    'loading\n2\n',
    {
      ...LIBRARY,
      'one.sl': 'require ("lib");\ndefine one () { return bump (); }',
      'two.sl': 'require ("lib");\ndefine two () { return 2 * bump (); }',
    },
  ],
  'files that require each other': [
    'try require ("one"); catch AnyError;\nprint (one () + two ());',
    '3\n',
    {
      'one.sl': 'provide ("one");\nrequire ("two");\ndefine one () { return 1; }',
      'two.sl': 'provide ("two");\nrequire ("one");\ndefine two () { return 2; }',
    },
  ],
  'a file that fails half way': [
    'loop (2) { try require ("half"); catch DataError: message ("failed"); }\nvmessage ("%d %d %d", is_defined ("early"), is_defined ("late"), _featurep ("half"));',
    'failed\nfailed\n2 0 0\n',
    { 'half.sl': 'define early () { }\nif (__argc) throw DataError;\ndefine late () { }' },
  ],
  'a feature that may have been provided': [
    'if (__argc) provide ("lib");\nrequire ("lib");\nprint (is_defined ("bump"));',
    '0\n',
    LIBRARY,
  ],
  'a namespace': [
    'if (__argc) require ("lib", "inner");\nprint (inner->bump ());\nprint (is_defined ("bump"));',
    'loading\n1\n0\n',
    LIBRARY,
  ],
  'a module that is not there': [
    'try require ("wrapper"); catch ImportError: message ("no module");\n;\n#ifnexists wrapped\nmessage ("no function");\n#endif',
    'no module\nno function\n',
    { 'wrapper.sl': 'import ("absent");\ndefine wrapped () { return from_the_module (); }' },
  ],
  'autoload in a branch': [
    'if (__argc) autoload ("bump", "lib");\nmessage ("first");\nprint (bump ());\nprint (count);',
    'first\nloading\n1\n1\n',
    LIBRARY,
  ],
  'autoload, reached twice': [
    'define setup () { autoload ("bump", "lib"); }\nsetup ();\n() = bump ();\nsetup ();\nprint (bump ());',
    'loading\n2\n',
    LIBRARY,
  ],
  'autoload of a file that is then loaded': [
    'autoload ("bump", "lib");\nrequire ("lib");\nprint (bump ());',
    'loading\n1\n',
    LIBRARY,
  ],
  'an autoloaded file that requires what the program does': [
    'autoload ("twice", "more");\nrequire ("lib");\n#ifnexists other\nprint (twice ());\n#endif',
    'loading\n2\n',
    { ...LIBRARY, 'more.sl': 'require ("lib");\ndefine twice () { return 2 * bump (); }' },
  ],
  'a type and a class of error, defined twice': [
    'variable e;\nloop (2) { try (e) () = evalfile ("./type.sl"); catch AnyError: message (e.message); }\nloop (2) { try (e) new_exception ("MyError", DataError, "Mine"); catch AnyError: message (e.message); }\ntry (e) throw MyError; catch DataError: message (e.descr);',
    'Type name Point already exists\nException MyError already exists and may not be redefined\nMine\n',
    { 'type.sl': 'typedef struct { x } Point;' },
  ],
  'a type and a class of error, under guards': [
    'loop (2) () = evalfile ("./guarded.sl");\nprint (typeof (@Point));\nprint (is_defined ("MyError"));',
    'Point\n-1\n',
    {
      'guarded.sl':
        'if (0 == is_defined ("Point")) typedef struct { x } Point;\nifnot (is_defined ("MyError")) new_exception ("MyError", DataError, "Mine");',
    },
  ],
  'a question about what is defined later': [
    'define has () { return is_defined ("later"); }\nprint (has ());\ndefine later () { }\nprint (has ());',
    '0\n2\n',
  ],
  'a path in variables': [
    'private variable here = path_dirname (__FILE__), name = "li";\nname = name + "b";\n$1 = sprintf ("%s/sub%d", here, 2);\n() = evalfile (path_concat ($1, "$name.sl"$));\nprint (bump ());',
    'loading\n1\n',
    { 'sub2/lib.sl': LIBRARY['lib.sl'] },
  ],
  'a path in the variables of a function': [
    'variable directory = "./sub";\ndefine load () { variable path = strjoin ([directory, "lib.sl"], "/"); () = evalfile (path); }\nload ();\nprint (bump ());',
    'loading\n1\n',
    { 'sub/lib.sl': LIBRARY['lib.sl'] },
  ],
  'a load path that is added to': [
    'variable directory = path_concat (path_dirname (__FILE__), "sub");\nset_slang_load_path (directory + char (path_get_delimiter ()) + get_slang_load_path ());\nset_import_module_path (directory);\nrequire ("inner");\nprint (bump ());',
    'loading\n1\n',
    { 'sub/inner.sl': LIBRARY['lib.sl'] },
  ],
  'evalfile after a function that writes files is defined': [
    'define save (name) { () = fputs ("", fopen (name, "w")); }\nvariable journal = fopen ("/dev/null", "w");\n() = evalfile ("./lib.sl");',
    'loading\n',
    LIBRARY,
  ],
};
