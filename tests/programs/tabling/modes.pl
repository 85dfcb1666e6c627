% Mode-directed tabling.

:- initialization(main).

main :-
    forall(case(Goal), show(Goal)).

show(Goal) :-
    catch(( findall(Goal, Goal, Found), msort(Found, Shown) ), error(Shown, _), true),
    \+ \+ ( numbervars(Shown, 0, _), print(Shown) ),
    nl.

case(distance(a, _, _)).
case(backwards(_, d, _)).
case(distance(a, d, 4)).
case(route(a, d, _)).
case(each(_, _, _, _, _, _)).
case(least(_)).
case(widest(_, _)).
case(shared(_, _)).
case(tnot(distance(d, _, _))).
case(knapsack([3-4, 4-5, 2-3, 5-9], 9, _)).
case(table(bad(_, median))).
case(table(bad(lattice(_)))).
case(table(bad/1 as quickly)).
case(table(_)).

road(a, b, 1).
road(b, c, 2).
road(a, c, 5).
road(c, a, 1).
road(c, d, 1).
road(a, d, 9).

:- table distance(_, _, min), backwards(+, index, min), route(_, _, lattice(shorter/3)).

distance(X, Y, D) :- road(X, Y, D).
distance(X, Y, D) :- distance(X, Z, A), road(Z, Y, B), D is A + B.

backwards(X, Y, D) :- road(X, Z, A), backwards(Z, Y, B), D is A + B.
backwards(X, Y, D) :- road(X, Y, D).

route(X, Y, D-[Y, X]) :- road(X, Y, D).
route(X, Y, D-[Y|Path]) :- route(X, Z, Start), Start = A-Path, road(Z, Y, B), D is A + B.

shorter(A-P, B-Q, Best) :- ( A =< B -> Best = A-P ; Best = B-Q ).

:- table each(_, min, max, first, last, sum).

each(Key, N, N, N, N, N) :- member(Key-N, [a-2, b-7, a-1, a-3, a-2]).

:- table least(po('<'/2)), widest(_, lattice(user:union(_, _, _))), shared(_, last).

least(N) :- member(N, [2, 1, 3]).

widest(X, [X]) :- member(X, [a, d]).
widest(Y, Set) :- widest(X, Set), road(X, Y, _).

union(A, B, Set) :- ord_union(A, B, Set).

shared(f(X), g(X, _)).
shared(f(X), h(_, X)).

:- table knapsack(_, _, max).

knapsack([], _, 0).
knapsack([_|Items], Room, Value) :- knapsack(Items, Room, Value).
knapsack([Weight-Worth|Items], Room, Value) :-
    Left is Room - Weight,
    Left >= 0,
    knapsack(Items, Left, Rest),
    Value is Rest + Worth.
