; operations: queue stack front-insert front-stack middle-edit insert-block remove-part change-part remove-each; size: 10000
n: to-int second args
items: make block! 0
loop n [append items size? items]
sum: 0
switch to-word first args [
    queue [loop n [sum: add sum first items remove items append items sum]]
    stack [loop mul n 40 [append items sum sum: add 1 pop items]]
    front-insert [loop n [insert items "item"]]
    front-stack [loop n [insert items sum sum: add 1 first items remove items]]
    middle-edit [middle: skip items div n 2 loop n [insert middle 'word remove next middle]]
    insert-block [
        piece: copy slice items 40
        loop div n 10 [insert next items piece]
    ]
    remove-part [loop n [append items [1 2 3] remove/part next items 3]]
    change-part [loop n [change/part next items [1 2] 1]]
    remove-each [remove-each item items [zero? and item 1]]
]
print [sum size? items]
