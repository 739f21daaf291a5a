; A calculator. Its grammar is the rules of parse, whose actions work on a stack.
stack: []
apply: func [operator /local right] [
    right: pop stack
    append stack do reduce [operator pop stack right]
]

digit: charset "0123456789"
number: [
    start: some digit opt ['.' some digit] :start
    (append stack to-double start)
]
factor: [number | '(' sum ')']
product: [factor any ['*' factor (apply 'mul) | '/' factor (apply 'div)]]
sum: [product any ['+' product (apply 'add) | '-' product (apply 'sub)]]

calculate: func [text string!] [
    clear stack
    either parse text sum [pop stack] ["not a sum"]
]

foreach text ["1+2*3" "(1+2)*3" "10/4-0.25" "2*(3+"] [
    print [text "is" calculate text]
]
