; The build runs this so that V8's cached code has the evaluator and the common built-in functions,
; which a program that is compiled whole, as the example is, never reaches.
settings: context [level: 0 name: "none" tags: [] scale: 1.5 origin: 0,0]
commands: context bind [
    level-up: func [by int! /twice] [set 'level add level either twice [mul by 2] [by]]
    tag: func [item word!/string!] [append tags item]
] settings

text: {{
    do bind [level-up/twice 2 tag 'a tag "b"] commands
    level: settings/level tags: settings/tags
    double: func [n | m] [m: mul n 2 if gt? m 9 [return 0] m]
    copied: make settings [name: rejoin [name '-' double level]]
    table: make hash-map! 4
    foreach [key value] [a 1 b 2] [poke table key value]
    words: words-of copied
    forall words [
        switch type? get first words [int! [prin pick table 'a] [prin size? words]]
    ]
    loop [i 2] [++ i ifn any [none? i all [eq? i 1 ne? i 2]] [case [true [prin i]]]]
    while [lt? level 6] [level: add level 1]
    letters: complement charset " ^-"
    parse "one two" [some [start: some letters :start (commands/tag copy start) | thru ' ']]
    parse [a: 1 "b"] [any [set-word! set n int! | string! | skip]]
    probe reduce [select [a 1] 'a find/last "a.b" '.' slice next "abc" 1 last tags copied/name]
    probe intersect tags difference tags collect string! tags
    print [mold copied trim/lines " a " to-file "a" to-word "a" to-text 1.5 split "a b" ' ']
    print [catch [throw 1] error? try [div 1 0] checksum "a" to-hex checksum/crc32 "a" now]
}}
do text

path: join current-dir %build/warm-up.b
if all [exists? path info? path getenv "PATH" environs/os] [
    print [size? read/text path size? load path split-path path terminate copy %a '/']
    clear read/into path make string! 16
]
quit
