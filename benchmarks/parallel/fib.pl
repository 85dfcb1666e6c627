% Fibonacci numbers, with the two calls in parallel above a grain.
:- use_module(library(parallel)).

fib(N, F) :-
    (   N > 24
    ->  A is N - 1, B is N - 2,
        fib(A, FA) & fib(B, FB),
        F is FA + FB
    ;   sequential_fib(N, F)
    ).

sequential_fib(N, F) :-
    (   N < 2
    ->  F = N
    ;   A is N - 1, B is N - 2,
        sequential_fib(A, FA), sequential_fib(B, FB),
        F is FA + FB
    ).

main :- fib(38, F), writeln(F).
