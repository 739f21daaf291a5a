; operations: int-keys string-keys word-keys churn-ints churn-strings one-key values small-maps context-words; size: 20000
n: to-int second args
table: make hash-map! 64
poke table "first" 0
sum: 0
i: 1
store: func [key /extern sum] [poke table key 1 sum: add sum any [pick table key 1]]
fill: does [i: 1 loop n [store join "key" ++ i]]
switch to-word first args [
    int-keys [loop 10 [i: 1 loop n [store ++ i]]]
    string-keys [loop 2 [fill]]
    word-keys [loop mul n 2 [store to-word join "w" mod ++ i 500]]
    churn-ints [loop n [store ++ i] loop mul n 5 [remove/key table sub i n store ++ i]]
    churn-strings [fill loop n [remove/key table join "key" sub i n store join "key" ++ i]]
    one-key [fill loop mul n 5 [store 7 remove/key table 7]]
    values [fill loop 100 [sum: add sum size? values-of table]]
    small-maps [loop mul n 4 [small: make hash-map! [a 1 b 2] sum: add sum pick small 'b]]
    context-words [
        loop div n 100 [
            object: context [a: 1]
            loop [i 200] [set append object to-word join "w" i i]
            sum: add sum object/w7
        ]
    ]
]
print sum
