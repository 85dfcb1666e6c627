% A woken goal runs before the guard that follows its binding, and its choice points are cut with the clause's.
:- include('answers.inc').

pick(a, Y, first) :- nonvar(Y), !.
pick(_, _, second).
sign(a, Y, negative) :- Y < 0.
sign(a, Y, positive) :- Y > 0.
wrapped(f(X), X).

main :-
    answers(guard, Y-R, ( freeze(X, member(Y, [1, 2])), pick(X, Y, R) )),
    answers(refused, R, ( freeze(X, fail), pick(X, 1, R) )),
    answers(retried, Y-R, ( freeze(X, member(Y, [-1, 1])), sign(X, Y, R) )),
    answers(different, R, ( dif(X, a), pick(X, 1, R) )),
    answers(negation, yes, ( freeze(X, fail), X \= a )),
    answers(result, Z, ( freeze(X, X = f(1)), wrapped(X, Z) )),
    answers(search, V, ( dif(V, 1), memberchk(k-V, [k-1, k-2]) )).
