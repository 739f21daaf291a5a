; A small language for recipes, read with parse and scaled to any number of guests.
recipe: [
    serves 4
    200 grams "flour"
    0.5 litres "milk"
    2 "eggs"
]

shopping-list: func [recipe block! guests int! /local serves amount unit name] [
    parse recipe [
        'serves set serves int!
        some [
            set amount int!/double! (unit: "")
            opt [word: word! (unit: first word)]
            set name string!
            (print format [-8 ' ' 7 0] [div mul amount guests serves  unit  name])
        ]
    ]
]

shopping-list recipe 6
