% Large integers: digits of pi, a factorial, Fibonacci numbers and a primality test.

main :-
    pi_digits(12000, Pi),
    digit_sum(Pi, PiSum),
    numlist(1, 12000, Factors),
    foldl(times, Factors, 1, Factorial),
    digit_sum(Factorial, FactorialSum),
    fibonacci(100000, 0, 1, Fibonacci),
    digit_sum(Fibonacci, FibonacciSum),
    Start is 10 ^ 30,
    aggregate_all(count, ( between(1, 6000, Offset), Candidate is Start + Offset, passes_fermat(Candidate) ), Primes),
    format("~d ~d ~d ~d~n", [PiSum, FactorialSum, FibonacciSum, Primes]).

% Machin's formula in fixed point, with ten guard digits.
pi_digits(Digits, Pi) :-
    One is 10 ^ (Digits + 10),
    arc_cotangent(5, One, Fifth),
    arc_cotangent(239, One, Small),
    Pi is (16 * Fifth - 4 * Small) // 10 ^ 10.

arc_cotangent(X, One, Sum) :-
    Power is One // X,
    Square is X * X,
    series(Power, Square, 1, 0, Sum).

series(0, _, _, Sum, Sum) :- !.
series(Power, Square, Divisor, Sum0, Sum) :-
    Sum1 is Sum0 + Power // Divisor,
    NextPower is -(Power // Square),
    NextDivisor is Divisor + 2,
    series(NextPower, Square, NextDivisor, Sum1, Sum).

times(Factor, Product0, Product) :-
    Product is Product0 * Factor.

fibonacci(0, Number, _, Number) :- !.
fibonacci(Count, This, Next, Number) :-
    Following is This + Next,
    Left is Count - 1,
    fibonacci(Left, Next, Following, Number).

digit_sum(Number, Sum) :-
    number_codes(Number, Codes),
    foldl(add_digit, Codes, 0, Sum).

add_digit(Code, Sum0, Sum) :-
    Sum is Sum0 + Code - 0'0.

passes_fermat(Number) :-
    Exponent is Number - 1,
    power_modulo(Exponent, 2, Number, 1, 1).

power_modulo(0, _, _, Power, Result) :- !, Result = Power.
power_modulo(Exponent, Base, Modulus, Power0, Result) :-
    ( Exponent /\ 1 =:= 1 -> Power is Power0 * Base mod Modulus ; Power = Power0 ),
    Square is Base * Base mod Modulus,
    Half is Exponent >> 1,
    power_modulo(Half, Square, Modulus, Power, Result).
