; A context is an object. One made from another has its own copy of each method.
account: context [
    owner: "nobody"
    balance: 0
    deposit: func [amount int!] [balance: add balance amount]
    withdraw: func [amount int!] [
        if gt? amount balance [error join owner " cannot afford that"]
        balance: sub balance amount
    ]
]

savings: make account [owner: "Savings"]
holiday: make account [owner: "Holiday"]

savings/deposit 120
savings/withdraw 45
holiday/deposit 45

if error? try [holiday/withdraw 500] [print "The holiday will have to wait."]

; Code is data: one block runs in each context that it is bound to.
statement: [print [owner "has" balance]]
foreach each reduce [savings holiday] [do bind statement each]
