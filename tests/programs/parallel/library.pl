% gc: normal
% The answers of library(parallel), on every variant of the machine and however the work is shared out.

:- use_module(library(lists)).
:- use_module(library(parallel)).

main :-
    setenv('PROLIFT_CORES', 3),
    forall(case(Name, Result, Goal), ( findall(Result, Goal, Answers), print(Name-Answers), nl )).

fib(N, F) :-
    (   N < 2
    ->  F = N
    ;   A is N - 1, B is N - 2,
        ( N > 12 -> fib(A, FA) & fib(B, FB) ; fib(A, FA), fib(B, FB) ),
        F is FA + FB
    ).

pair(a, b).
pair(c, c).

differ(X, Y) :- true & pair(X, Y), !.
same(X, Y) :- true & pair(X, Y).

square(X, Y) :- Y is X * X.

case(order, X-Y, member(X, [1, 2]) & member(Y, [a, b])).
case(aliased, X, ( differ(_, _), same(X, X) )).
case(throws, Ball, catch(throw(left) & throw(right), Ball, true)).
case(nested, F, fib(22, F)).
case(maplist, Sum, ( numlist(1, 1000, Xs), concurrent_maplist(square, Xs, Ys), sum_list(Ys, Sum) )).
case(maplist_is_once, Ys, concurrent_maplist(member, Ys, [[a, b], [c, d]])).
case(maplist_fails, x, concurrent_maplist(integer, [1, a])).
case(forall, x, concurrent_forall(between(1, 2, X), X > 0)).
case(indep, Is, findall(I, ( member(I-A-B, [1-f(X)-g(_), 2-f(X)-g(X), 3-a-a]), indep(A, B) ), Is)).
