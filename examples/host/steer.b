; Goes half of the way that is left, and gives none once it is near.
steer: func [place vec2!] [
    way: sub target place
    either lt? way/length 1 [arrive place none] [add place mul 0.5 way]
]

finish: does [probe target]
