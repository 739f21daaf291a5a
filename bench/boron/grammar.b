; A recursive grammar in named rules, and a hash map of strings.
digit: charset "0-9"
letter: charset "a-z"
counts: make hash-map! 64
name: [word: some letter :word (poke counts word add 1 any [pick counts word 0])]
atom: [some digit | name | '(' sum ')']
product: [atom any ['*' atom]]
sum: [product any [['+' | '-'] product]]
text: copy "1"
loop [i 2000] [append text rejoin ["+(" pick ["rate" "time" "mass"] add 1 mod i 3 '*' i "-(x+7))"]]
good: 0
loop 200 [if parse text sum [++ good]]
print [good pick counts "rate" pick counts "x"]
