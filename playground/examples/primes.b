; The sieve of Eratosthenes. Its words are all known, so it becomes plain loops.
primes-up-to: func [limit int! /local crossed found n multiple] [
    crossed: append/repeat make block! limit 0 limit
    found: make block! 0
    n: 1
    loop sub limit 1 [
        ++ n
        if zero? pick crossed n [
            append found n
            multiple: mul n n
            while [not gt? multiple limit] [
                poke crossed multiple 1
                multiple: add multiple n
            ]
        ]
    ]
    found
]

print primes-up-to 100
print [size? primes-up-to 1000000 "primes are under a million."]
