; A stack machine: words as data, switch, select, and a block as a stack.
program: [
    push 0 store sum push 1 store i
    label again
    load sum load i load i times plus push 9973 modulo store sum
    load i push 1 plus dup store i
    push 150000 less branch again
    load sum
]
run: func [code /local stack memory pc op a b] [
    stack: make block! 16
    memory: copy [sum 0 i 0]
    pc: code
    while [not tail? pc] [
        op: first pc
        pc: next pc
        switch op [
            push [append stack first ++ pc]
            load [append stack select memory first ++ pc]
            store [poke find memory first ++ pc 2 pop stack]
            label [++ pc]
            dup [append stack last stack]
            branch [pc: either pop stack [next find code first pc] [next pc]]
            [
                b: pop stack
                a: pop stack
                append stack case [
                    eq? op 'plus [add a b]
                    eq? op 'times [mul a b]
                    eq? op 'less [lt? a b]
                    true [mod a b]
                ]
            ]
        ]
    ]
    pop stack
]
print run program
