; Functions and blocks that are passed around.
fold: func [items start combine /local item] [
    foreach item items [start: combine start item]
    start
]
repeat-until: func [test body] [while [not do test] body]
numbers: make block! 1000
loop [i 1000] [append numbers i]
sum: 0
loop 2000 [sum: add sum fold numbers 0 func [a b] [add a mod b 7]]
n: 27
steps: 0
loop [start 1 20000] [
    n: start
    repeat-until [eq? n 1] [
        n: either zero? and n 1 [div n 2] [add 1 mul n 3]
        ++ steps
    ]
]
print [sum steps]
