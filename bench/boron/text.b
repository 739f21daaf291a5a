; Searching, slicing and joining strings.
names: ["alpha" "beta" "gamma" "delta" "epsilon"]
title: func [word /local result] [
    result: copy word
    poke result 1 uppercase first result
    result
]
total: 0
loop [n 100000] [
    line: rejoin [pick names add 1 mod n 5 ',' n ",  " pick names add 1 mod n 3 "  "]
    fields: split line ','
    out: make string! 40
    foreach field fields [append append out title trim copy field '|']
    if place: find out "ta|" [total: add total index? place]
    replace/all out "a" "aa"
    total: add total size? out
]
print total
