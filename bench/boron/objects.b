; Prototypes with methods, and doubles in their fields.
particle: context [
    x: 0.0 y: 0.0
    dx: 1.0 dy: 0.5
    move: func [time /extern x y dx dy] [
        x: add x mul dx time
        y: add y mul dy time
        if gt? abs x 10.0 [dx: negate dx]
        if gt? abs y 10.0 [dy: negate dy]
    ]
    energy: does [add mul dx dx mul dy dy]
]
total: 0.0
loop 200 [
    swarm: make block! 100
    loop [i 100] [append swarm make particle [dx: div i 10.0]]
    loop 100 [foreach p swarm [p/move 0.25]]
    foreach p swarm [total: add total add p/energy p/x]
]
print to-int total
