:- dynamic declared/0.

colour(red).
size(Unused, big).
colour(blue).

main :-
    colur(X),
    lenght([X], _),
    colour(X, _),
    maplist(missing(1), [a]),
    findall(Y, ( declared ; made_later(Y) ), _),
    assertz(made_later(1)).

unreached(Xs) :- foldl(absent_step, Xs, 0, _), sumlist(Xs, _), list_to_heap([], _).
