; operations: queue front-insert middle-edit append-find-last append-wide find-missing find-set replace-longer replace-shorter split compare case trim parse-thru binary-queue vector-queue; size: 20000
n: to-int second args
text: make string! 0
loop n [append text "ab, "]
sum: 0
switch to-word first args [
    queue [loop n [sum: add sum to-int first text remove text append text 'x']]
    front-insert [loop n [insert text "ab"]]
    middle-edit [middle: skip text n loop n [insert middle "xy" remove next middle]]
    append-find-last [loop div n 40 [append text "cd," sum: add sum index? find/last text "d,"]]
    append-wide [
        text: encode 'ucs2 text
        loop mul n 10 [append text "ab" append text 'c']
    ]
    find-missing [loop 200 [if find text "ab;" [++ sum]]]
    find-set [digit: charset "0-9" loop 400 [if find text digit [++ sum]]]
    replace-longer [replace/all text "ab" "abc"]
    replace-shorter [replace/all text ", " ","]
    split [loop 20 [sum: add sum size? split text ',']]
    compare [other: copy text loop 400 [if eq? text other [++ sum]]]
    case [loop 100 [uppercase text lowercase text]]
    trim [loop 10 [foreach field split text ',' [sum: add sum size? trim copy field]]]
    parse-thru [loop 50 [parse text [some [thru "b," (++ sum)]]]]
    binary-queue [text: to-binary text loop n [sum: add sum first text remove text append text 7]]
    vector-queue [
        text: make vector! 'i32
        append/repeat text 3 n
        loop n [sum: add sum first text remove text append text 7]
    ]
]
print [sum size? text]
