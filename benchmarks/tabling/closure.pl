% Transitive closure of a sparse graph with cycles, by left, right and double recursion.

:- dynamic edge/2.
:- table left/2, right/2, double/2.

main :-
    graph(700),
    aggregate_all(count, left(_, _), Left),
    graph(500),
    aggregate_all(count, right(_, _), Right),
    graph(90),
    aggregate_all(count, double(_, _), Double),
    format("~d, ~d and ~d pairs~n", [Left, Right, Double]).

graph(Size) :-
    abolish_all_tables,
    retractall(edge(_, _)),
    forall(( between(1, Size, From), member(Factor, [7, 31]) ),
           ( To is (From * Factor + From // 3) mod Size + 1, assertz(edge(From, To)) )).

left(X, Y) :- edge(X, Y).
left(X, Y) :- left(X, Z), edge(Z, Y).

right(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Z), right(Z, Y).

double(X, Y) :- edge(X, Y).
double(X, Y) :- double(X, Z), double(Z, Y).
