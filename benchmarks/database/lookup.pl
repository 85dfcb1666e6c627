% Calls a dynamic predicate of 20,000 facts eight million times, by its first argument and by its second.

:- dynamic link/3.

main :-
    forall(between(0, 19999, N), ( Next is (N * 7919 + 1) mod 20000, assertz(link(N, Next, open)) )),
    walk(4000037, 0, 1, Forward, Backward),
    writeln(Forward-Backward).

walk(0, Forward, Backward, Forward, Backward) :- !.
walk(Steps, From, To, Forward, Backward) :-
    link(From, Next, _),
    link(Previous, To, _),
    Left is Steps - 1,
    walk(Left, Next, Previous, Forward, Backward).
