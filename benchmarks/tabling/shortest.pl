% Mode-directed tabling: shortest paths in a weighted graph, and the edit distance of two sequences.

:- dynamic road/3.
:- table distance(_, _, min), edits(_, _, min).

main :-
    forall(( between(1, 400, From), member(Factor, [3, 17, 101]) ),
           ( To is (From * Factor + From // 7) mod 400 + 1,
             Length is (From * To) mod 23 + 1,
             assertz(road(From, To, Length))
           )),
    aggregate_all(sum(Distance), distance(_, _, Distance), Total),
    edits(300, 280, Edits),
    format("~d in all; ~d edits~n", [Total, Edits]).

distance(X, Y, D) :- road(X, Y, D).
distance(X, Y, D) :- distance(X, Z, A), road(Z, Y, B), D is A + B.

edits(I, 0, I).
edits(0, J, J).
edits(I, J, N) :-
    I > 0, J > 0,
    Above is I - 1, Left is J - 1,
    (   edits(Above, J, M), N is M + 1
    ;   edits(I, Left, M), N is M + 1
    ;   edits(Above, Left, M), ( (I * I) mod 5 =:= (J * 3) mod 5 -> N = M ; N is M + 1 )
    ).
