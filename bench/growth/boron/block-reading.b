; operations: find-last select-string find-double compare copy reverse slice-walk sort-strings sort-records sort-doubles union intersect-strings difference-doubles mold load do-text do-block; size: 10000
n: to-int second args
numbers: make block! 0
names: make block! 0
reals: make block! 0
loop n [
    i: mod mul size? numbers 7919 n
    append numbers i
    append names join "name" i
    append reals div i 7.0
]
sum: 0
switch to-word first args [
    find-last [loop mul n 4 [append numbers 5 sum: add sum index? find/last numbers 5]]
    select-string [loop 200 [if select names "absent" [++ sum]]]
    find-double [loop 300 [if find reals -1.5 [++ sum]]]
    compare [other: copy numbers loop 300 [if eq? numbers other [++ sum]]]
    copy [loop 300 [sum: add sum size? copy/deep numbers]]
    reverse [loop 201 [reverse numbers] sum: first numbers]
    slice-walk [loop 4 [forall numbers [if eq? slice numbers 2 [0 1] [++ sum]] numbers: head numbers]]
    sort-strings [sum: size? last sort names]
    sort-records [
        map i numbers [context [key: i]]
        sorted: sort/field numbers [key]
        sum: sorted/2/key
    ]
    sort-doubles [loop 4 [sum: to-int last sort reals]]
    union [sum: size? union part: slice numbers div n 20 next part]
    intersect-strings [sum: size? intersect part: slice names div n 20 next part]
    difference-doubles [sum: size? difference part: slice reals div n 20 next part]
    mold [loop 4 [sum: add sum size? mold reduce [numbers names slice reals div n 10]]]
    load [text: mold/contents reduce [numbers names] loop 4 [sum: add sum size? first to-block text]]
    do-text [foreach i numbers [sum: do rejoin ["add sum " i]]]
    do-block [loop 4 [foreach i numbers [sum: do reduce ['add 'sum i]]]]
]
print sum
