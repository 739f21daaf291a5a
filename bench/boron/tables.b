; Indexing with pick and poke: a sieve, a sort in place, and a table of counts.
sieve: func [/local flags count j] [
    flags: make block! 2000000
    loop 2000000 [append flags true]
    count: 0
    loop [i 2 2000000] [
        if pick flags i [
            ++ count
            j: mul i i
            while [not gt? j 2000000] [poke flags j false j: add j i]
        ]
    ]
    count
]
insertion-sort: func [items /local item j] [
    loop [i 2 2500] [
        item: pick items i
        j: i
        while [all [gt? j 1 gt? pick items sub j 1 item]] [
            poke items j pick items sub j 1
            -- j
        ]
        poke items j item
    ]
    items
]
ways: func [amount coins /local table k] [
    table: make vector! 'i32
    append table 1
    loop amount [append table 0]
    foreach coin coins [
        k: coin
        loop sub size? table coin [
            ++ k
            poke table k mod add pick table k pick table sub k coin 1000003
        ]
    ]
    last table
]
numbers: make block! 2500
loop [i 2500] [append numbers mod mul i 7919 2503]
print [sieve pick insertion-sort numbers 1000 ways 200000 [1 2 5 10 20 50 100]]
