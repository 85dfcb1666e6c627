% Predicates that are copied for the goals, lambdas and patterns that they are given.
:- include('answers.inc').

add(N, X, Y) :- Y is X + N.
twice(Closure, X, Z) :- call(Closure, X, Y), call(Closure, Y, Z).
nest(0, Closure, X, Y) :- !, call(Closure, X, Y).
nest(N, Closure, X, Y) :- M is N - 1, nest(M, twice(Closure), X, Y).
both(Goal, Goal) :- call(Goal).
opaque(Goal, X) :- member(X, [1, 2]), call(Goal).
next_to(A, B, [A, B|_]).
next_to(A, B, [_|Rest]) :- next_to(A, B, Rest).
age(ann, 7).
age(bob, 9).
age(cy, 7).
digits([D|Ds]) --> [D], { code_type(D, digit) }, digits(Ds).
digits([]) --> [].

main :-
    answers(closure, Ys, ( member(N, [1, 10]), maplist(add(N), [1, 2], Ys) )),
    answers(growing, Y, nest(10, add(1), 0, Y)),
    answers(as_data, G, both(age(bob, _), G)),
    answers(local_cut, X, opaque(!, X)),
    answers(late_cut, X, ( Cut = !, call(( member(X, [1, 2]), Cut )) )),
    answers(not_callable, yes, opaque(( fail, 1 ), _)),
    answers(lambda, Ys, ( K = 3, maplist([A, B]>>(B is A * K), [1, 2], Ys) )),
    answers(copied, Free, maplist([C]>>(C = Free), [1, 2])),
    answers(kept, Kept, maplist({Kept}/[D]>>(D = Kept), [1, 1])),
    answers(copied_term, Ys, ( T = f(_), maplist([E, T]>>arg(1, T, E), [1, 2], Ys) )),
    answers(fewer, Ys, maplist([F]>>add(F, 1), [1, 2], Ys)),
    answers(pattern, V, member(k-V, [j-1, k-2, _, k-3])),
    answers(first, V, memberchk(k-V, [j-1, k-2, k-3])),
    answers(far, V, ( findall(I-I, between(1, 200, I), Pairs), memberchk(150-V, Pairs) )),
    answers(partial, L, ( L = [a|_], memberchk(f(_), L) )),
    answers(improper, yes, memberchk(z, [a|b])),
    answers(two_patterns, P-Q, next_to(p(P, 1), p(Q, P), [p(2, 1), p(3, 2), p(4, 1), _])),
    answers(groups, Age-Names, bagof(Name, age(Name, Age), Names)),
    answers(quantified, Ages, setof(Age, Name^( age(Name, Age), Name \== bob ), Ages)),
    answers(late_prefix, Ages, ( Goal = Who^age(Who, Age), setof(Age, Goal, Ages) )),
    answers(phrase, Ds-Rest, phrase(digits(Ds), `1x`, Rest)).
