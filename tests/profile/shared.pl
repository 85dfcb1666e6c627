% Another thread answers one goal.
:- use_module(library(parallel)).

fib(N, F) :- ( N < 2 -> F = N ; A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB ).

main :- fib(15, _) & fib(15, _).
