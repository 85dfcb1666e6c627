% New variables as arguments: returned in registers, bound late, or never passed.
:- include('answers.inc').

same(X, X).
pair(f(X, Y), X, Y).
swap(0, a, b) :- !.
swap(N, X, Y) :- M is N - 1, swap(M, Y, X).
tag(X, big(X)) :- X > 9, !.
tag(X, small(X)).
tags([], []).
tags([X|Xs], [T|Ts]) :- tag(X, T), tags(Xs, Ts).
seen([H|T], State) :- ( var(H) -> State = unbound ; State = bound ), H = 1, T = [].
loop(X) :- X = f(X).
late(r(A, B)) :- member(A, [1, 2]), member(B, [x, y]), true.
thrown([a|_]) :- throw(error(stop, _)).
row(1, a, x).
row(2, b, y).
row(3, a, z).
twins(X, X, equal).
twins(_, _, any).
evens([], []).
evens([X|Xs], Ys) :- ( X mod 2 =:= 0 -> Ys = [X|Zs] ; Ys = Zs ), evens(Xs, Zs).
out(S0, S) :- S0 = [a|S1], S1 = [b|S2], more(S2, S).
more([c|S], S).
more(S, S).
count(0, N, N) :- !.
count(K, N0, N) :- J is K - 1, N1 is N0 + 1, count(J, N1, N).

main :-
    answers(aliased, A-B, same(A, B)),
    answers(shared, T-U, ( pair(T, C, C), C = U )),
    answers(inside, D, pair(f(D, D), 1, _)),
    answers(swapped, E-F-G-H, ( swap(3, E, F), swap(4, G, H) )),
    answers(tags, Ts, tags([1, 20, 3], Ts)),
    answers(tags_given, yes, tags([20], [small(20)])),
    answers(seen, L-State, seen(L, State)),
    answers(seen_bound, State, seen([1], State)),
    answers(cyclic, yes, ( loop(Cycle), \+ acyclic_term(Cycle) )),
    answers(late, R, late(R)),
    answers(undone, V, catch(thrown(V), error(stop, _), true)),
    answers(voids, K, row(_, K, _)),
    answers(all_void, yes, row(_, _, _)),
    answers(twins, How, twins(_, _, How)),
    answers(evens, Ys, evens([1, 2, 3, 4], Ys)),
    answers(differences, S0-S, out(S0, S)),
    answers(last_call, N, count(200000, 0, N)).
