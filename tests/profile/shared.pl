% Goes on until another thread has answered a goal.
:- use_module(library(parallel)).

fib(N, F) :- ( N < 2 -> F = N ; A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB ).

main :- repeat, ( fib(15, _) & fib(15, _) ), parallel_statistics(_, Used), Used > 0, !.
